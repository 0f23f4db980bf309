// Imported before ESLint starts. It samples the processor and the heap, and writes both to PROFILE when the process ends.
import fs from 'node:fs';
import { Session } from 'node:inspector';

const session = new Session();
session.connect();
session.post('Profiler.enable');
session.post('Profiler.start');
// What outlives the young generation is what makes the process grow, even if it is collected later.
session.post('HeapProfiler.startSampling', { samplingInterval: 2 ** 18, includeObjectsCollectedByMajorGC: true });

process.on('exit', () => {
  const profiles = {};
  // The heap first: the other profile would be counted in it.
  session.post('HeapProfiler.stopSampling', (_error, { profile }) => (profiles.heap = profile));
  session.post('Profiler.stop', (_error, { profile }) => (profiles.time = profile));
  fs.writeFileSync(process.env.PROFILE, JSON.stringify(profiles));
});
