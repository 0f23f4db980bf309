import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import ts from 'typescript';
import { isSourceFileName, tsconfigIn } from '../compiler/files/paths.js';
import { fail, shortPath } from './messages.js';

export interface Tsconfig {
  path: string;
  directory: string;
  parsed: ts.ParsedCommandLine;
  /** Files of other projects that are read along with it, and the files that it has without them. */
  extraFiles?: { fileNames: readonly string[]; ownFileNames: ReadonlySet<string> };
}

/** A tsconfig with no files of its own only points at others. */
const NO_INPUTS = new Set([18002, 18003]);

function sentenceOf({ messageText, file, start }: ts.Diagnostic): string {
  const line = file && start !== undefined ? ` (line ${file.getLineAndCharacterOfPosition(start).line + 1})` : '';
  return ts.flattenDiagnosticMessageText(messageText, ' ').replace(/\.?$/, `${line}.`);
}

export function readTsconfig(file: string): Tsconfig {
  const broken = (diagnostic: ts.Diagnostic): never =>
    fail(`${shortPath(file)} cannot be used: ${sentenceOf(diagnostic)}`);
  const parsed = ts.getParsedCommandLineOfConfigFile(
    file,
    { noEmit: true },
    { ...ts.sys, onUnRecoverableConfigFileDiagnostic: broken },
  );
  if (!parsed) fail(`${shortPath(file)} cannot be read.`);
  const problem = ts.getConfigFileParsingDiagnostics(parsed).find(({ code }) => !NO_INPUTS.has(code));
  return problem ? broken(problem) : { path: file, directory: path.dirname(file), parsed };
}

/** Some tsconfigs and all that they refer to, those that are referred to first. */
export function withReferences(files: readonly string[]): Tsconfig[] {
  const seen = new Set<string>();
  const visit = (file: string): Tsconfig[] => {
    if (seen.has(file)) return [];
    seen.add(file);
    const config = readTsconfig(file);
    return [
      ...(config.parsed.projectReferences ?? []).flatMap((reference) =>
        visit(path.resolve(ts.resolveProjectReferencePath(reference))),
      ),
      config,
    ];
  };
  return files.flatMap(visit);
}

export function nearestTsconfig(start: string): string {
  for (let folder = start; ; folder = path.dirname(folder)) {
    const found = tsconfigIn(folder);
    if (found !== undefined) return found;
    if (path.dirname(folder) === folder) break;
  }
  const place = shortPath(start) === '.' ? 'this folder' : shortPath(start);
  const [below] = globSync('*/{,*/}tsconfig.json', { cwd: start, absolute: true, ignore: ['**/node_modules'] }).sort();
  const advice = below
    ? `run this in a folder that has one, such as ${shortPath(path.dirname(below))}`
    : 'make one with "npx tsc --init"';
  return fail(
    `there is no tsconfig.json or jsconfig.json in ${place} or above it; ${advice}, or name one with --project.`,
  );
}

export function givenTsconfig(given: string): string {
  const isFolder = statSync(given, { throwIfNoEntry: false })?.isDirectory();
  const file = isFolder ? (tsconfigIn(given) ?? path.resolve(given, 'tsconfig.json')) : path.resolve(given);
  return existsSync(file) ? file : fail(`--project names ${shortPath(file)}, which does not exist.`);
}

export function sourcesOf({ parsed }: Tsconfig): string[] {
  return parsed.fileNames.filter((file) => isSourceFileName(file) && !/\.d\.[cm]?ts$/.test(file));
}

export const NOTHING_CHECKED =
  'there is only JavaScript that the compiler does not check; set "checkJs" to true in the tsconfig or jsconfig, or start a file with // @ts-check.';

/** Whether the compiler checks a file's types: it is TypeScript, or JavaScript that asks for it. */
export function isChecked({ parsed }: Tsconfig, file: string): boolean {
  if (isSourceFileName(file, false)) return true;
  const text = ts.sys.readFile(file) ?? '';
  const comments = ts.getLeadingCommentRanges(text, 0)?.map(({ pos, end }) => text.slice(pos, end)) ?? [];
  const directive = comments.map((comment) => /^\/\/+\s*@ts-(no)?check\b/.exec(comment)).findLast(Boolean);
  return directive ? directive[1] === undefined : parsed.options.checkJs === true;
}

/** A tsconfig for the sources of several projects. Its options are near enough to each one's to follow calls and errors. */
export function combinedTsconfig(configs: readonly Tsconfig[]): Tsconfig {
  const base = configs.reduce((a, b) => (sourcesOf(b).length > sourcesOf(a).length ? b : a));
  if (configs.length === 1) return base;
  const all = configs.map(({ parsed }) => parsed.options);
  const options = {
    ...base.parsed.options,
    composite: false,
    allowJs: true,
    lib: [...new Set(all.flatMap(({ lib }) => lib ?? ['lib.esnext.full.d.ts']))],
    experimentalDecorators: all.some((each) => each.experimentalDecorators),
    types: [...new Set(all.flatMap(({ types }) => types ?? ['node']))],
    typeRoots: configs.map(({ directory }) => path.join(directory, 'node_modules/@types')),
  };
  const fileNames = [...new Set(configs.flatMap((config) => config.parsed.fileNames))];
  return {
    ...base,
    parsed: { errors: [], fileNames: [], options },
    extraFiles: { fileNames, ownFileNames: new Set() },
  };
}
