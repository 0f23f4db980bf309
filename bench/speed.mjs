import { baselineSetup, lintCorpus, median, ROUNDS, table } from './measure.mjs';

const PLUGIN = '`recommended`';
const NO_SUGGESTIONS = '`recommended`, no suggestions';

/** Takes turns among the set-ups, so that a busy spell of the machine falls on all of them. The first is the floor. */
function compare(setups) {
  const runs = Object.fromEntries(Object.keys(setups).map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, env] of Object.entries(setups)) {
      const { seconds, megabytes } = lintCorpus(env);
      runs[name].push({ seconds, megabytes });
    }
  }
  const medianOf = (name, key) => median(runs[name].map((run) => run[key]));
  const [floor] = Object.keys(setups);
  const added = (name, key) => medianOf(name, key) - medianOf(floor, key);
  const rows = Object.keys(setups).map((name) => {
    const times = runs[name].map(({ seconds }) => seconds);
    return [
      name,
      `${medianOf(name, 'seconds').toFixed(1)} s`,
      `${Math.min(...times).toFixed(1)} to ${Math.max(...times).toFixed(1)} s`,
      name === floor ? '' : `${added(name, 'seconds').toFixed(1)} s`,
      `${medianOf(name, 'megabytes').toFixed(0)} MB`,
    ];
  });
  const text = table(['Set-up', 'Time', 'Range', 'Added', 'Peak memory'], rows);
  return { added, floorSeconds: medianOf(floor, 'seconds'), text };
}

export function speed(options) {
  const peers = 'The six existing rules';
  const { added, text } = compare({
    'Typed parsing, no rule': { SETUP: 'floor' },
    [peers]: { SETUP: 'peers' },
    [PLUGIN]: { SETUP: 'plugin' },
    [NO_SUGGESTIONS]: { SETUP: 'plugin', EDITS: 'fixes' },
    ...baselineSetup(options),
  });
  const share = (name, key) => (added(name, key) / added(peers, key)).toFixed(2);
  return (
    `${text}\n\nOf what the six rules add, ${PLUGIN} adds **${share(PLUGIN, 'seconds')}** in time and ` +
    `**${share(PLUGIN, 'megabytes')}** in memory. With no suggestions it adds ` +
    `${share(NO_SUGGESTIONS, 'seconds')} and ${share(NO_SUGGESTIONS, 'megabytes')}.`
  );
}

export function native(options) {
  const backend = { BACKEND: 'tsgo' };
  const { added, floorSeconds, text } = compare({
    'Typed parsing, no rule': { ...backend, SETUP: 'floor' },
    [PLUGIN]: { ...backend, SETUP: 'plugin' },
    [NO_SUGGESTIONS]: { ...backend, SETUP: 'plugin', EDITS: 'fixes' },
    ...baselineSetup(options, backend),
  });
  const share = (name) => (added(name, 'seconds') / floorSeconds).toFixed(2);
  return `${text}\n\n${PLUGIN} adds **${share(PLUGIN)}** of the time of typed parsing, and ${share(NO_SUGGESTIONS)} with no suggestions.`;
}
