import ts from 'typescript';
import { append } from '../../compiler/collections.js';
import { classOfMember, declarationsAt, mayStandFor, propertyUsesNamed } from '../../compiler/members.js';
import { isOwnCode } from '../../compiler/packages.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { nameOf } from '../../compiler/syntax/nodes.js';
import { isMember, usesOf } from '../../compiler/uses.js';

/** A place that names a declaration. */
export interface Use {
  node: ts.Node;
  /** Whether it names an interface's or a base class's member, for which another may stand. */
  isIndirect: boolean;
}

const usesByDeclaration = cachedInProject((project: Project, name: string): Map<ts.Node, ts.Node[]> => {
  const uses = new Map<ts.Node, ts.Node[]>();
  for (const use of propertyUsesNamed(project, name)) {
    for (const declaration of declarationsAt(project, use))
      if (isOwnCode(project, declaration)) append(uses, declaration, use);
  }
  return uses;
});

/** The uses of a declaration. For a member, also those of every member that it may stand for. */
export const usesReaching = cachedInProject((project: Project, declaration: ts.NamedDeclaration): Use[] => {
  const name = nameOf(declaration.name);
  if (name === undefined || !(isMember(declaration) || classOfMember(declaration)))
    return usesOf(project, declaration).map((node) => ({ node, isIndirect: false }));
  const found = new Map<ts.Node, Use>();
  for (const [declared, nodes] of usesByDeclaration(project, name)) {
    // The overloads of a method are declarations of their own.
    const isIndirect = declared.parent !== declaration.parent;
    if (isIndirect && !mayStandFor(project, declaration, declared)) continue;
    for (const node of nodes) if (!isIndirect || !found.has(node)) found.set(node, { node, isIndirect });
  }
  return [...found.values()];
});
