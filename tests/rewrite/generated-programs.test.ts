import { expect, test } from 'vitest';
import { EMPTY_BRANCH, LABEL, migrateUnaided, shareRewritten, WRITTEN_RETHROW } from '../support/generated-programs.js';
import { escapingProgram, hiddenFailureProgram } from '../support/hazard-generator.js';
import { multiFileProgram, singleFileProgram } from '../support/program-generator.js';

const programs = Number(process.env.PROGRAMS ?? 20);
const untidy = [LABEL, EMPTY_BRANCH, WRITTEN_RETHROW];

const fix = (sandbox) => sandbox.fix('main.ts');

test.each([
  ['--fix, one file', singleFileProgram, fix, 0.2],
  ['migrate, several files', multiFileProgram, migrateUnaided, 0.5],
  ['--fix, hidden failures', hiddenFailureProgram, fix, 0.15],
  ['migrate, escaping values', escapingProgram, migrateUnaided, 0.25],
])(
  'a generated program does the same afterwards: %s',
  { timeout: programs * 10_000 },
  async (_name, generate, rewrite, share) => {
    expect(await shareRewritten({ generate, steps: [rewrite], programs, untidy })).toBeGreaterThan(share);
  },
);
