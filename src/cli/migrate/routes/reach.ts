import ts from 'typescript';
import { isOwnCode } from '../../../compiler/files/packages.js';
import { cached, cachedInProject, type Project } from '../../../compiler/project.js';
import { functionOf } from '../../../compiler/symbols.js';
import { isInvocation } from '../../../compiler/syntax/calls.js';
import { classOfMember } from '../../../compiler/syntax/classes.js';
import { functionName, namedDeclarationOf } from '../../../compiler/syntax/functions.js';
import { nameOf, dottedName, isFunctionNode, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { enclosingFunction, enclosingFunctions, findAll, visitAll } from '../../../compiler/syntax/traversal.js';
import { calleesOf } from '../../../flow/calls/callees.js';
import { isResultVersionName, resultVersionName } from '../../../flow/results/wrappers.js';
import { isInTestFile } from '../../../taxonomy/specifiers.js';

/** The project's functions that a function calls, or hands on as callbacks. */
export const functionsUsedBy = cachedInProject((project: Project, fn: FunctionNode): FunctionNode[] => {
  const callees = findAll(fn, isInvocation).flatMap(({ expression, arguments: given }) => [
    ...calleesOf(project, expression).map((callee) => callee.fn),
    ...(given ?? []).flatMap((each) =>
      ts.isIdentifier(each) || dottedName(each)?.startsWith('this.') ? (functionOf(project, each) ?? []) : [],
    ),
  ]);
  return [...new Set(callees)].filter((callee) => isOwnCode(project, callee) && !isInTestFile(project, callee));
});

/** Some functions, with all that they may run. */
export function functionsRunFrom(project: Project, roots: readonly FunctionNode[]): Set<FunctionNode> {
  const reached = new Set(roots);
  for (const fn of reached) for (const callee of functionsUsedBy(project, fn)) reached.add(callee);
  return reached;
}

const anonymousFunctionsIn = cached((owner: ts.Node): FunctionNode[] => {
  const found: FunctionNode[] = [];
  visitAll(owner, (node) => {
    if (node === owner || !isFunctionNode(node)) return true;
    if (functionName(node) === undefined) found.push(node);
    return false;
  });
  return found;
});

/** Names a function in a way that survives the edits of a migration. A Result version shares its wrapper's key. */
const keyOf = cached((fn: FunctionNode): string => {
  const outer = enclosingFunction(fn);
  const name = functionName(fn);
  const owner =
    nameOf(classOfMember(namedDeclarationOf(fn))?.name) ??
    (ts.isObjectLiteralExpression(namedDeclarationOf(fn).parent)
      ? nameOf(ts.findAncestor(fn.parent, ts.isVariableDeclaration)?.name)
      : '');
  const own =
    name === undefined
      ? anonymousFunctionsIn(outer ?? fn.getSourceFile()).indexOf(fn)
      : `${owner}.${isResultVersionName(name) ? name : resultVersionName(name)}`;
  return `${outer ? keyOf(outer) : fn.getSourceFile().fileName} ${own}`;
});

/** The code that some routes run, in every version of the program that a migration goes through. */
export class RouteReach {
  private readonly keys = new Set<string>();
  private readonly fileNames = new Set<string>();

  /** Takes in some functions and what they run, and says whether any was new. */
  add(project: Project, roots: readonly FunctionNode[]): boolean {
    const { size } = this.keys;
    for (const fn of functionsRunFrom(project, roots)) {
      this.keys.add(keyOf(fn));
      this.fileNames.add(fn.getSourceFile().fileName);
    }
    return this.keys.size > size;
  }

  hasFile(fileName: string): boolean {
    return this.fileNames.has(fileName);
  }

  has(node: ts.Node): boolean {
    return (
      this.hasFile(node.getSourceFile().fileName) && enclosingFunctions(node).some((fn) => this.keys.has(keyOf(fn)))
    );
  }
}
