import path from 'node:path';
import ts from 'typescript';
import { relativePath } from '../../compiler/files.js';
import { isOwnCode, packageNameIn, packageOf } from '../../compiler/packages.js';
import { cached, type Project } from '../../compiler/project.js';
import { ownFiles } from '../../compiler/references.js';
import { symbolOf } from '../../compiler/symbols.js';
import { nameOf } from '../../compiler/syntax/nodes.js';

export const importsOf = cached((file: ts.SourceFile): readonly ts.ImportDeclaration[] =>
  file.statements.filter(ts.isImportDeclaration),
);

export function specifierOf(declaration: ts.ImportDeclaration): string {
  return nameOf(declaration.moduleSpecifier) ?? '';
}

export function exportsOfImport(project: Project, declaration: ts.ImportDeclaration): ts.Symbol[] {
  const module = symbolOf(project, declaration.moduleSpecifier);
  return module ? project.checker.getExportsOfModule(module) : [];
}

/** The extension that the project's relative imports end in: `.js`, `.ts`, or none. */
function extensionStyle(project: Project, from: ts.SourceFile): string {
  for (const file of [from, ...ownFiles(project)]) {
    const specifier = importsOf(file)
      .map(specifierOf)
      .find((text) => /^\.\.?\/(?!.*\.(json|css|svg|png|vue|svelte)$)/.test(text));
    if (specifier !== undefined)
      return /\.[cm]?jsx?$/.test(specifier) ? '.js' : /\.[cm]?tsx?$/.test(specifier) ? '.ts' : '';
  }
  // It is the one spelling that every module resolution accepts.
  return '.js';
}

/** How one of the project's files imports another. */
export function relativeSpecifier(project: Project, from: ts.SourceFile, to: ts.SourceFile): string {
  const relative = relativePath(path.dirname(from.fileName), to.fileName);
  const specifier = relative.startsWith('../') ? relative : `./${relative}`;
  const style = extensionStyle(project, from);
  if (style === '.ts' && !to.isDeclarationFile) return specifier;
  return specifier.replace(/(?:\.d)?\.([cm]?)[jt]sx?$/, (_match, flavour: string) =>
    style === '' && flavour === '' ? '' : `.${flavour}js`,
  );
}

/** An import's specifier, with an npm alias replaced by the name of the package that it stands for. */
export function realSpecifierOf(project: Project, declaration: ts.ImportDeclaration): string {
  const specifier = specifierOf(declaration);
  const module = specifier.startsWith('.')
    ? undefined
    : symbolOf(project, declaration.moduleSpecifier)?.valueDeclaration;
  const name = module && !isOwnCode(project, module) ? packageOf(project, module) : undefined;
  return name === undefined ? specifier : name + specifier.slice(packageNameIn(specifier).length);
}
