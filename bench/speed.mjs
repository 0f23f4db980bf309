import { lintCorpus, median, table } from './measure.mjs';

const ROUNDS = Number(process.env.ROUNDS ?? 3);

/** Takes turns among the set-ups, so that a busy spell of the machine falls on all of them. */
function compare(setups) {
  const runs = Object.values(setups).map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, env] of Object.values(setups).entries()) {
      const { seconds, megabytes } = lintCorpus(env);
      runs[index].push({ seconds, megabytes });
    }
  }
  const medians = runs.map((own) => ({
    seconds: median(own.map((run) => run.seconds)),
    megabytes: median(own.map((run) => run.megabytes)),
  }));
  const added = medians.map(({ seconds }) => seconds - medians[0].seconds);
  const rows = Object.keys(setups).map((name, index) => [
    name,
    `${medians[index].seconds.toFixed(1)} s`,
    index === 0 ? '' : `${added[index].toFixed(1)} s`,
    `${medians[index].megabytes.toFixed(0)} MB`,
  ]);
  return { added, text: table(['Set-up', 'Time', 'Added', 'Peak memory'], rows) };
}

export function speed() {
  const { added, text } = compare({
    'Typed parsing, no rule': { SETUP: 'floor' },
    'The six existing rules': { SETUP: 'peers' },
    '`recommended`': { SETUP: 'plugin' },
  });
  return `${text}\n\nThe time that \`recommended\` adds is **${(added[2] / added[1]).toFixed(2)}** of the time that the six rules add.`;
}

export function native() {
  return compare({
    'Typed parsing, no rule': { SETUP: 'floor', BACKEND: 'tsgo' },
    '`recommended`': { SETUP: 'plugin', BACKEND: 'tsgo' },
  }).text;
}
