/** A result with other messages, and the counts to match. */ import type { ESLint, Linter } from 'eslint';

export function withMessages(result: ESLint.LintResult, messages: Linter.LintMessage[]): ESLint.LintResult {
  const count = (severity: number, needsFix: boolean): number =>
    messages.filter((message) => message.severity === severity && (!needsFix || message.fix)).length;
  return {
    ...result,
    messages,
    errorCount: count(2, false),
    fatalErrorCount: messages.filter(({ fatal }) => fatal).length,
    warningCount: count(1, false),
    fixableErrorCount: count(2, true),
    fixableWarningCount: count(1, true),
  };
}
