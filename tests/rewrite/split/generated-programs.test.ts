import { expect, test } from 'vitest';
import { EMPTY_BRANCH, LABEL, migrateUnaided, shareRewritten } from '../../support/generated-programs.js';
import { escapingProgram } from '../../support/hazard-generator.js';
import { multiFileProgram } from '../../support/program-generator.js';
import { applyFix } from '../../support/sandbox.js';
import { fixUntilDone } from '../../support/split-cases.js';
import { splitProgram } from '../../support/split-generator.js';

const programs = Number(process.env.PROGRAMS ?? 8);
const untidy = [LABEL, EMPTY_BRANCH];

const fix = (sandbox, names) => fixUntilDone(sandbox, names);

/** Takes one of the splits and moves on offer, as someone in an editor would. */
function click(sandbox, names, choice) {
  const offers = names.flatMap((name) =>
    sandbox
      .lint(name)
      .flatMap(({ suggestions = [] }) => suggestions)
      .filter(({ messageId }) => messageId === 'split')
      .map((suggestion) => [name, suggestion.fix]),
  );
  const [name, edit] = offers[choice % offers.length] ?? [];
  if (name) sandbox.write({ [name]: applyFix(sandbox.read(name), edit) });
}

test.each([
  ['split and moved by --fix', splitProgram, [fix], 0.6],
  ['split, moved, and joined by migrate', multiFileProgram, [fix, migrateUnaided], 0.5],
  ['split by clicks in any order, and then migrated', splitProgram, [click, click, click, migrateUnaided], 0.4],
  ['split where values escape', escapingProgram, [fix], 0.25],
])(
  'a generated program does the same after each step: %s',
  { timeout: programs * 30_000 },
  async (_name, generate, steps, share) => {
    expect(await shareRewritten({ generate, steps, programs, untidy })).toBeGreaterThan(share);
  },
);
