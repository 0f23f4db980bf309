// A parser that counts what the plugin asks of the checker. It is copied beside the corpus's config.
import fs from 'node:fs';

const PLUGIN_FRAME = /error-policy[^:]*\/dist\/(?!compiler\/)(.+)\.js:/;

/** Calls `record` for each query, but for those that the checker makes of itself. */
function watch(checker, record) {
  let isBusy = false;
  for (const [kind, { value: ask }] of Object.entries(Object.getOwnPropertyDescriptors(checker))) {
    if (typeof ask !== 'function') continue;
    checker[kind] = (...given) => {
      if (isBusy) return ask(...given);
      isBusy = true;
      const started = performance.now();
      try {
        return ask(...given);
      } finally {
        isBusy = false;
        record(kind, performance.now() - started, given);
      }
    };
  }
}

/** Wraps a parser, and writes `{ kind, asker, count, ms }` rows to `output` when the process ends. */
export function countingQueries(parser, output) {
  const [rows, watched] = [new Map(), new WeakSet()];
  Error.stackTraceLimit = 200;
  process.on('exit', () => fs.writeFileSync(output, JSON.stringify([...rows.values()])));
  function record(kind, ms) {
    const asker = PLUGIN_FRAME.exec(new Error().stack)?.[1];
    if (!asker) return;
    const { count = 0, ms: earlier = 0 } = rows.get(`${kind} ${asker}`) ?? {};
    rows.set(`${kind} ${asker}`, { kind, asker, count: count + 1, ms: earlier + ms });
  }
  return {
    meta: parser.meta,
    parseForESLint(text, options) {
      const parsed = parser.parseForESLint(text, options);
      const checker = parsed.services.program.getTypeChecker();
      if (!watched.has(checker)) watch(checker, record);
      watched.add(checker);
      return parsed;
    },
  };
}
