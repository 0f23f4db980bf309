import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { signaturesOf } from '../../compiler/rough-types.js';
import { functionOf } from '../../compiler/symbols.js';
import { dottedName, isAsync, nameOf, outermost, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { findOwn } from '../../compiler/syntax/traversal.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { isExhaustive } from './coverage.js';
import type { Exit, PathVisitor } from './visitor.js';
import { walkPaths, walkPathsAfter } from './walk.js';

export function onlyThrows(fn: FunctionNode): boolean {
  if (!ts.isBlock(fn.body) || fn.asteriskToken) return false;
  const last = fn.body.statements.at(-1);
  return last !== undefined && ts.isThrowStatement(last) && findOwn(fn.body, ts.isReturnStatement).length === 0;
}

/** Whether a call never returns: `process.exit()`, a `never` function, or one of the project's that only throws. */
export const neverReturns = cachedInProject((project: Project, call: ts.CallExpression): boolean => {
  const { parent } = outermost(call);
  const isAwaited = ts.isAwaitExpression(parent);
  const isWhole =
    isAwaited || ts.isExpressionStatement(parent) || ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
  if (!isWhole || call.questionDotToken || guesses.consoleCall.matches(dottedName(call.expression))) return false;
  if (dottedName(call.expression) === 'process.exit') return true;
  const settles = isAwaited || !ts.isExpressionStatement(parent);
  const own = functionOf(project, call.expression);
  if (own && onlyThrows(own)) return settles || !isAsync(own);
  const signatures = own && !own.type ? [] : signaturesOf(project, call.expression);
  const isDeclaredNever = ({ declaration }: ts.Signature): boolean => {
    const type = declaration?.type;
    const promised =
      settles && type && ts.isTypeReferenceNode(type) && nameOf(type.typeName) === 'Promise'
        ? type.typeArguments?.[0]
        : undefined;
    return (promised ?? type)?.kind === ts.SyntaxKind.NeverKeyword;
  };
  return signatures.length > 0 && signatures.every(isDeclaredNever);
});

/** Wraps a visitor to skip infeasible paths: past a call that never returns, or past an exhaustive switch. */
export function onFeasiblePaths<State>(project: Project, visitor: PathVisitor<State>): PathVisitor<State> {
  return {
    ...visitor,
    halts: (node, state) =>
      (ts.isCallExpression(node) && neverReturns(project, node)) || (visitor.halts?.(node, state) ?? false),
    choose(statement, clause, state) {
      if (!clause && isExhaustive(project, statement)) return undefined;
      return visitor.choose ? visitor.choose(statement, clause, state) : state;
    },
  };
}

function collectExits(project: Project, walk: (visitor: PathVisitor<true>) => void): Exit[] {
  const exits: Exit[] = [];
  walk(onFeasiblePaths(project, { entersEveryCatch: true, exit: (exit) => void exits.push(exit) }));
  return exits;
}

/** The exits of a statement or a block. */
export function exitsOf(project: Project, region: ts.Node): Exit[] {
  return collectExits(project, (visitor) => {
    walkPaths(region, true, visitor);
  });
}

/** The exits of a function that are reachable from just after a node. */
export function exitsAfter(project: Project, node: ts.Node): Exit[] {
  return collectExits(project, (visitor) => {
    walkPathsAfter(node, true, visitor);
  });
}

export function isThrowing({ kind }: Exit): boolean {
  return kind === 'throw' || kind === 'halt';
}
