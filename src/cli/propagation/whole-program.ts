import path from 'node:path';
import type ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import type { Progress } from '../terminal.js';
import { projectOfFile, type PolicySource } from '../linting/eslint-config.js';
import type { Compiler } from '../../session/programs.js';
import type { Selection } from '../../session/selection.js';
import { sourcesOf, type Tsconfig } from '../../session/tsconfigs.js';

/** Options under which the files of all the projects mean what they mean in their own, near enough to follow calls. */
function optionsForAll(base: Tsconfig, configs: readonly Tsconfig[]): ts.CompilerOptions {
  const all = configs.map(({ parsed }) => parsed.options);
  const libraries = all.flatMap(({ lib }) => lib ?? ['lib.esnext.full.d.ts']);
  return {
    ...base.parsed.options,
    composite: false,
    allowJs: true,
    lib: [...new Set(libraries)],
    experimentalDecorators: all.some((options) => options.experimentalDecorators),
    types: [...new Set(all.flatMap(({ types }) => types ?? ['node']))],
    typeRoots: configs.map(({ directory }) => path.join(directory, 'node_modules/@types')),
  };
}

/** An error crosses packages, so the ways are followed in one program that has the sources of every project. */
function wholeConfigOf({ owners }: Selection): Tsconfig {
  const configs = [...new Set(owners.values())];
  const base = configs.reduce((a, b) => (sourcesOf(b).length > sourcesOf(a).length ? b : a));
  if (configs.length === 1) return base;
  const fileNames = [...new Set(configs.flatMap((config) => config.parsed.fileNames))];
  return {
    ...base,
    parsed: { errors: [], fileNames: [], options: optionsForAll(base, configs) },
    extraFiles: { fileNames, ownFileNames: new Set() },
  };
}

/** A program in which each file is under its own policy. */
export class WholeProgram {
  constructor(
    readonly program: ts.Program,
    private readonly selection: Selection,
    private readonly source: PolicySource,
  ) {}

  readonly projectAt = (node: ts.Node): Project =>
    projectOfFile(this.program, node.getSourceFile().fileName, this.source, this.selection.root);
}

/** @param built A project's program that is at hand, which will do if there is no other project. */
export function wholeProgramOf(
  { selection, source, compiler }: { selection: Selection; source: PolicySource; compiler: Compiler },
  built: ts.Program | undefined,
  progress: Progress,
): WholeProgram {
  const config = wholeConfigOf(selection);
  if (config.extraFiles) progress('Reading all the projects together');
  return new WholeProgram(built && !config.extraFiles ? built : compiler.build(config), selection, source);
}
