import { existsSync } from 'node:fs';
import path from 'node:path';
import type ts from 'typescript';

export function withoutExtension(file: string): string {
  return file.replace(/(\.d)?\.[cm]?[jt]sx?$/, '');
}

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

/** A path with forward slashes on every platform, as the compiler writes it. */
export function slashed(file: string): string {
  return file.replaceAll(path.sep, '/');
}

/** A path from a folder, with forward slashes on every platform. */
export function relativePath(from: string, to: string): string {
  return path.relative(from, to).replaceAll('\\', '/');
}

/** Whether the compiler takes a file for source code. */
export function isSourceFileName(fileName: string, allowJs = true): boolean {
  return (allowJs ? /\.[cm]?[jt]sx?$/ : /\.[cm]?tsx?$/).test(fileName);
}

/** "repository.ts:12", or with a `root`, "src/repository.ts:12". */
export function fileAndLineOf(node: ts.Node, root?: string): string {
  const file = node.getSourceFile();
  const name = root === undefined ? path.basename(file.fileName) : relativePath(root, file.fileName);
  return `${name}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
}

export function tsconfigIn(folder: string): string | undefined {
  return ['tsconfig.json', 'jsconfig.json'].map((name) => path.resolve(folder, name)).find(existsSync);
}
