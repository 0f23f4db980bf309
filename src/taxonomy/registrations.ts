import ts from 'typescript';
import { isOwnCode } from '../compiler/files/packages.js';
import { cachedInProject, type Project } from '../compiler/project.js';
import { declarationOf } from '../compiler/symbols.js';
import { callOn, callTaking, type Invocation } from '../compiler/syntax/calls.js';
import { namedDeclarationOf } from '../compiler/syntax/functions.js';
import { isAssignment, isMemberAccess, nameOf, outermost, type FunctionNode } from '../compiler/syntax/nodes.js';
import { outermostChoice } from '../compiler/syntax/operators.js';
import { usesWhere } from '../compiler/uses.js';

/** A place where a function is passed or stored as a value. */
export interface Registration {
  /** The call that the function is passed to, directly or inside an object or array. */
  call?: Invocation;
  /** The property, JSX attribute or assignment target that the function is stored under. */
  key?: string;
  /** The type that the receiving variable is declared with. */
  type?: ts.TypeNode;
}

const MAX_WRAPPERS = 4;

function collect(project: Project, value: ts.Node, found: Registration[], depth: number): void {
  let key: string | undefined;
  for (let node = outermostChoice(value); depth <= MAX_WRAPPERS; node = outermostChoice(node.parent)) {
    const { parent } = node;
    const taken = callTaking(node);
    if (taken) {
      found.push({ call: taken.call, key });
      // `asyncHandler(fn)` and `useCallback(fn)` stand for `fn`.
      if (key === undefined) collect(project, taken.call, found, depth + 1);
      return;
    }
    if (ts.isPropertyAccessExpression(parent) && parent.name.text === 'bind') {
      const bound = callOn(parent);
      if (bound) collect(project, bound, found, depth + 1);
      return;
    }
    if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)) {
      const cast = ts.isSatisfiesExpression(node) || ts.isAsExpression(node) ? node.type : undefined;
      found.push({ type: parent.type ?? cast });
      if (key !== undefined || depth === 0) return;
      for (const use of usesAsValue(project, parent)) collect(project, use, found, depth + 1);
      return;
    }
    if (isAssignment(parent)) {
      found.push({ key: nameOf(parent.left) });
      // `this.onScroll = () => ...`, later passed as `this.onScroll`.
      const field = key === undefined && depth === 0 ? declarationOf(project, parent.left) : undefined;
      if (field && ts.isPropertyDeclaration(field) && isOwnCode(project, field))
        for (const use of usesAsValue(project, field)) collect(project, use, found, depth + 1);
    }
    if (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent)) found.push({ key: nameOf(parent.parent.name) });
    const member = ts.isMethodDeclaration(node) && ts.isObjectLiteralExpression(parent) ? node : parent;
    if (ts.isPropertyAssignment(member) || ts.isShorthandPropertyAssignment(member) || member === node) {
      if (key === undefined) found.push({ key: nameOf((member as ts.NamedDeclaration).name) });
      key ??= nameOf((member as ts.NamedDeclaration).name) ?? '';
    } else if (!ts.isObjectLiteralExpression(parent) && !ts.isArrayLiteralExpression(parent)) {
      return;
    }
  }
}

/** A syntactic pre-check of whether `collect` can find a registration at a use. */
function mayBeHandedOver(use: ts.Node): boolean {
  const { parent } = outermostChoice(use);
  return (
    !callOn(use) &&
    !ts.isTypeNode(outermost(use).parent) &&
    !ts.isBindingElement(parent) &&
    (!isMemberAccess(parent) || nameOf(parent) === 'bind')
  );
}

function usesAsValue(project: Project, declaration: ts.NamedDeclaration): ts.Node[] {
  return usesWhere(project, declaration, mayBeHandedOver);
}

/** Where a function is passed or stored as a value: as a literal, or by name in any file. */
export const registrationsOf = cachedInProject((project: Project, fn: FunctionNode): Registration[] => {
  const found: Registration[] = [];
  const declaration = namedDeclarationOf(fn);
  collect(project, fn, found, 0);
  if (declaration.name || ts.isFunctionDeclaration(declaration)) {
    for (const use of usesAsValue(project, declaration)) collect(project, use, found, 1);
  }
  return found;
});
