import ts from 'typescript';
import { isPlatformCode } from '../../../compiler/files/packages.js';
import type { Project } from '../../../compiler/project.js';
import { declarationOfSymbol, symbolOf } from '../../../compiler/symbols.js';

/** The reference to a built-in utility type, such as `ReturnType`, that has a node as its argument. */
function utilityTypeAround(project: Project, argument: ts.Node, name: string): ts.TypeReferenceNode | undefined {
  const { parent } = argument;
  if (!ts.isTypeReferenceNode(parent) || parent.typeName.getText() !== name) return undefined;
  const declaration = declarationOfSymbol(symbolOf(project, parent.typeName));
  return declaration && isPlatformCode(project, declaration) ? parent : undefined;
}

/** The `typeof find` or `Shop['find']` that contains a use. */
function functionTypeAt(use: ts.Node): ts.Node | undefined {
  const name = ts.isQualifiedName(use.parent) && use.parent.right === use ? use.parent : use;
  if (ts.isTypeQueryNode(name.parent)) return name.parent;
  return ts.isLiteralTypeNode(use.parent) && ts.isIndexedAccessTypeNode(use.parent.parent)
    ? use.parent.parent
    : undefined;
}

/**
 * Recognises a use that only derives a type from a function, and that a rewrite can preserve. `changing` is the
 * `ReturnType<...>`, with its `Awaited`, that has to be rewritten. A `Parameters<...>` needs no change.
 */
export function typeDerivedFrom(project: Project, use: ts.Node): { changing: ts.Node | undefined } | undefined {
  const functionType = functionTypeAt(use);
  if (!functionType) return undefined;
  if (utilityTypeAround(project, functionType, 'Parameters')) return { changing: undefined };
  const returned = utilityTypeAround(project, functionType, 'ReturnType');
  return returned && { changing: utilityTypeAround(project, returned, 'Awaited') ?? returned };
}
