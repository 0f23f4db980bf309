import { expect, test } from 'vitest';
import { exampleWith } from '../support/manual.js';
import { inSandbox } from '../support/sandbox.js';
import { PRISMA_CLIENT } from './prisma-client.js';
import { FRAMEWORKS } from './project.js';

test("the README's bug compiles, and gets the message that is shown", () => {
  // The tests' schema has one model, which stands in for the users.
  const head = `import type { PrismaClient } from './generated/client.js'; declare const prisma: { user: PrismaClient['plot'] };`;
  const code = `${head} export async function find(id: string) { ${exampleWith('prisma.user.findFirstOrThrow({')} return user; }\n`;
  return inSandbox({ ...PRISMA_CLIENT, 'main.ts': code }, FRAMEWORKS, (sandbox) => {
    expect(sandbox.compilerErrors(['main.ts'])).toEqual([]);
    expect(sandbox.lint('main.ts', { policy: { preset: 'essential' } }).map(({ message }) => message)).toEqual([
      exampleWith('If `prisma.user').trim().replaceAll('\n', ' '),
    ]);
  });
});
