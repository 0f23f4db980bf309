import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import picomatch from 'picomatch';
import ts from 'typescript';
import { isInside, isSourceFileName } from '../../compiler/files.js';
import { fail, shortPath } from '../terminal.js';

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

function readTsconfig(file: string): Tsconfig {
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
  const found = ts.findConfigFile(start, (file) => existsSync(file));
  return found
    ? path.resolve(found)
    : fail(
        `there is no tsconfig.json in ${shortPath(start) === '.' ? 'this folder' : shortPath(start)} or above it; make one with "npx tsc --init", or name one with --project.`,
      );
}

function givenTsconfig(given: string): string {
  const file = path.resolve(given, statSync(given, { throwIfNoEntry: false })?.isDirectory() ? 'tsconfig.json' : '');
  return existsSync(file) ? file : fail(`--project names ${shortPath(file)}, which does not exist.`);
}

/** The projects that a command works on, and which of their files it was asked about. */
export interface Selection {
  /** The folder of the outermost tsconfig. Nothing outside it is ever changed. */
  root: string;
  configs: Tsconfig[];
  /** The source files that the paths cover. */
  files: Set<string>;
}

function matcherOf(given: string): (file: string) => boolean {
  if (existsSync(given)) return (file) => isInside(path.resolve(given), file);
  const matches = picomatch(given.replaceAll('\\', '/').replace(/^\.\//, ''), { dot: true });
  return (file) => matches(path.isAbsolute(given) ? file : shortPath(file));
}

export function sourcesOf({ parsed }: Tsconfig): string[] {
  return parsed.fileNames.filter((file) => isSourceFileName(file) && !/\.d\.[cm]?ts$/.test(file));
}

export function select(paths: readonly string[], project: string | undefined): Selection {
  const folderOf = (given: string): string => {
    const base = existsSync(given) ? given : picomatch.scan(given).base;
    return path.resolve(statSync(base || '.', { throwIfNoEntry: false })?.isFile() ? path.dirname(base) : base);
  };
  const starts =
    project === undefined
      ? (paths.length > 0 ? paths : ['.']).map((given) => nearestTsconfig(folderOf(given)))
      : [givenTsconfig(project)];
  const all = withReferences([...new Set(starts)]);
  const sources = [...new Set(all.flatMap(sourcesOf))];
  if (sources.length === 0) fail(`${starts.map(shortPath).join(', ')} includes no source files.`);

  const files = new Set(project !== undefined && paths.length === 0 ? sources : []);
  for (const given of paths.length > 0 || project !== undefined ? paths : ['.']) {
    const covered = sources.filter(matcherOf(given));
    if (covered.length === 0) fail(`"${given}" matches no source file of ${starts.map(shortPath).join(', ')}.`);
    for (const file of covered) files.add(file);
  }
  let root = path.dirname(starts[0] ?? '.');
  while (!starts.every((start) => isInside(root, start))) root = path.dirname(root);
  return { root, files, configs: all.filter((config) => sourcesOf(config).some((file) => files.has(file))) };
}
