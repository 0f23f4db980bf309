import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { type FunctionNode, isFunctionNode } from '../../compiler/syntax/nodes.js';
import { enclosingFunction, findAll } from '../../compiler/syntax/traversal.js';
import { resultReturnedBy } from '../../results/recognise.js';
import type { Guess } from '../../taxonomy/guesses/guess.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { boundaryAt } from '../../taxonomy/places.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import { literalGlob } from './globs.js';

/** What all the functions of a file are. */
export interface FileRole {
  isBoundary: boolean;
  isAdapter: boolean;
}

/** The functions of a file that lie in no other. A constructor that only takes its fields has no code. */
function outermostFunctionsIn(file: ts.SourceFile): FunctionNode[] {
  const hasCode = ({ body }: FunctionNode): boolean => !ts.isBlock(body) || body.statements.length > 0;
  return findAll(file, isFunctionNode).filter((fn) => !enclosingFunction(fn) && hasCode(fn));
}

function isInFolderNamed(guess: Guess, { fileName }: ts.SourceFile): boolean {
  return fileName
    .split('/')
    .slice(0, -1)
    .some((part) => guess.matches(part));
}

/** Undefined for a file that holds no function outside the tests. */
export function roleOf(project: Project, file: ts.SourceFile): FileRole | undefined {
  const functions = isInTestFile(project, file) ? [] : outermostFunctionsIn(file);
  if (functions.length === 0) return undefined;
  return {
    isBoundary:
      isInFolderNamed(guesses.boundaryFolder, file) &&
      functions.every(({ body }) => boundaryAt(project, body)?.mayThrow),
    isAdapter: isInFolderNamed(guesses.adapterFolder, file) && functions.every((fn) => resultReturnedBy(project, fn)),
  };
}

/**
 * The globs of the folders that have such a name, and in which every function has that role. A glob excuses all the
 * code below it, so one ordinary function rules its folder out.
 * @param files Whether each file that holds functions has the role, by its path from the config's folder.
 */
export function foldersNamed(guess: Guess, files: ReadonlyMap<string, boolean>): string[] {
  const named = [...files.keys()].flatMap((file) => {
    const parts = file.split('/').slice(0, -1);
    const index = parts.findIndex((part) => guess.matches(part));
    return index < 0 ? [] : `${parts.slice(0, index + 1).join('/')}/`;
  });
  // A glob is also tried from each package's folder, so it covers that path in every package.
  const holdsOrdinaryCode = (folder: string): boolean =>
    [...files].some(([file, hasRole]) => !hasRole && `/${file}`.includes(`/${folder}`));
  return [...new Set(named)]
    .filter((folder) => !holdsOrdinaryCode(folder))
    .map((folder) => `${literalGlob(folder)}**`)
    .sort();
}
