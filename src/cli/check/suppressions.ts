import { ESLint } from 'eslint';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fail, firstLineOf, shortPath } from '../terminal.js';
import { isOwnRule } from '../linting/own-linting.js';

type CountsByFile = Record<string, Record<string, unknown>>;

/** The class behind `eslint --suppress-all`. The Node API of ESLint 9 does not use it, and that of 10 hides what is stale. */
type SuppressionsService = new (options: { filePath: string; cwd: string }) => {
  load(): Promise<CountsByFile>;
  applySuppressions(
    results: ESLint.LintResult[],
    suppressions: CountsByFile,
  ): { results: ESLint.LintResult[]; unused: CountsByFile };
};

function loadService(): SuppressionsService | undefined {
  const require = createRequire(import.meta.url);
  const file = path.join(path.dirname(require.resolve('eslint/package.json')), 'lib/services/suppressions-service.js');
  return existsSync(file) ? (require(file) as Record<string, SuppressionsService>).SuppressionsService : undefined;
}

/** Whether the installed ESLint is at least some version. */
function isAtLeast(version: string): boolean {
  return ESLint.version.localeCompare(version, 'en', { numeric: true }) >= 0;
}

export const ESLINT_SUPPRESSES = isAtLeast('9.24.0');

/** The suppressions file of one run of `eslint`. */
export class Suppressions {
  private readonly filePath: string;

  constructor(
    private readonly cwd: string,
    location: string | undefined,
  ) {
    this.filePath = path.resolve(cwd, location ?? 'eslint-suppressions.json');
    if (location !== undefined && !existsSync(this.filePath))
      fail(`--suppressions-location names ${shortPath(this.filePath)}, which does not exist.`);
  }

  /** With these, ESLint leaves a suppressed finding unfixed. */
  get eslintOptions(): ESLint.Options {
    return isAtLeast('10.1.0') ? { applySuppressions: true, suppressionsLocation: this.filePath } : {};
  }

  /** The results less what is suppressed, and whether the file lists findings of this plugin that are gone. */
  async apply(results: ESLint.LintResult[]): Promise<{ results: ESLint.LintResult[]; isStale: boolean }> {
    const Service = existsSync(this.filePath) ? loadService() : undefined;
    if (!Service) return { results, isStale: false };
    const service = new Service({ filePath: this.filePath, cwd: this.cwd });
    // @errorAdapter the file is the user's own
    const counts = await service
      .load()
      .catch((error: unknown) => fail(`${firstLineOf(error)}. Mend it, or delete it and run "eslint --suppress-all".`));
    const unsuppressed = results.map((result) => ({
      ...result,
      messages: [
        ...result.messages,
        ...result.suppressedMessages.filter(({ suppressions }) => suppressions.some(({ kind }) => kind === 'file')),
      ],
    }));
    const { unused } = service.applySuppressions(unsuppressed, counts);
    return {
      results: service.applySuppressions(results, counts).results,
      isStale: Object.values(unused).flatMap(Object.keys).some(isOwnRule),
    };
  }
}
