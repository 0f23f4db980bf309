import type { ESLint, Linter } from 'eslint';
import path from 'node:path';
import type ts from 'typescript';
import { append } from '../../compiler/collections.js';
import { isInside } from '../../compiler/files/paths.js';
import { definePolicy } from '../../index.js';
import { SCRIPT_FILES } from '../../policy/files.js';
import type { PresetName } from '../../policy/policy.js';
import { findConfigFile } from '../../policy/root.js';
import { fail, shortPath } from '../../session/messages.js';
import { filesOf, matcherOf, select, type Selection } from '../../session/selection.js';
import { Session } from '../../session/session.js';
import { isChecked, NOTHING_CHECKED, type Tsconfig } from '../../session/tsconfigs.js';
import { readPolicySource, type StatedPolicy } from '../linting/eslint-config.js';
import { parserWith } from '../linting/own-linting.js';
import { listFiles, type Listing } from './listing.js';

/** A group of files that one ESLint instance lints. */
export interface LintRun {
  /** For the progress line. */
  title: string;
  options: ESLint.Options & { cwd: string };
  files: readonly string[];
  /** The results for the files whose config does not use this plugin. */
  others: readonly ESLint.LintResult[];
  /** Whether the run uses the project's own ESLint config. */
  isConfigured: boolean;
}

export interface RunRequest {
  paths: readonly string[];
  project?: string;
  preset?: PresetName;
}

function configuredRun(cwd: string, { results, own }: Listing, isWanted: (file: string) => boolean): LintRun {
  const isOwn = new Set(own);
  return {
    title: shortPath(cwd),
    options: { cwd },
    files: own.filter(isWanted),
    others: results.filter(({ filePath }) => !isOwn.has(filePath) && isWanted(filePath)),
    isConfigured: true,
  };
}

function inProject({ files }: Selection): (file: string) => boolean {
  const resolved = new Set([...files].map((file) => path.resolve(file)));
  return (file) => resolved.has(file);
}

/** The run for the current folder, if its ESLint config uses this plugin. */
async function runHere({ paths, project }: RunRequest): Promise<LintRun | undefined> {
  const cwd = process.cwd();
  const configFile = findConfigFile(process.cwd());
  if (configFile === undefined) return undefined;
  const home = path.dirname(configFile);
  const selection = project === undefined ? undefined : select(paths, project);
  const listing = await listFiles(cwd, paths.length > 0 ? paths : [selection?.root ?? cwd]);
  const hasSeenAll = paths.length === 0 && !selection && home === cwd;
  if (listing.own.length === 0 && (hasSeenAll || (await listFiles(home, [home])).own.length === 0)) return undefined;
  if (listing.unmatched !== undefined)
    fail(`${listing.unmatched} Check the path, and the \`files\` and \`ignores\` of ${shortPath(configFile)}.`);
  return configuredRun(cwd, listing, selection ? inProject(selection) : () => true);
}

/** The run for a package that has its own ESLint config. */
async function runInPackage(
  configFile: string,
  selection: Selection,
  { paths, project }: RunRequest,
): Promise<LintRun> {
  const folder = path.dirname(configFile);
  const matchers = project === undefined ? paths.map(matcherOf) : [inProject(selection)];
  const isWanted = (file: string): boolean =>
    findConfigFile(path.dirname(file)) === configFile &&
    (matchers.length > 0 ? matchers.some((matches) => matches(file)) : isInside(process.cwd(), file));
  const run = configuredRun(folder, await listFiles(folder, [folder]), isWanted);
  // With several configs loaded in one process, the parser cannot tell by itself which folder it is in.
  const baseConfig = { languageOptions: { parserOptions: { tsconfigRootDir: folder } } };
  return { ...run, options: { ...run.options, baseConfig } };
}

/** Keeps one project's program in step with the texts that ESLint has fixed. */
export function programsOf(session: Session, config: Tsconfig): (fileName: string, text: string) => ts.Program {
  const fixed = new Map<string, string>();
  let program: ts.Program | undefined;
  return (fileName, parsed) => {
    program ??= session.programOf(config);
    const file = program.getSourceFile(fileName);
    // ESLint hands over a shebang as a comment.
    const text = file?.text.startsWith('#!') ? parsed.replace(/^\/\//, '#!') : parsed;
    if (file && file.text !== text) program = session.programOf(config, fixed.set(file.fileName, text), program);
    return program;
  };
}

export function presetRun(
  config: Tsconfig,
  files: readonly string[],
  { policy, root }: Pick<StatedPolicy, 'policy' | 'root'>,
  parser: Linter.Parser,
  preset: PresetName,
): LintRun {
  let cwd = root;
  while (!files.every((file) => isInside(cwd, file))) cwd = path.dirname(cwd);
  const overrideConfig = [
    { files: SCRIPT_FILES, languageOptions: { parser } },
    ...definePolicy({ ...policy, preset, files: SCRIPT_FILES }),
  ];
  const options = { cwd, overrideConfigFile: true as const, overrideConfig };
  return { title: shortPath(config.path), options, files, others: [], isConfigured: false };
}

/** The runs are made one at a time, so that only one project's program is in memory. */
export async function* runsFor(request: RunRequest): AsyncGenerator<LintRun> {
  const { paths, project, preset } = request;
  const here = preset === undefined ? await runHere(request) : undefined;
  if (here) {
    yield here;
    return;
  }
  const selection = select(paths, project);
  const { policies } = await readPolicySource(selection.root, selection.files);
  const folders = [
    ...[...selection.files].map((file) => path.dirname(file)),
    ...selection.members.map(({ directory }) => directory),
  ];
  const configFiles = new Set(
    preset === undefined ? [...new Set(folders)].flatMap((folder) => findConfigFile(folder) ?? []) : [],
  );
  const configured = new Set<string | undefined>();
  for (const configFile of configFiles) {
    const run = await runInPackage(configFile, selection, request);
    if (run.files.length === 0) continue;
    configured.add(configFile);
    yield run;
  }

  const session = new Session(selection, 'builds');
  let hasLinted = configured.size > 0;
  for (const config of selection.configs) {
    const groups = new Map<StatedPolicy, string[]>();
    for (const file of filesOf(selection, config)) {
      const stated = policies.get(file);
      const isLeft = preset !== undefined || configured.size === 0 || !findConfigFile(path.dirname(file));
      if (stated && isLeft && isChecked(config, file)) append(groups, stated, file);
    }
    const parser = parserWith(config.directory, programsOf(session, config));
    for (const [stated, files] of groups) yield presetRun(config, files, stated, parser, preset ?? 'recommended');
    hasLinted ||= groups.size > 0;
  }
  if (!hasLinted && policies.size > 0) fail(NOTHING_CHECKED);
}
