import { afterAll, expect, test } from 'vitest';
import { dedent } from '../support/dedent.js';
import { Sandbox } from '../support/sandbox.js';
import { FRAMEWORKS } from './project.js';

/** A prelude with a service that can fail, a logger, and a function that uses a value. */
export const POOL_AND_LOGGER = `
  import type { Pool } from 'pg';
  declare const pool: Pool;
  declare const logger: { error(...parts: unknown[]): void };
  declare function show(value: unknown): void;
`;

/**
 * Gives a function that makes one test of each case: some code, and all that the policy reports in it.
 * A report is matched as `rule: message`, by a part of that text.
 * @param prelude What every case starts with, on its first line.
 */
export function reportTester(prelude, files = {}) {
  const sandbox = new Sandbox(files, FRAMEWORKS);
  afterAll(() => sandbox.remove());
  return (cases, policy = {}) =>
    test.each(Object.entries(cases))('%s', (_, [code, ...expected]) => {
      sandbox.write({ 'file.ts': `${prelude.replaceAll('\n', ' ')} ${dedent([code])}\nexport {};\n` });
      expect(sandbox.compilerErrors(['file.ts'])).toEqual([]);
      const reports = sandbox
        .lint('file.ts', { policy })
        .map(({ ruleId, message }) => `${ruleId.replace('error-policy/', '')}: ${message}`);
      expect(reports).toEqual(expected.map((part) => expect.stringContaining(part)));
    });
}
