import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { text as readText } from 'node:stream/consumers';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import ts from 'typescript';
import { installedFolder } from '../../compiler/files/packages.js';
import { fail, firstLineOf, shortPath } from '../../session/messages.js';
import { scriptsIn } from '../../session/workspace.js';

/** What Prettier 2 and 3 have in common. The project's own copy is used, so its types are not at hand. */
interface Prettier {
  version: string;
  resolveConfig(file: string, options: { editorconfig: boolean }): Promise<object | null>;
  getFileInfo(file: string, options: { ignorePath: string }): Promise<{ ignored: boolean }>;
  format(text: string, options: object): string | Promise<string>;
}

/** The folders from a file's own up to the one whose `node_modules` holds a package. */
function foldersUpTo(file: string, installed: string): string[] {
  const top = path.resolve(installed.slice(0, installed.lastIndexOf('node_modules')));
  const folders = [path.dirname(file)];
  for (let folder = path.dirname(file); folder !== top && path.dirname(folder) !== folder;)
    folders.push((folder = path.dirname(folder)));
  return folders;
}

function manifestIn(folder: string): string | undefined {
  return ts.sys.readFile(path.join(folder, 'package.json'));
}

function dependsOnPrettier(folder: string): boolean {
  return /"prettier"\s*:/.test(manifestIn(folder) ?? '');
}

/** The ignore files of the project's own Prettier commands, which read those of the folder that they run in. */
function ignoreFilesIn(folders: readonly string[], { version }: Prettier): string[] {
  const defaults = Number.parseInt(version, 10) >= 3 ? ['.gitignore', '.prettierignore'] : ['.prettierignore'];
  const packages = folders.filter((folder) => manifestIn(folder) !== undefined);
  const ofScripts = packages.flatMap((folder) =>
    scriptsIn(folder)
      .flatMap((script) => script.match(/\bprettier\s[^&|;]*/g) ?? [])
      .flatMap((command) => {
        const named = [...command.matchAll(/--ignore-path[= ]+["']?([^\s"']+)/g)].map(([, name = '']) => name);
        return (named.length > 0 ? named : defaults).map((name) => path.resolve(folder, name));
      }),
  );
  return ofScripts.length > 0
    ? ofScripts
    : packages.flatMap((folder) => defaults.map((name) => path.join(folder, name)));
}

type Formatter = (text: string) => string | Promise<string>;

async function prettierFor(file: string): Promise<Formatter | undefined> {
  const installed = installedFolder('prettier', path.dirname(file));
  if (installed === undefined) return undefined;
  const folders = foldersUpTo(file, installed);
  const prettier = createRequire(file)('prettier') as Prettier;
  // With no config, this Prettier may be only a transitive dependency, which the project does not use.
  if (!(await prettier.resolveConfig(file, { editorconfig: false })) && !folders.some(dependsOnPrettier))
    return undefined;
  for (const ignorePath of new Set(ignoreFilesIn(folders, prettier))) {
    if ((await prettier.getFileInfo(file, { ignorePath })).ignored) return undefined;
  }
  const options = {
    endOfLine: 'auto',
    ...(await prettier.resolveConfig(file, { editorconfig: true })),
    filepath: file,
  };
  return (text) => prettier.format(text, options);
}

/** Formatters that read a file's text from standard input, each with the files that show that a project uses it. */
const COMMANDS = [
  {
    name: '@biomejs/biome',
    bin: 'bin/biome',
    configs: ['biome.json', 'biome.jsonc'],
    args: ['format', '--stdin-file-path'],
  },
  { name: 'oxfmt', bin: 'bin/oxfmt', configs: ['.oxfmtrc.json', '.oxfmtrc.jsonc'], args: ['--stdin-filepath'] },
];

function commandFor(file: string): Formatter | undefined {
  for (const { name, bin, configs, args } of COMMANDS) {
    const installed = installedFolder(name, path.dirname(file));
    const hasConfig = (folder: string): boolean => configs.some((config) => existsSync(path.join(folder, config)));
    const cwd = installed === undefined ? undefined : foldersUpTo(file, installed).find(hasConfig);
    if (installed === undefined || cwd === undefined) continue;
    return async (input) => {
      const child = spawn(process.execPath, [path.join(installed, bin), ...args, file], { cwd });
      // Ignore EPIPE: a formatter that exits before reading its input reports its own error.
      child.stdin.on('error', () => undefined).end(input);
      const [stdout, stderr] = await Promise.all([
        readText(child.stdout),
        readText(child.stderr),
        once(child, 'close'),
      ]);
      return child.exitCode === 0 ? stdout || input : fail(`${name} says: ${stderr.trim()}`);
    };
  }
  return undefined;
}

/**
 * A file's new text as the project's formatter would write it. It stays as it is where the project has none, or where
 * the file was not formatted before, since lines that have nothing to do with the migration would change.
 */
async function formatted(file: string, text: string, original: string | undefined): Promise<string> {
  // @errorAdapter a formatter runs the project's config and plugins, which may throw anything
  try {
    const format = commandFor(file) ?? (await prettierFor(file));
    const pretty = (await format?.(text)) ?? text;
    return pretty === text || original === undefined || (await format?.(original)) === original ? pretty : text;
  } catch (error) {
    return fail(`the formatter failed on ${shortPath(file)}, so nothing was changed: ${firstLineOf(error)}`);
  }
}

/** The new texts that formatting changes. A formatter may start a process for each, so several are done at once. */
export async function formatAll(
  texts: readonly [string, string][],
  originalOf: (file: string) => string | undefined,
): Promise<Map<string, string>> {
  const changed = new Map<string, string>();
  const queue = texts.values();
  const work = async (): Promise<void> => {
    for (const [file, text] of queue) {
      const pretty = await formatted(file, text, originalOf(file));
      if (pretty !== text) changed.set(file, pretty);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return changed;
}
