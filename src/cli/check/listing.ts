import { ESLint } from 'eslint';
import { findConfigFile } from '../../policy/root.js';
import { failToLoad, usesPlugin } from '../linting/eslint-config.js';

/** The files that `eslint` would lint. */
export interface Listing {
  /** A result with no findings for each file, and ESLint's warning for one that was named and is ignored. */
  results: ESLint.LintResult[];
  /** Those of the files whose config has this plugin. */
  own: string[];
  /** ESLint's error message for a path that matches no file. */
  unmatched?: string;
}

const UNMATCHED = ['file-not-found', 'all-matched-files-ignored', 'config-file-missing'];

/** Asks ESLint which files it would lint. A processor that returns no code skips the parsing. */
export async function listFiles(folder: string, patterns: readonly string[]): Promise<Listing> {
  const processor = { preprocess: () => [], postprocess: () => [] };
  const eslint = new ESLint({ cwd: folder, overrideConfig: { processor } });
  // @errorAdapter the config is the user's own code, and may throw anything
  try {
    const results = await eslint.lintFiles([...patterns]);
    const own: string[] = [];
    for (const { filePath } of results)
      if (usesPlugin(await eslint.calculateConfigForFile(filePath))) own.push(filePath);
    return { results, own };
  } catch (error) {
    const { messageTemplate = '', message } = error as Error & { messageTemplate?: string };
    if (UNMATCHED.includes(messageTemplate)) return { results: [], own: [], unmatched: message };
    return failToLoad(findConfigFile(folder) ?? folder, error);
  }
}
