import ts from 'typescript';
import { append } from '../collections.js';
import { cached, cachedInProject, type Project } from '../project.js';
import { resolveAlias, symbolOf } from '../symbols.js';
import { specifiersIn } from '../syntax/specifiers.js';
import { ownFiles } from './own-files.js';
import { isOwnCode } from './packages.js';
import { Mappings } from './resolution.js';

const mappingsOf = cached<Project, Mappings>(() => new Mappings());

/** The file that a specifier leads to, whether or not the program has it, or the file that it is written in. */
export function resolveModule(
  project: Project,
  specifier: string,
  from: string,
  host?: ts.ModuleResolutionHost,
): string | undefined {
  return mappingsOf(project).resolve(specifier, from, host)?.resolvedFileName;
}

const MAX_NAMESPACES = 3;

/** The team's declarations that a module exports, each with the names that lead to it: two, through `export * as`. */
export const declarationsExportedBy = cachedInProject(
  (project: Project, file: ts.SourceFile): Map<ts.Node, string[][]> => {
    const { checker } = project;
    const found = new Map<ts.Node, string[][]>();
    const list = (module: ts.Node, names: readonly string[]): void => {
      const symbol = names.length < MAX_NAMESPACES ? checker.getSymbolAtLocation(module) : undefined;
      for (const exported of symbol ? checker.getExportsOfModule(symbol) : []) {
        const target = resolveAlias(project, exported);
        for (const node of (target.declarations ?? []).filter((each) => isOwnCode(project, each))) {
          if (ts.isSourceFile(node)) list(node, [...names, exported.name]);
          else append(found, node, [...names, exported.name]);
        }
      }
    };
    list(file, []);
    return found;
  },
);

const specifiersByTarget = cached((project: Project): Map<ts.Node | undefined, ts.StringLiteralLike[]> => {
  const specifiers = new Map<ts.Node | undefined, ts.StringLiteralLike[]>();
  for (const specifier of ownFiles(project).flatMap(specifiersIn))
    append(specifiers, symbolOf(project, specifier)?.valueDeclaration, specifier);
  return specifiers;
});

/** The specifiers in the team's files that lead to a file. */
export function importsOfFile(project: Project, file: ts.SourceFile): ts.StringLiteralLike[] {
  return specifiersByTarget(project).get(file) ?? [];
}

/** The other files whose types a change to some files can reach. */
export function dependantsOf(project: Project, changed: readonly ts.SourceFile[]): ts.SourceFile[] {
  if (!changed.every(ts.isExternalModule)) return ownFiles(project).filter((file) => !changed.includes(file));
  const reached = new Set(changed);
  for (const file of reached)
    for (const specifier of importsOfFile(project, file)) reached.add(specifier.getSourceFile());
  return [...reached].slice(changed.length);
}

export function exportsOfFile({ checker }: Project, file: ts.SourceFile): ts.Symbol[] {
  const module = checker.getSymbolAtLocation(file);
  return module ? checker.getExportsOfModule(module) : [];
}
