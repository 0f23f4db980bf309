import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ESLint, type Linter } from 'eslint';
import { relativePath } from '../../compiler/files/paths.js';
import { fail, firstLineOf, shortPath, warn } from '../../session/messages.js';
import { isOwnRule } from '../linting/own-linting.js';
import { withMessages } from './results.js';

/** The documented format of `eslint-suppressions.json`: for each file and rule, how many errors are allowed. */
type Counts = Record<string, Record<string, { count: number } | undefined> | undefined>;

/** Whether the installed ESLint is at least some version. */
function isAtLeast(version: string): boolean {
  return ESLint.version.localeCompare(version, 'en', { numeric: true }) >= 0;
}

export const ESLINT_SUPPRESSES = isAtLeast('9.24.0');

/** Before this version, only ESLint's own command applies suppressions, and its Node API does not. */
const API_SUPPRESSES = isAtLeast('10.1.0');

function readCounts(file: string): Counts {
  // @errorAdapter the file is the user's own
  try {
    return Object(JSON.parse(readFileSync(file, 'utf8'))) as Counts;
  } catch (error) {
    return fail(
      `${shortPath(file)} cannot be read: ${firstLineOf(error)}. Mend it, or delete it and run "eslint --suppress-all".`,
    );
  }
}

function errorsOf<Message extends Linter.LintMessage>(messages: readonly Message[], rule: string | null): Message[] {
  return messages.filter(({ ruleId, severity }) => ruleId === rule && severity === 2);
}

/** The suppressions file of one run of `eslint`. */
export class Suppressions {
  private readonly counts: Counts = {};
  readonly eslintOptions: ESLint.Options = {};

  constructor(
    private readonly cwd: string,
    location: string | undefined,
  ) {
    const file = path.resolve(cwd, location ?? 'eslint-suppressions.json');
    if (!existsSync(file)) {
      if (location !== undefined) fail(`--suppressions-location names ${shortPath(file)}, which does not exist.`);
    } else if (ESLINT_SUPPRESSES) {
      this.counts = readCounts(file);
      if (API_SUPPRESSES) this.eslintOptions = { applySuppressions: true, suppressionsLocation: file };
    } else {
      warn(
        `${shortPath(file)} is not applied: ESLint has suppressions from 9.24 on, and ${ESLint.version} is installed.`,
      );
    }
  }

  private countsOf({ filePath }: ESLint.LintResult): NonNullable<Counts[string]> {
    return this.counts[relativePath(this.cwd, filePath)] ?? {};
  }

  /** Applies the counts where the Node API has not. A rule with more errors in a file than its count keeps them all. */
  apply(result: ESLint.LintResult): ESLint.LintResult {
    const suppressed = Object.entries(API_SUPPRESSES ? {} : this.countsOf(result)).flatMap(([rule, allowed]) => {
      const errors = errorsOf(result.messages, rule);
      return errors.length <= (allowed?.count ?? 0) ? errors : [];
    });
    const suppressions = [{ kind: 'file', justification: '' }];
    return {
      ...withMessages(
        result,
        result.messages.filter((message) => !suppressed.includes(message)),
      ),
      suppressedMessages: [
        ...result.suppressedMessages,
        ...suppressed.map((message) => ({ ...message, suppressions })),
      ],
    };
  }

  /** Whether the file allows more errors of this plugin's rules than there are. */
  isStale(results: readonly ESLint.LintResult[]): boolean {
    return results.some((result) => {
      const suppressed = result.suppressedMessages.filter(({ suppressions }) =>
        suppressions.some(({ kind }) => kind === 'file'),
      );
      return Object.entries(this.countsOf(result)).some(
        ([rule, allowed]) =>
          isOwnRule(rule) && errorsOf([...result.messages, ...suppressed], rule).length < (allowed?.count ?? 0),
      );
    });
  }
}
