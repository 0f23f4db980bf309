import path from 'node:path';
import ts from 'typescript';
import { relativePath } from '../../compiler/files.js';
import { exportsOfFile } from '../../compiler/modules.js';
import { dependenciesOf } from '../../compiler/packages.js';
import type { Project } from '../../compiler/project.js';
import { RESULT_LIBRARY_NAMES, type OwnResult, type Policy } from '../../policy/policy.js';
import { idiomOfGenericType } from '../../rewrite/idioms/choose.js';
import type { Guess } from '../../taxonomy/guesses/guess.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { collectInventory } from '../inventory/collect.js';
import type { Progress } from '../terminal.js';
import type { PolicySource } from '../workspace/eslint-config.js';
import type { Selection } from '../workspace/selection.js';
import { inferredKinds, namesOf } from './kinds.js';

/** What a look at the project found. */
export interface Survey {
  policy: Policy;
  /** The project's error classes that have no kind. */
  unclassified: string[];
  /** Those whose kind goes by the status that each throw gives. */
  byStatus: string[];
  /** Globs of the TypeScript files that no tsconfig includes, and that typed linting would stop at. */
  strays: string[];
}

function literalGlob(file: string): string {
  return file.replace(/[\\*?()[\]{}!]/g, '\\$&');
}

function foldersNamed(guess: Guess, files: readonly string[]): string[] {
  const folders = files.flatMap((file) => {
    const parts = file.split('/').slice(0, -1);
    const index = parts.findIndex((part) => guess.matches(part));
    return index < 0 ? [] : `${literalGlob(parts.slice(0, index + 1).join('/'))}/**`;
  });
  return [...new Set(folders)].sort();
}

/** The shortest globs that cover some files and none of the others. */
function coveringGlobs(files: readonly string[], others: readonly string[]): string[] {
  const globs = files.map((file) => {
    const parts = file.split('/');
    const folder = parts
      .slice(0, -1)
      .map((_part, index) => `${parts.slice(0, index + 1).join('/')}/`)
      .find((prefix) => !others.some((other) => other.startsWith(prefix)));
    const suffix = /\.(test|spec|stories)\.\w+$/.exec(file)?.[0];
    if (folder) return `${literalGlob(folder)}**`;
    return suffix && !others.some((other) => other.endsWith(suffix)) ? `**/*${suffix}` : literalGlob(file);
  });
  return [...new Set(globs)].sort();
}

/** A generic Result that a file exports, with a function for each side. */
function ownResultIn(project: Project, file: ts.SourceFile, from: string): OwnResult | undefined {
  for (const symbol of exportsOfFile(project, file)) {
    const idiom = symbol.flags & ts.SymbolFlags.Alias ? undefined : idiomOfGenericType(project, symbol, file);
    const [ok, err] = [idiom?.templates.ok, idiom?.templates.err].map((template) =>
      /^(?:new )?\{(\w+)\}((?:\.\w+)?)\(\$\)$/
        .exec(template ?? '')
        ?.slice(1)
        .join(''),
    );
    if (idiom?.symbols && ok && err) return { from, type: symbol.name, ok, err };
  }
  return undefined;
}

export function survey(selection: Selection, source: PolicySource, progress: Progress): Survey {
  const relative = (file: string): string => relativePath(selection.root, file);
  const results = new Set<NonNullable<Policy['result']>>();
  const { errors } = collectInventory(selection, source, progress, (project, file) => {
    const own = ownResultIn(project, file, `./${relative(file.fileName)}`);
    const dependencies = dependenciesOf(project, path.dirname(file.fileName));
    for (const found of [own, RESULT_LIBRARY_NAMES.find((name) => dependencies.includes(name))])
      if (found) results.add(found);
  });
  const own = errors.filter(({ declared }) => declared !== null);
  const included = selection.configs.flatMap(({ parsed }) => parsed.fileNames).map(relative);
  const onDisk = ts.sys
    .readDirectory(
      selection.root,
      ['.ts', '.tsx', '.mts', '.cts'],
      ['**/node_modules'],
      ['**/*', '**/.*/**/*', '**/.*'],
    )
    .map(relative);
  const result = [...results].find((found) => typeof found === 'object') ?? [...results][0] ?? 'plain';
  const known = new Set(included);
  return {
    policy: {
      errors: inferredKinds(own),
      boundaries: foldersNamed(guesses.boundaryFolder, included),
      adapters: foldersNamed(guesses.adapterFolder, included),
      result,
    },
    unclassified: namesOf(own.filter(({ kind }) => kind === null)),
    byStatus: namesOf(own.filter(({ source: origin, variesByThrow }) => origin === 'status' && variesByThrow)),
    strays: coveringGlobs(
      onDisk.filter((file) => !known.has(file)),
      included,
    ),
  };
}
