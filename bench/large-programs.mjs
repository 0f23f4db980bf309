const repeat = (count, write) => Array.from({ length: count }, (_, n) => write(n)).join('\n');

const HEADER = `import { err, ok, type Result } from 'neverthrow';
export class StepNotFound extends Error {}
export declare function save(n: number): Result<number, StepNotFound>;
export declare function work(): void;
`;
const CATCH = 'catch (e) {\n    if (e instanceof StepNotFound) return -1;\n    throw e;\n  }';
const pair = (n) => `function step${n}(n: number): number {
  if (n === ${n}) throw new StepNotFound();
  return n;
}
export function use${n}(n: number): number {
  try {
    save(n);
    return step${n}(n);
  } ${CATCH}
}`;

/** Programs that grow along one axis each. `findings` is how many reports `recommended` must give. */
export const LARGE_PROGRAMS = {
  'functions in a file': (size) => ({ files: { 'main.ts': HEADER + repeat(size, pair) }, findings: 3 * size }),
  'branches in a function': (size) => ({
    files: {
      'main.ts': `${HEADER}export function run(n: number) {
  try {
    work();
  } catch (e) {
${repeat(size, (n) => `    const saved${n} = save(${n});\n    if (saved${n}.isErr() || n === ${n}) console.log(${n}, e);`)}
  }
}`,
    },
    findings: 1,
  }),
  'members of a union': (size) => ({
    files: {
      'main.ts': `${HEADER}type Failure =\n${repeat(size, (n) => `  | { ok: false; kind: 'k${n}' }`)};
declare function load(): { ok: true; value: 1 } | Failure;
export function run({ kind }: Failure) {
  load();
  switch (kind) {
${repeat(size - 1, (n) => `    case 'k${n}':`)}
      work();
  }
}
export function fail(): void {
  throw new RangeError();
}`,
    },
    findings: 2,
  }),
  'depth of a call chain': (size) => ({
    files: {
      'main.ts': `${HEADER}function step0(n: number): number {\n  if (n === 0) throw new StepNotFound();\n  return n;\n}
${repeat(size, (n) => `function step${n + 1}(n: number): number {\n  return step${n}(n) + 1;\n}`)}
export function run(n: number): number {\n  try {\n    return step${size}(n);\n  } ${CATCH}\n}`,
    },
    // The throw, and the catch that waits for it at the far end.
    findings: 2,
  }),
  files: (size) => ({
    files: {
      'shared.ts': HEADER,
      ...Object.fromEntries(
        Array.from({ length: size }, (_, n) => [
          `file${n}.ts`,
          `import { save, StepNotFound } from './shared.js';\nexport ${pair(n)}\n`,
        ]),
      ),
    },
    findings: 3 * size,
  }),
};
