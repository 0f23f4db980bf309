// A parser that counts what the plugin asks of the checker. It is copied beside the corpus's config.
import fs from 'node:fs';
import { SourceMap } from 'node:module';
import { fileURLToPath } from 'node:url';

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
        record(kind, performance.now() - started);
      }
    };
  }
}

function callSites() {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Object.assign(Error, { prepareStackTrace: (_error, sites) => sites, stackTraceLimit: 200 });
  const { stack } = new Error();
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  return stack;
}

const maps = new Map();

/** The innermost of the plugin's source files on the stack, less those of `compiler/`, which only pass a question on. */
function asker() {
  for (const site of callSites()) {
    const url = site.getFileName() ?? '';
    if (!url.includes('/eslint-plugin-error-policy/dist/')) continue;
    if (!maps.has(url)) maps.set(url, new SourceMap(JSON.parse(fs.readFileSync(`${fileURLToPath(url)}.map`, 'utf8'))));
    const { originalSource = '' } = maps.get(url).findEntry(site.getLineNumber() - 1, site.getColumnNumber() - 1);
    const file = /\/src\/(?!compiler\/)(.+)/.exec(originalSource)?.[1];
    if (file) return file;
  }
  return undefined;
}

/** Wraps a parser, and writes each query's `{ kind, asker, ms }` to `output` when the process ends. */
export function countingQueries(parser, output) {
  const queries = [];
  const watched = new WeakSet();
  process.on('exit', () => fs.writeFileSync(output, JSON.stringify(queries.filter((query) => query.asker))));
  return {
    meta: parser.meta,
    parseForESLint(text, options) {
      const parsed = parser.parseForESLint(text, options);
      const checker = parsed.services.program.getTypeChecker();
      if (!watched.has(checker)) watch(checker, (kind, ms) => queries.push({ kind, asker: asker(), ms }));
      watched.add(checker);
      return parsed;
    },
  };
}
