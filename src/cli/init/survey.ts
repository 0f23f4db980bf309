import path from 'node:path';
import ts from 'typescript';
import { exportsOfFile } from '../../compiler/files/modules.js';
import { dependenciesOf } from '../../compiler/files/packages.js';
import { relativePath } from '../../compiler/files/paths.js';
import type { Project } from '../../compiler/project.js';
import { RESULT_LIBRARY_NAMES, type OwnResult, type Policy } from '../../policy/policy.js';
import { idiomOfGenericType } from '../../rewrite/idioms/choose.js';
import type { Selection } from '../../session/selection.js';
import { Session } from '../../session/session.js';
import { combinedTsconfig } from '../../session/tsconfigs.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { collectInventory, lintedFilesOf } from '../inventory/collect.js';
import { projectsOf, type PolicySource } from '../linting/eslint-config.js';
import { plural, type Progress } from '../terminal.js';
import { foldersNamed, roleOf, type FileRole } from './folders.js';
import { inferredKinds, namesOf } from './kinds.js';
import type { Layout } from './layout.js';

/** What `init` found in the project. */
export interface Survey {
  errors: NonNullable<Policy['errors']>;
  /** A library, or the project's own with the full path of its module. */
  result: NonNullable<Policy['result']>;
  /** The project's error classes that have no kind. */
  unclassified: string[];
  /** The error classes whose kind depends on the status given at each throw. */
  byStatus: string[];
  /** The role of each file that holds functions, by its full path. */
  roles: Map<string, FileRole>;
}

/** A generic Result that a file exports, with a function for each side. */
function ownResultIn(project: Project, file: ts.SourceFile): OwnResult | undefined {
  for (const symbol of exportsOfFile(project, file)) {
    const idiom = symbol.flags & ts.SymbolFlags.Alias ? undefined : idiomOfGenericType(project, symbol, file);
    const [ok, err] = [idiom?.templates.ok, idiom?.templates.err].map((template) =>
      /^(?:new )?\{(\w+)\}((?:\.\w+)?)\(\$\)$/
        .exec(template ?? '')
        ?.slice(1)
        .join(''),
    );
    if (idiom?.symbols && ok && err) return { from: file.fileName, type: symbol.name, ok, err };
  }
  return undefined;
}

export function survey(selection: Selection, source: PolicySource, progress: Progress): Survey {
  const results = new Set<NonNullable<Policy['result']>>();
  progress(`Reading ${plural(selection.configs.length, 'project')}`);
  const program = new Session(selection).programOf(combinedTsconfig(selection.configs));
  const projectAt = projectsOf(program, source);
  const files = lintedFilesOf(program, selection, source);
  const { errors } = collectInventory(files, projectAt, progress, 'errors');
  const roles = new Map<string, FileRole>();
  for (const file of files) {
    const project = projectAt(file);
    const role = roleOf(project, file);
    if (role) roles.set(path.resolve(file.fileName), role);
    const dependencies = dependenciesOf(project, path.dirname(file.fileName));
    for (const found of [ownResultIn(project, file), RESULT_LIBRARY_NAMES.find((name) => dependencies.includes(name))])
      if (found) results.add(found);
  }
  const own = errors.filter(({ declared }) => declared !== null);
  return {
    errors: inferredKinds(own),
    result: [...results].find((found) => typeof found === 'object') ?? [...results][0] ?? 'plain',
    unclassified: namesOf(own.filter(({ kind }) => kind === null)),
    byStatus: namesOf(own.filter(({ source: origin, variesByThrow }) => origin === 'status' && variesByThrow)),
    roles,
  };
}

/** The policy for the files of one ESLint config. */
export function policyFor({ base, sources }: Layout, { errors, result, roles }: Survey): Policy {
  const having = (key: keyof FileRole): Map<string, boolean> =>
    new Map(
      sources.flatMap((file) => {
        const role = roles.get(path.resolve(base, file));
        return role ? [[file, role[key]]] : [];
      }),
    );
  const from = (file: string): string => relativePath(base, file).replace(/^(?!\.\.\/)/, './');
  return {
    errors,
    boundaries: foldersNamed(guesses.boundaryFolder, having('isBoundary')),
    adapters: foldersNamed(guesses.adapterFolder, having('isAdapter')),
    result: typeof result === 'object' ? { ...result, from: from(result.from) } : result,
  };
}
