import ts from 'typescript';
import { isOwnCode, packageNameIn, packageOf } from '../../compiler/files/packages.js';
import { cached, type Project } from '../../compiler/project.js';
import { isWritten } from '../../compiler/references.js';
import { symbolOf } from '../../compiler/symbols.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { nameOf } from '../../compiler/syntax/nodes.js';
import { findOwn } from '../../compiler/syntax/traversal.js';
import { translatorsOf } from '../../flow/plain-failures/to-http-error.js';
import { FRAMEWORKS } from '../../taxonomy/frameworks/lookup.js';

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

/** An import's specifier, with an npm alias replaced by the name of the package that it stands for. */
export function realSpecifierOf(project: Project, declaration: ts.ImportDeclaration): string {
  const specifier = specifierOf(declaration);
  const module = specifier.startsWith('.')
    ? undefined
    : symbolOf(project, declaration.moduleSpecifier)?.valueDeclaration;
  const name = module && !isOwnCode(project, module) ? packageOf(project, module) : undefined;
  return name === undefined ? specifier : name + specifier.slice(packageNameIn(specifier).length);
}

function declaresOnly(statement: ts.Statement): boolean {
  const runs = (node: ts.Node): boolean =>
    isInvocation(node) ||
    ts.isDecorator(node) ||
    ts.isTaggedTemplateExpression(node) ||
    ts.isAwaitExpression(node) ||
    (ts.isExpression(node) && isWritten(node));
  const isDeclaration = ts.isVariableStatement(statement) || ts.isExportAssignment(statement) || 'name' in statement;
  return (
    isDeclaration &&
    (ts.isFunctionLike(statement) || findOwn(statement, (node): node is ts.Node => runs(node)).length === 0)
  );
}

/** Whether an import loads only a framework's errors, a `toHttpError`, or modules of the project that have no side effects. */
export function loadsWithoutEffect(project: Project, start: ts.ImportDeclaration): boolean {
  if (FRAMEWORKS.some(({ errorConstructors }) => errorConstructors?.module === specifierOf(start))) return true;
  const specifiers = new Set([start.moduleSpecifier]);
  for (const specifier of specifiers) {
    const file = symbolOf(project, specifier)?.valueDeclaration;
    if (file && translatorsOf(project).some(({ fn }) => fn.parent === file)) continue;
    if (!file || !ts.isSourceFile(file) || file.isDeclarationFile || !isOwnCode(project, file)) return false;
    for (const statement of file.statements) {
      if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) {
        if (!declaresOnly(statement)) return false;
      } else if (statement.moduleSpecifier && !/^\w+ type\b/.test(statement.getText())) {
        specifiers.add(statement.moduleSpecifier);
      }
    }
  }
  return true;
}
