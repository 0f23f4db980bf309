import { ruleCases } from '../support/rule-cases.js';

ruleCases('no-unclassified-throw', 'throws', {
  policy: { preset: 'strict' },
  cases: {
    'a plain Error': {
      code: 'export function run() { «throw new Error»("no"); }',
      message: 'says nothing of its kind',
      suggests: [],
    },
    'a string': 'export function run() { «throw» "no"; }',
    'a rejection': 'export const run = () => «Promise.reject(new Oddity»());',
    'a class in this file': {
      code: 'export class Wobble extends Error {}\nexport function run() { «throw new Wobble»(); }',
      suggests: ['tag', 'tag', 'tag', 'tag', 'tag'],
      output: '/** @errorKind validation */ export class Wobble',
    },
    'the default of an open switch':
      'export function run(n: number) { switch (n) { default: «throw new Error»("no"); } }',
    'a stored error': 'export function run(job: { error: Error }) { throw job.error; }',
    'a function that takes never': 'export function absurd(x: never): never { throw new Error(String(x)); }',
    'the end of a complete if chain':
      'export function run(x: "a") { if (x === "a") return; throw new Error(`no ${x}`); }',
    'a throw below a complete switch':
      'export function run(x: "a" | "b") { switch (x) { case "a": case "b": return; } throw new Error("no"); }',
    'a transaction':
      'export const run = (transaction: (f: () => void) => void) => transaction(() => { throw new Error("no"); });',
  },
});
