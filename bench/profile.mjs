import fs from 'node:fs';
import path from 'node:path';
import { root } from './corpus.mjs';
import { lintCorpus, table } from './measure.mjs';

const RULE = /node_modules\/(.*eslint-plugin|eslint\/lib\/rules\/)/;
const COMPILER = /node_modules\/(typescript|@typescript\/native|.*typescript-estree\/dist\/native)\//;
/** The functions under which an edit is type-checked. */
const CHECKS = ['errorsAddedBy', 'fitsInstalledVersion'];
/** V8 keeps only this many frames of a stack, and drops the outer ones. */
const MAX_FRAMES = 255;

const TIME_PARTS = {
  compiler: 'The compiler, answering the rules',
  checks: 'Type-checking fixes and suggestions',
  own: "The rules' own code",
  collector: 'More garbage collection',
};
const MEMORY_PARTS = { compiler: 'The compiler', own: 'The rules', other: 'ESLint and its parser' };

/** The part that a frame's time belongs to, given that of its caller. */
function partOf({ functionName, url }, outer) {
  if (functionName === '(garbage collector)') return 'collector';
  if (outer === 'checks' || (RULE.test(url) && CHECKS.includes(functionName))) return 'checks';
  if (RULE.test(url)) return 'own';
  return outer !== 'parsing' && COMPILER.test(url) ? 'compiler' : outer;
}

function secondsByPart({ nodes, samples, timeDeltas }) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const parts = new Map();
  const pending = [[nodes[0], 'parsing', 0]];
  for (const [{ id, callFrame, children = [] }, outer, depth] of pending) {
    const part = partOf(callFrame, outer);
    if (depth < MAX_FRAMES) parts.set(id, part);
    for (const child of children) pending.push([byId.get(child), part, depth + 1]);
  }
  const seconds = { parsing: 0, compiler: 0, checks: 0, own: 0, collector: 0 };
  let working = 'parsing';
  for (const [index, id] of samples.entries()) {
    // A stack that was cut off goes on with the work of the sample before it.
    const part = parts.get(id) ?? working;
    if (part !== 'collector') working = part;
    seconds[part] += timeDeltas[index] / 1e6;
  }
  return seconds;
}

/** By the code that allocates. */
function megabytesByPart({ head }) {
  const megabytes = { compiler: 0, own: 0, other: 0 };
  const pending = [[head, 'other']];
  for (const [{ callFrame, selfSize, children }, outer] of pending) {
    const { url } = callFrame;
    const part = COMPILER.test(url) ? 'compiler' : RULE.test(url) ? 'own' : url ? 'other' : outer;
    megabytes[part] += selfSize / 2 ** 20;
    for (const child of children) pending.push([child, part]);
  }
  return megabytes;
}

function sample(env) {
  const output = path.join(root, 'profile.json');
  lintCorpus({ ...env, PROFILE: output, NODE_OPTIONS: `--import=${new URL('profiler.mjs', import.meta.url)}` });
  const { time, heap } = JSON.parse(fs.readFileSync(output, 'utf8'));
  return { seconds: secondsByPart(time), megabytes: megabytesByPart(heap) };
}

/** What a run adds to the floor. A time is a share of the same run's typed parsing, so the machine's speed cancels out. */
function addedTo(floor, { seconds, megabytes }) {
  const usualCollection = (seconds.parsing * floor.seconds.collector) / floor.seconds.parsing;
  const added = { ...seconds, collector: seconds.collector - usualCollection };
  const each = (parts, figure) => Object.fromEntries(Object.keys(parts).map((part) => [part, figure(part)]));
  return {
    time: each(TIME_PARTS, (part) => added[part] / (seconds.parsing + usualCollection)),
    memory: each(MEMORY_PARTS, (part) => megabytes[part] - floor.megabytes[part]),
  };
}

function rowsOf(parts, columns, write) {
  const total = (column) => Object.values(column).reduce((sum, figure) => sum + figure, 0);
  return [
    ...Object.entries(parts).map(([part, name]) => [name, ...columns.map((column) => write(column[part]))]),
    ['In all', ...columns.map((column) => write(total(column)))],
  ];
}

/** Splits what the rules add to typed parsing into the compiler's work and their own. */
export function profile() {
  const floor = sample({ SETUP: 'floor' });
  const nativeFloor = sample({ SETUP: 'floor', BACKEND: 'tsgo' });
  const [peers, plugin] = ['peers', 'plugin'].map((SETUP) => addedTo(floor, sample({ SETUP })));
  const native = addedTo(nativeFloor, sample({ SETUP: 'plugin', BACKEND: 'tsgo' }));
  return [
    table(
      ['Time added, as a share of typed parsing', 'The six rules', '`recommended`', '`recommended` on 7.1'],
      rowsOf(TIME_PARTS, [peers.time, plugin.time, native.time], (share) => share.toFixed(2)),
    ),
    table(
      ['Lasting memory added, by who allocates it', 'The six rules', '`recommended`'],
      rowsOf(MEMORY_PARTS, [peers.memory, plugin.memory], (megabytes) => `${megabytes.toFixed(0)} MB`),
    ),
  ].join('\n\n');
}
