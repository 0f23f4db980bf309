import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { isInside } from './paths.js';

/** A path with its links followed, as far as it exists. */
export function realPathOf(file: string): string {
  const folder = path.dirname(file);
  const real =
    existsSync(file) || folder === file ? realpathSync(file) : path.join(realPathOf(folder), path.basename(file));
  return real.replaceAll('\\', '/');
}

/** The file system as module resolution would see it if some files were there too, through a workspace's links as well. */
export function hostWith(fileNames: Iterable<string>): Omit<ts.ModuleResolutionHost, 'useCaseSensitiveFileNames'> {
  const files = new Set([...fileNames].filter((file) => !existsSync(file)).map(realPathOf));
  const parts = new Set([...files].flatMap((file) => file.split('/')));
  const mayBeNew = (name: string): boolean => parts.has(path.basename(name));
  return {
    readFile: (name) => ts.sys.readFile(name),
    fileExists: (name) => ts.sys.fileExists(name) || (mayBeNew(name) && files.has(realPathOf(name))),
    directoryExists: (name) =>
      ts.sys.directoryExists(name) || (mayBeNew(name) && [...files].some((file) => isInside(realPathOf(name), file))),
    realpath: realPathOf,
  };
}
