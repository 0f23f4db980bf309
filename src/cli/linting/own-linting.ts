import typescriptParser from '@typescript-eslint/parser';
import type { Linter } from 'eslint';
import type ts from 'typescript';
import { PLUGIN_KEY } from '../../configs/define-policy.js';

/** The name of a plugin that `check` adds for its own use. Its rule reports nothing. */
export const RECORDING_PLUGIN = `${PLUGIN_KEY}-check`;

export function isOwnRule(ruleId: string): boolean {
  return ruleId.startsWith(`${PLUGIN_KEY}/`) || ruleId === 'no-unsafe-finally';
}

/** Whether a message is from one of this plugin's rules, or about a comment that names one. */
export function isOwnMessage({ ruleId, message }: Linter.LintMessage): boolean {
  return ruleId === null
    ? [...message.matchAll(/'([^' ]+)'/g)].some(([, id = '']) => isOwnRule(id))
    : isOwnRule(ruleId);
}

/**
 * A parser that takes its types from a program of ours, so that nothing but a tsconfig is needed.
 * @param programFor Is given each text before it is parsed, which after a fix is no longer the one on disk.
 */
export function parserWith(root: string, programFor: (fileName: string, text: string) => ts.Program): Linter.Parser {
  const parseForESLint = (text: string, options: { filePath: string }): unknown =>
    typescriptParser.parseForESLint(text, {
      ...options,
      tsconfigRootDir: root,
      programs: [programFor(options.filePath, text)],
    });
  return { meta: typescriptParser.meta, parseForESLint } as Linter.Parser;
}
