import { describe } from 'vitest';
import { fixCases } from '../support/rewrite-cases.js';

const FIND = `function find(text: string): number {
  if (text === 'gone') throw new ItemNotFound('gone');
  return parse(text);
}
function reply(value: unknown): string { if (value === 'bad input') throw new TypeError('reply failed'); return String(value); }
`;
const run = (body, has = [], more = {}) => ({
  code: `${FIND}export ${body.includes('await') ? 'async ' : ''}function run(text: string) {\n${body}\n}`,
  has,
  ...more,
});
const BOTH = 'e instanceof InvalidInput || e instanceof ItemNotFound';

describe('what becomes of a catch', () => {
  fixCases({
    'a branch for each class': run(
      `try { return find(text); } catch (e) { if (e instanceof ItemNotFound) return e.id; if (e instanceof InvalidInput) return e.message; throw e; }`,
      'if (result.error instanceof ItemNotFound) return result.error.id; return result.error.message;'.replaceAll(
        'result.error',
        'error',
      ),
      { lacks: 'catch (e)' },
    ),
    'a branch for something else stays': run(
      `try { return find(text); } catch (e) { if (${BOTH}) return -1; if (e instanceof RangeError) return -2; throw e; }`,
      'catch (e) { if (e instanceof RangeError) return -2; throw e; }',
    ),
    'a branch that something unseen may still need stays': {
      code: `${FIND}export const hooks = { before(text: string) { if (text === 'gone') throw new InvalidInput('hook'); } };
export function run(text: string) { try { hooks.before(text); return find(text); } catch (e) { if (e instanceof InvalidInput) return e.message; if (e instanceof ItemNotFound) return 0; throw e; } }`,
      has: 'catch (e) { if (e instanceof InvalidInput) return e.message; throw e; }',
    },
    'a predicate is read': run(
      `const isKnown = (e: unknown) => ${BOTH};\ntry { return find(text); } catch (e) { if (isKnown(e)) return -1; throw e; }`,
      'if (result.isErr()) return -1;',
    ),
    'a branch that goes on becomes an if and an else': run(
      `try { console.log(find(text)); } catch (e) { if (!(${BOTH})) throw e; console.log(e.message); }\nreturn 'done';`,
      '{ console.log(result.error.message); } else { console.log(result.value); }',
    ),
    'at the end of a loop it continues': run(
      `for (const each of [text, 'x']) { try { console.log(find(each)); } catch (e) { if (!(${BOTH})) throw e; console.log('skipped'); } }\nreturn 0;`,
      `console.log('skipped'); continue; }`,
    ),
    'from inside a loop it breaks out': run(
      `try { for (const each of [text, 'x']) console.log(find(each)); } catch (e) { if (!(${BOTH})) throw e; console.log('stopped'); }\nreturn 0;`,
      'break attempt;',
    ),
    'a branch that can throw runs below a catch-all': run(
      `try { return reply(find(text)); } catch (e) { if (${BOTH}) return reply(e.message); console.log('other'); return ''; }`,
      ['let failure: ', 'return reply(failure.message);'],
    ),
    'an inner finally runs before the branch': run(
      `try { try { find(text); } finally { console.log('tidied'); } } catch (e) { if (!(${BOTH})) throw e; console.log('handled'); }\nreturn 0;`,
      'break attempt;',
    ),
    'its own finally stays': run(
      `try { return find(text); } catch (e) { if (${BOTH}) return -1; throw e; } finally { console.log('tidied'); }`,
      `return result.value; } finally {`,
    ),
    'a clean-up is done before the failure goes on': run(
      `const inner = () => { try { return find(text); } catch (e) { console.log('undo'); throw e; } };\ntry { return inner(); } catch (e) { if (${BOTH}) return -1; throw e; }`,
      `console.log('undo'); return err(result.error);`,
    ),
    'a variable is still assigned on every path': run(
      `let size: number;\ntry { size = find(text); } catch (e) { if (!(${BOTH})) throw e; size = -1; }\nreturn size;`,
      '{ size = -1; } else { size = result.value; }',
    ),
    'a name of the try block keeps its scope': run(
      `const size = 1;\ntry { const size = find(text); console.log(size); } catch (e) { if (${BOTH}) return 0; throw e; }\nreturn size;`,
    ),
    'a name that the try block shadows is not captured': run(
      `const size = 1;\ntry { const size = 2; return size + find(text); } catch (e) { if (${BOTH}) return size; throw e; }`,
    ),
    'a promise handler': {
      code: `const load = async (text: string) => parse(text);\nexport const run = (text: string) => load(text).catch((e: unknown) => { if (e instanceof InvalidInput) return null; throw e; });`,
      has: 'load(text).then((result) => { if (result.isErr()) return null; return result.value; });',
    },
    'comments go with their code': run(
      `try {\n  // Looks it up.\n  return find(text); // The happy path.\n} catch (e) {\n  // Known failures.\n  if (${BOTH}) return -1;\n  throw e; // The rest.\n}`,
      ['// Looks it up.', '// The happy path.', '// Known failures. return -1;', '// The rest.'],
    ),
    'a template keeps its own indentation': run(
      `try {\n    return \`size:\n      \${find(text)}\`;\n} catch (e) { if (${BOTH}) return -1; throw e; }`,
    ),
    'a branch that reads a variable which the try narrows is left': run(
      `let list: number[] | undefined;\ntry { const size = find(text); list = [size]; reply(size); return list; } catch (e) { if (${BOTH}) return list?.length; throw e; }`,
      [],
      { isLeft: true },
    ),
    'a branch that compares a member of a generic error with what it cannot be is left': {
      code: `class EntryNotFound<Code> extends Error { constructor(readonly code: Code) { super(); } }
function find(text: string) { if (text === 'gone') throw new EntryNotFound<'row'>('row'); return 1; }
export function run(text: string) { try { return find(text); } catch (e) { if (e instanceof EntryNotFound) return e.code === 'table' ? -1 : -2; throw e; } }`,
      isLeft: true,
    },
    'a line under a `@ts-expect-error` is left': run(
      `try {\n// @ts-expect-error\nreturn reply(find(text), 'more');\n} catch (e) { if (${BOTH}) return -1; throw e; }`,
      [],
      { isLeft: true },
    ),
    "an error whose type names its thrower's type parameter is left": {
      code: `class EntryNotFound<Key> extends Error { constructor(readonly key: Key) { super(); } }
function find<Key>(key: Key) { if (key === 'gone') throw new EntryNotFound(key); return 1; }
function twice(text: string) { return find(text) * 2; }
export function run(text: string) { try { return twice(text); } catch (e) { if (e instanceof EntryNotFound) return -1; throw e; } }`,
      isLeft: true,
    },
    'a branch that reads what only `any` has is left': run(
      `try { return find(text); } catch (e: any) { return e.code ?? 'none'; }`,
      [],
      { isLeft: true },
    ),
    'a helper that would go unused is left, where that is an error': {
      ...run(
        `const isKnown = (e: unknown) => ${BOTH};\nreply(1);\ntry { return find(text); } catch (e) { if (isKnown(e)) return -1; throw e; }`,
      ),
      compilerOptions: { noUnusedLocals: true },
      isLeft: true,
    },
  });
});
