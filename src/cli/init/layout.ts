import type { Linter } from 'eslint';
import path from 'node:path';
import ts from 'typescript';
import { isInside, isSourceFileName, relativePath, tsconfigIn } from '../../compiler/files/paths.js';
import { OVERLAPPING_RULES } from '../../configs/overlaps.js';
import { SCRIPT_FILES, TYPESCRIPT_FILES } from '../../policy/files.js';
import { findConfigFile } from '../../policy/root.js';
import type { Selection } from '../../session/selection.js';
import { isChecked } from '../../session/tsconfigs.js';
import { byConfigFile, configsOf, isOn } from '../linting/eslint-config.js';
import { foreignRulesIn } from './foreign-rules.js';
import { coveringGlobs, literalGlob } from './globs.js';

/** One policy file that `init` writes, and how it fits the existing config. Its globs are relative to `base`. */
export interface Layout {
  file: string;
  /** The ESLint config that has to import it. */
  host: string | undefined;
  /** The folder of the config that ESLint finds. */
  base: string;
  /** The source files that it applies to, relative to `base`. */
  sources: string[];
  /** Undefined where the presets' own globs are right. */
  files: string[] | undefined;
  /** The files that no tsconfig includes, and that therefore have no type information. */
  untypedFiles: string[];
  /** The files for which the host config already sets up type information. A second set-up would clash with it. */
  typed: 'all' | string[];
  /** A tsconfig that the project service would not find. */
  project: string | undefined;
  /** The unknown rules that disable comments name, by plugin. Set only where the project had no ESLint config. */
  foreignRules: Record<string, string[]>;
  /** The host's rules that report some of the same faults as ours. */
  overlapping: string[];
  /** Whether the new file has to ignore itself, because the host would lint it with types and no tsconfig includes it. */
  ignoresItself: boolean;
  /** Whether the compiler checks the host, and so needs types for what it imports. */
  needsDeclaration: boolean;
}

function isTyped(config: Linter.Config | undefined): boolean {
  const options = (config?.languageOptions?.parserOptions ?? {}) as Record<string, unknown>;
  return ['project', 'projectService', 'programs'].some((key) => options[key]);
}

function scriptsUnder(folder: string, withJavaScript: boolean): string[] {
  const extensions = ['.ts', '.tsx', '.mts', '.cts', ...(withJavaScript ? ['.js', '.jsx', '.mjs', '.cjs'] : [])];
  return ts.sys.readDirectory(folder, extensions, ['**/node_modules'], ['**/*', '**/.*/**/*', '**/.*']);
}

async function layoutOf(
  selection: Selection,
  host: string | undefined,
  checked: readonly string[],
  project: string | undefined,
): Promise<Layout> {
  const base = host === undefined ? selection.root : path.dirname(host);
  const folder = isInside(selection.root, base) ? base : selection.root;
  const file = path.join(folder, host === undefined ? 'eslint.config.mjs' : 'error-policy.config.mjs');
  const configs = host === undefined ? undefined : await configsOf(host, [...checked, file]);
  const relative = (files: readonly string[]): string[] => files.map((each) => relativePath(base, each));
  const linted = checked.filter((each) => configs?.has(each) ?? true);
  const [typed = [], untyped = []] = [true, false].map((wanted) =>
    relative(linted.filter((each) => isTyped(configs?.get(each)) === wanted)),
  );
  const hasJavaScript = linted.some((each) => !isSourceFileName(each, false));
  const globs = hasJavaScript ? SCRIPT_FILES : TYPESCRIPT_FILES;
  const prefix = folder === base ? '' : `${literalGlob(relativePath(base, folder))}/`;
  const declarations = selection.configs.flatMap(({ parsed }) =>
    parsed.fileNames.filter((each) => /\.d\.[cm]?ts$/.test(each)),
  );
  const known = new Set([...checked, ...declarations]);
  const untypedFiles = [...scriptsUnder(folder, hasJavaScript), ...(hasJavaScript ? [file] : [])].filter(
    (each) => !known.has(each),
  );
  const isFound = project === undefined || tsconfigIn(path.dirname(project)) === project;
  const needsDeclaration = host !== undefined && isSourceFileName(host, false) && selection.owners.has(host);
  return {
    file,
    host,
    base,
    sources: relative(linted),
    files: prefix || hasJavaScript ? globs.map((glob) => prefix + glob) : undefined,
    untypedFiles: coveringGlobs(relative(untypedFiles), relative(checked)),
    typed: untyped.length === 0 ? 'all' : coveringGlobs(typed, untyped),
    project: isFound ? undefined : `./${relativePath(folder, project)}`,
    foreignRules: host === undefined ? foreignRulesIn([...new Set([...checked, ...scriptsUnder(folder, true)])]) : {},
    overlapping: OVERLAPPING_RULES.filter((rule) => linted.some((each) => isOn(configs?.get(each)?.rules?.[rule]))),
    ignoresItself: needsDeclaration || isTyped(configs?.get(file)),
    needsDeclaration,
  };
}

/** One policy file for each of the project's ESLint configs, and one for the files that have no config. */
export async function layoutsOf(selection: Selection, project: string | undefined): Promise<Layout[]> {
  const checked = [...selection.files].filter((file) => {
    const owner = selection.owners.get(file);
    return owner !== undefined && isChecked(owner, file);
  });
  const layouts: Layout[] = [];
  const first = findConfigFile(selection.root);
  const groups = [...byConfigFile(checked)].sort(([a], [b]) => Number(b === first) - Number(a === first));
  for (const [host, files] of groups) layouts.push(await layoutOf(selection, host, files, project));
  return layouts.filter(({ sources }) => sources.length > 0);
}
