import type { ESLint, Linter } from 'eslint';

/** Copies a result with a new list of messages, and recounts its errors and warnings. */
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
