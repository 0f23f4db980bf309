import ts from 'typescript';
import { isPlatformCode } from '../../../compiler/files/packages.js';
import type { Project } from '../../../compiler/project.js';
import { declarationOfSymbol, symbolOf } from '../../../compiler/symbols.js';

/** The platform's type of some name that takes a node as its one argument. */
export function utilityTypeAround(project: Project, argument: ts.Node, name: string): ts.TypeReferenceNode | undefined {
  const { parent } = argument;
  if (!ts.isTypeReferenceNode(parent) || parent.typeName.getText() !== name) return undefined;
  const declaration = declarationOfSymbol(symbolOf(project, parent.typeName));
  return declaration && isPlatformCode(project, declaration) ? parent : undefined;
}

/** The `typeof find` or `Shop['find']` in which a use stands. */
function functionTypeAt(use: ts.Node): ts.Node | undefined {
  const name = ts.isQualifiedName(use.parent) && use.parent.right === use ? use.parent : use;
  if (ts.isTypeQueryNode(name.parent)) return name.parent;
  return ts.isLiteralTypeNode(use.parent) && ts.isIndexedAccessTypeNode(use.parent.parent)
    ? use.parent.parent
    : undefined;
}

/**
 * A use of a function that only takes a type from it, and whose meaning a rewrite can keep. `changing` is the
 * `ReturnType<...>`, with its `Awaited`, that has to be written anew. The types of its parameters stay as they are.
 */
export function typeDerivedFrom(project: Project, use: ts.Node): { changing: ts.Node | undefined } | undefined {
  const functionType = functionTypeAt(use);
  if (!functionType) return undefined;
  if (utilityTypeAround(project, functionType, 'Parameters')) return { changing: undefined };
  const returned = utilityTypeAround(project, functionType, 'ReturnType');
  return returned && { changing: utilityTypeAround(project, returned, 'Awaited') ?? returned };
}
