import { expect } from 'vitest';
import { dedent } from '../support/dedent.js';
import { inSandbox } from '../support/sandbox.js';
import { FRAMEWORKS } from './project.js';

const BOOKING = dedent`
  import { err, ok, type Result } from 'neverthrow';

  export const book = (seats: number): Result<number, 'sold-out'> => (seats > 0 ? err('sold-out') : ok(seats));
`;

/** Lints a program and runs it, so that a report's claim about a library is checked against that library. */
export function expectReportToHold(code, { messageId, prints }) {
  return inSandbox({ 'booking.ts': BOOKING, 'main.ts': code }, FRAMEWORKS, async (sandbox) => {
    expect(sandbox.lint('main.ts').map((message) => message.messageId)).toEqual([messageId]);
    expect(await sandbox.run()).toEqual(prints);
  });
}
