import ts from 'typescript';
import { append } from './collections.js';
import { ownFiles } from './files/own-files.js';
import { cached, cachedInProject, type Project } from './project.js';
import { nodesNamed, nodesNamedInProject, referencesTo, scopeOf, type NameNode } from './references.js';
import { resolveAlias, symbolOf } from './symbols.js';
import { hasModifier, isMemberAccess, nameOf } from './syntax/nodes.js';

/** Whether an identifier is only part of an `import` or an `export`. */
export function isModulePlumbing(node: ts.Node): boolean {
  const { parent } = node;
  return (
    ts.isImportSpecifier(parent) ||
    ts.isExportSpecifier(parent) ||
    ts.isImportClause(parent) ||
    (ts.isExportAssignment(parent) && ts.isIdentifier(node))
  );
}

/** The statement that declares a variable; any other declaration is its own. */
export function statementOf(declaration: ts.Node): ts.Node {
  const root = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  return ts.isVariableDeclaration(root) ? root.parent.parent : root;
}

export function isMember(declaration: ts.Node): boolean {
  return ts.isClassElement(declaration) || ts.isTypeElement(declaration) || ts.isObjectLiteralElement(declaration);
}

export function isPrivateMember(declaration: ts.NamedDeclaration): boolean {
  const { name } = declaration;
  return hasModifier(declaration, ts.SyntaxKind.PrivateKeyword) || (name !== undefined && ts.isPrivateIdentifier(name));
}

/** Whether code in other files can name a declaration. */
export function isVisibleOutsideFile(project: Project, declaration: ts.NamedDeclaration): boolean {
  if (isMember(declaration)) return !isPrivateMember(declaration);
  if (ts.isExportAssignment(declaration) || hasModifier(statementOf(declaration), ts.SyntaxKind.ExportKeyword))
    return true;
  const { name } = declaration;
  if (!name || !ts.isIdentifier(name)) return false;
  const scope = scopeOf(name);
  if (!ts.isSourceFile(scope)) return false;
  return !ts.isExternalModule(scope) || referencesTo(project, name).some(isModulePlumbing);
}

/** The expression that a name stands for: `a.b` for its `b`, `a['b']` for its `'b'`. */
function useAt(nameNode: NameNode): ts.Node {
  const { parent } = nameNode;
  if (ts.isElementAccessExpression(parent) && ts.isIdentifier(nameNode)) return nameNode;
  return isMemberAccess(parent) && parent.expression !== nameNode ? parent : nameNode;
}

/** The symbol that a name refers to. For a destructured key that is the property, not the new variable. */
function referentOf(project: Project, nameNode: NameNode): ts.Symbol | undefined {
  const { parent } = nameNode;
  if (!ts.isBindingElement(parent) || (parent.propertyName ?? parent.name) !== nameNode)
    return symbolOf(project, useAt(nameNode));
  if (!ts.isObjectBindingPattern(parent.parent)) return undefined;
  const property = project.checker.getTypeAtLocation(parent.parent).getProperty(nameNode.text);
  return property && resolveAlias(project, property);
}

/** The other name that an import or an export gives to what it carries. */
function aliasGivenBy({ parent }: ts.Node): string | undefined {
  return ts.isExportAssignment(parent) ? 'default' : nameOf((parent as ts.NamedDeclaration).name);
}

/** The names under which each declaration is imported as a module's default. */
const defaultImportNames = cached((project: Project): Map<ts.Node, string[]> => {
  const names = new Map<ts.Node, string[]>();
  for (const { importClause } of ownFiles(project).flatMap((file) => file.statements.filter(ts.isImportDeclaration))) {
    const name = importClause?.name;
    if (name)
      for (const declaration of symbolOf(project, name)?.declarations ?? []) append(names, declaration, name.text);
  }
  return names;
});

/** Says from its syntax alone whether a use matters. Only those that do are resolved, which is the whole cost. */
type UseFilter = (use: ts.Node) => boolean;

/** Resolves the uses of a declaration one at a time, so that a search can stop early. */
export function* findUses(
  project: Project,
  declaration: ts.NamedDeclaration,
  matters: UseFilter = () => true,
): Generator<ts.Node> {
  const { name } = declaration;
  const isVisible = isVisibleOutsideFile(project, declaration);
  if (name && ts.isIdentifier(name) && !isVisible && !isMember(declaration)) {
    yield* referencesTo(project, name).filter(matters);
    return;
  }
  const names = new Set([nameOf(name) ?? 'default']);
  if (hasModifier(declaration, ts.SyntaxKind.DefaultKeyword)) names.add('default');
  const refersHere = (nameNode: NameNode): boolean =>
    referentOf(project, nameNode)?.declarations?.includes(declaration) ?? false;
  for (const text of names) {
    if (text === 'default') for (const alias of defaultImportNames(project).get(declaration) ?? []) names.add(alias);
    for (const nameNode of isVisible
      ? nodesNamedInProject(project, text)
      : nodesNamed(declaration.getSourceFile(), text)) {
      if (isModulePlumbing(nameNode)) {
        const alias = aliasGivenBy(nameNode) ?? text;
        if (!names.has(alias) && refersHere(nameNode)) names.add(alias);
      } else if (nameNode !== name && matters(useAt(nameNode)) && refersHere(nameNode)) {
        yield useAt(nameNode);
      }
    }
  }
}

/**
 * Every place that names a function, class, variable or member: in any file, under any import alias.
 * Imports and exports themselves are left out.
 */
export const usesOf = cachedInProject((project: Project, declaration: ts.NamedDeclaration): ts.Node[] => [
  ...findUses(project, declaration),
]);

export function usesWhere(project: Project, declaration: ts.NamedDeclaration, matters: UseFilter): ts.Node[] {
  return [...findUses(project, declaration, matters)];
}

export function hasUseWhere(project: Project, declaration: ts.NamedDeclaration, matters: UseFilter): boolean {
  return !findUses(project, declaration, matters).next().done;
}
