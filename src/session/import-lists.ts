import { statSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

/** One import, re-export, `require` or mock in a file that no program holds. */
export interface ListedImport {
  specifier: string;
  /** The exports that it names. Undefined where it takes the whole module. */
  names: string[] | undefined;
  isTypeOnly: boolean;
}

/** What a file's text says of its imports. A `.vue` or an `.mdx` file reads the same as a script. */
export interface ImportList {
  fileName: string;
  text: string;
  imports: ListedImport[];
}

const FROM = /\bfrom\s*['"]([^'"\n]+)['"]/g;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;
const CALLED =
  /\b(?:import|require|requireActual|importActual|mock|doMock|glob)\s*(?:<[^>\n]*>)?\(\s*['"`]([^'"`\n]+)['"`]/g;

function importsIn(text: string): ListedImport[] {
  let position = 0;
  const declared = [...text.matchAll(FROM)].flatMap(({ index, 0: whole, 1: specifier = '' }): ListedImport[] => {
    const [, ...clauses] = text
      .slice(position, index)
      .replace(COMMENT, '')
      .split(/\b(?:import|export)\b/);
    position = index + whole.length;
    const written = clauses.at(-1)?.trim();
    if (written === undefined) return [];
    const clause = written.replace(/^type\b\s*(?=\S)/, '');
    const named = /\{[^]*/.exec(clause)?.[0].match(/[\p{ID_Continue}$]+/gu) ?? [];
    const names = clause.startsWith('{') ? named : ['default', ...named];
    return [{ specifier, names: clause.includes('*') ? undefined : names, isTypeOnly: clause !== written }];
  });
  const called = [...text.matchAll(CALLED)].map(([, specifier = '']) => ({
    specifier,
    names: undefined,
    isTypeOnly: false,
  }));
  return [...declared, ...called];
}

/** Most questions rule a file out by its text, so its imports are read when first asked for. */
export function importListOf(fileName: string, text: string): ImportList {
  let imports: ListedImport[] | undefined;
  return {
    fileName,
    text,
    get imports() {
      return (imports ??= importsIn(text));
    },
  };
}

const lists = new Map<string, { changedAt: number; list: ImportList }>();

/** A file is read again only once it has changed, since an editor asks after every edit. */
export function importListOnDisk(fileName: string): ImportList {
  const changedAt = statSync(fileName, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const known = lists.get(fileName);
  const list = known?.changedAt === changedAt ? known.list : importListOf(fileName, ts.sys.readFile(fileName) ?? '');
  lists.set(fileName, { changedAt, list });
  return list;
}

const EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs', '.vue', '.svelte', '.astro', '.mdx'];
const BUILD_FOLDERS = ['node_modules', 'dist', 'build', 'out', 'coverage'].map((name) => `**/${name}`);

/** The files below a folder that can import something, less what a build has written. */
export function sourceFilesUnder(folder: string, outDir: string | undefined): string[] {
  return ts.sys.readDirectory(folder, EXTENSIONS, [
    ...BUILD_FOLDERS,
    ...(outDir && path.resolve(outDir) !== folder ? [outDir] : []),
  ]);
}
