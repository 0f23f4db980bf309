import { describe } from 'vitest';
import { fixCases, guarded } from '../support/rewrite-cases.js';

const NOTE = `const state = { count: 0, items: [0], add(n: number) { this.items.push(n); return this.items.length; } };
function note<T>(value: T): T { console.log('note', value); state.count++; state.items.push(1); return value; }\n`;
const at = (body, has = [], more = {}) => ({
  code: NOTE + guarded(body),
  has,
  lacks: ['throw new InvalidInput', 'catch (e)'],
  ...more,
});
const left = (body) => ({ code: NOTE + guarded(body), isLeft: true });

describe('where a call can stand', () => {
  fixCases({
    'between other arguments': at(
      'return Math.max(note(1), parse(text), note(2));',
      'return Math.max(noteValue, result.value, note(2));',
    ),
    'in its own argument': at('return parse(String(parse(text)));'),
    'after a read that it cannot change': at(
      'return { count: state.count, size: parse(text) };',
      '{ count: state.count, size: sizeResult.value }',
    ),
    'after a read that is changed meanwhile': at(
      'return [state.count, ...state.items, parse(note(text))];',
      'const count = state.count;',
    ),
    'as the argument of a method': at('return state.add(parse(text));', 'state.add(result.value)'),
    'in a template': at('return `${state.items} ${parse(note(text))}`;'),
    'in a compound assignment': at(
      'state.count += parse(note(text)); return state.count;',
      'state.count = count + result.value;',
    ),
    'in a logical assignment': at(
      'let size = note(text ? undefined : 9); size ??= parse(text); return size;',
      'if (size == null) {',
    ),
    'behind &&, as a statement': at('text && parse(text); return 1;', 'if (text) { const result = parse(text);'),
    'behind ||': at('const size = note(Number(text === "fine")) || parse(text); return size;'),
    'in a branch of a returned conditional': at('return text ? parse(text) : 0;', 'return result.value; } return 0;'),
    'in a condition that narrows its own branch': at(
      'const maybe = note(text || undefined); if (maybe && parse(maybe) > 2) return maybe.length; return 0;',
      'if (maybe) {',
    ),
    'in an else if': at('if (text === "") return 0; else if (parse(text) > 3) return 1; else return 2;'),
    'in a later declarator': at('const a = note(text), b = parse(a), c = b + 1; return c;'),
    'in a destructuring': at('const [a, b = 2] = [parse(text)]; return a + b;'),
    'in a switch': at('switch (parse(text)) { case 4: return parse("x"); default: return 0; }'),
    'in the test of a while': at(
      'let n = 0; while (parse(text) > n) { n += 2; if (n === 2) continue; note(n); } return n;',
      'while (true) {',
    ),
    'in the test of a do': at('let n = 0; do n += 3; while (parse(text) > n); return n;'),
    'in each part of a for': at(
      'let sum = 0; for (let n = parse(text); n < parse("12345"); n += parse("x")) sum += n; return sum;',
    ),
    'in the head of a labelled loop': at(
      'outer: for (const n of [parse(text), 1]) { for (;;) { note(n); continue outer; } } return 0;',
    ),
    'after a comma': at('return (note(1), parse(text));'),
    'in JSX': {
      ...at('return 1 + parse(text);'),
      files: {
        'view.tsx': `declare global { namespace JSX { interface IntrinsicElements { b: object } } }
const h = (...parts: unknown[]) => parts;
class InvalidSize extends Error {}
function size(n: number) { if (n < 0) throw new InvalidSize(); return n; }
export function main() {
  for (const n of [1, -1]) {
    try { console.log(<b title={String(n)}>{size(n)} px</b>); } catch (e) { if (!(e instanceof InvalidSize)) throw e; console.log('none', h); }
  }
}
`,
      },
      entry: 'view.tsx',
      has: '>{result.value} px</b>',
    },
    'in an optional chain, where it is left': left(
      'const list = note(text ? [1] : undefined); return list?.at(parse(text));',
    ),
    'in a step that a continue would skip, where it is left': left(
      'for (let n = 0; n < 2; n += 1 + parse(text)) { if (n === 0) continue; note(n); } return 0;',
    ),
    'in a condition that narrows later code, where it is left': left(
      'const maybe = note(text || undefined); if (!maybe || parse(maybe) > 9) return 0; return maybe.length;',
    ),
  });
});
