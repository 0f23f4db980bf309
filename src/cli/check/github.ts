import type { ESLint } from 'eslint';
import { relativePath } from '../../compiler/files/paths.js';
import { workingTreeRoot } from '../git.js';

export const GITHUB_FORMAT = 'github';

/** Escapes what would end a workflow command, or start another. */
function escaped(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}

/** Prints each finding as a workflow command, which GitHub Actions shows as an annotation on the pull request. */
export function formatForGitHub(results: readonly ESLint.LintResult[]): string {
  const root = workingTreeRoot(process.cwd()) ?? process.cwd();
  const commands = results.flatMap(({ filePath, messages }) =>
    messages.map(({ severity, message, ruleId, line, column, endLine, endColumn }) => {
      // GitHub takes columns only for a range within one line.
      const columns = (endLine ?? line) === line && { col: column, endColumn };
      const properties = { file: relativePath(root, filePath), line, endLine, ...columns, title: ruleId };
      const list = Object.entries(properties).flatMap(([key, value]) =>
        value ? `${key}=${escaped(String(value), /[%:,\p{Cc}]/gu)}` : [],
      );
      return `::${severity === 2 ? 'error' : 'warning'} ${list.join(',')}::${escaped(message, /[%\p{Cc}]/gu)}`;
    }),
  );
  return commands.join('\n');
}
