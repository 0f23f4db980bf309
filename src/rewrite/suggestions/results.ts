import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isVariableReference } from '../../compiler/references.js';
import { isTested } from '../../compiler/syntax/control.js';
import {
  callOn,
  dottedName,
  isAsync,
  isInvocation,
  isMemberAccess,
  outermost,
  unwrap,
  withAwait,
  type FunctionNode,
} from '../../compiler/syntax/nodes.js';
import { enclosingFunction, someNode } from '../../compiler/syntax/traversal.js';
import { awaitedType, isNullish, membersOf, returnTypeOf, typeOf } from '../../compiler/types.js';
import type { UnexpectedFailure } from '../../faults/results/unexpected-failures.js';
import { resultAt, resultReturnedBy, type ResultType } from '../../results/recognise.js';
import { idiomOfResult } from '../idioms/choose.js';
import { isStable, isStableMethod } from '../proof/stability.js';
import { decline } from '../refusal.js';
import { braces, codeOf, ifStatement, replacing, splice, tight, type Code } from '../text/code.js';
import type { Edit } from '../text/edits.js';
import { resultNamesFor } from '../text/result-names.js';
import { draft, type Draft } from './draft.js';

/** The statement that makes a function that returns a Result fail with an error. */
export function returnFailure(own: Draft, fn: FunctionNode, error: Code): Code {
  const result = resultReturnedBy(own.project, fn);
  if (!result || fn.asteriskToken || (result.form !== 'settled' && !isAsync(fn)))
    decline('the function returns no Result');
  return `return ${own.idiom(idiomOfResult(own.project, result, fn.getSourceFile())).err(error)}${own.style.semicolon}`;
}

/** How to test a Result that is in hand, and how to read its error. */
function reading(own: Draft, result: ResultType, name: Code): { isErr: Code; error: () => Code } {
  const { library, errorKey } = result;
  if (library && !library.templates) return { isErr: `!${name}.success`, error: () => `${name}.${errorKey}` };
  const idiom = own.idiom(idiomOfResult(own.project, result, own.writer.file));
  return { isErr: idiom.isErr(name), error: () => idiom.error(name) };
}

function propagation(own: Draft, at: ts.Node, result: ResultType, name: Code): Code {
  const { checker } = own.project;
  const fn = enclosingFunction(at) ?? decline('it is in no function');
  const taken = (fn.type && resultReturnedBy(own.project, fn)?.errorTypes) ?? [];
  // A class with a flag keeps its error optional even after the test.
  const fits =
    result.errorTypes.length > 0 &&
    result.errorTypes.every(
      (type) =>
        !membersOf(own.project, type).some(isNullish) &&
        taken.some((target) => checker.isTypeAssignableTo(type, target)),
    );
  if (!fits) decline("the function's Result does not take the failure");
  const { isErr, error } = reading(own, result, name);
  return ifStatement(own.style, isErr, returnFailure(own, fn, error()));
}

/** Stores the Result of a call that is a statement by itself, and checks it. */
function checkDropped(
  project: Project,
  call: ts.CallExpression,
  check: (own: Draft, result: ResultType, name: string) => Code,
): Edit | undefined {
  return draft(project, call, (own) => {
    const value = withAwait(call);
    const statement = ts.isVoidExpression(value.parent) ? value.parent.parent : value.parent;
    const result = resultAt(project, call);
    const isOptional = membersOf(project, awaitedType(project, typeOf(project, call))).some(isNullish);
    if (!result || result.form === 'lazy' || isOptional || !ts.isExpressionStatement(statement))
      decline('it is not one Result, by itself');
    const fn = enclosingFunction(call);
    const needsAwait = result.form !== 'settled' && value === call;
    if (needsAwait && !(fn && isAsync(fn))) decline('it cannot be awaited here');
    const name = own.names.fresh('result', ...resultNamesFor(own.project, { node: call, anchor: call }));
    own.replaceStatement(statement, [
      `const ${name} = ${needsAwait ? 'await ' : ''}${codeOf(value)}${own.style.semicolon}`,
      check(own, result, name),
    ]);
  });
}

export function propagateDropped(project: Project, call: ts.CallExpression): Edit | undefined {
  return checkDropped(project, call, (own, result, name) => propagation(own, call, result, name));
}

export function branchOnDropped(project: Project, call: ts.CallExpression): Edit | undefined {
  return checkDropped(
    project,
    call,
    (own, result, name) =>
      `if (${reading(own, result, name).isErr}) ${braces(own.style, '// TODO: handle the failure')}`,
  );
}

export function discardDropped(project: Project, call: ts.CallExpression): Edit | undefined {
  const statement = ts.findAncestor(call, (node) => ts.isStatement(node) || ts.isFunctionLike(node));
  if (!statement || !ts.isExpressionStatement(statement)) return undefined;
  const { expression } = statement;
  return draft(project, call, (own) => {
    own.replace(
      expression,
      `void ${ts.isCallExpression(expression) ? codeOf(expression) : tight(codeOf(expression), expression)}`,
    );
    // `void` takes any value, and a call that gives a Result neither asserts nor ends a path.
    own.isProved = withAwait(call) === expression;
  });
}

/** Whether all that a statement reads before an expression stays the same, if the expression is evaluated first. */
function canGoFirst(project: Project, subject: ts.Expression, statement: ts.Node): boolean {
  const isSettled = (node: ts.Node): boolean => {
    if (ts.isTypeNode(node) || (ts.isIdentifier(node) && !isVariableReference(node))) return true;
    if (isMemberAccess(node) && callOn(node))
      return isSettled(node.expression) && isStableMethod(project, node, [subject]);
    if (ts.isSpreadElement(node) || ts.isSpreadAssignment(node)) return false;
    return ts.isExpression(node)
      ? isStable(project, node, [subject])
      : !node.forEachChild((child) => !isSettled(child));
  };
  for (let inner: ts.Node = subject; inner !== statement; inner = inner.parent) {
    const { pos } = inner;
    if (inner.parent.forEachChild((child) => child.end <= pos && !isSettled(child))) return false;
  }
  return true;
}

/** Puts a check before the statement that takes a Result's value. It returns the failure, or nothing from a `void` function. */
export function guardAccess(project: Project, subject: ts.Expression): Edit | undefined {
  return draft(project, subject, (own) => {
    const isConditional = (node: ts.Node): boolean =>
      isTested(node) || ts.isConditionalExpression(node) || ts.isBinaryExpression(node) || ts.isFunctionLike(node);
    const statement = ts.findAncestor(subject.parent, (node) => (isConditional(node) ? 'quit' : ts.isStatement(node)));
    const [fn, result] = [enclosingFunction(subject), resultAt(project, subject)];
    const isPlain =
      statement &&
      (ts.isExpressionStatement(statement) || ts.isReturnStatement(statement) || ts.isVariableStatement(statement));
    if (!isPlain || !fn || result?.form !== 'settled' || membersOf(project, typeOf(project, subject)).some(isNullish))
      decline('no check fits before it');
    const isFirst = !someNode(
      statement,
      (node) =>
        node.end <= subject.pos && (isInvocation(node) || ts.isVariableDeclaration(node) || ts.isAwaitExpression(node)),
    );
    const known = ts.isIdentifier(unwrap(subject)) ? dottedName(subject) : undefined;
    if (!isFirst || (!known && !canGoFirst(project, subject, statement))) decline('something else runs before it');
    const name = known ?? own.names.fresh('result');
    const returned = returnTypeOf(project, fn);
    const isVoid =
      returned &&
      awaitedType(project, returned).flags & ts.TypeFlags.Void &&
      (isAsync(fn) || returned.flags & ts.TypeFlags.Void);
    const check = isVoid
      ? ifStatement(own.style, reading(own, result, name).isErr, `return${own.style.semicolon}`)
      : propagation(own, subject, result, name);
    const stored = known ? '' : `const ${name} = ${codeOf(subject)}${own.style.semicolon}`;
    own.replaceStatement(statement, [stored, check, splice(statement, [replacing(subject, name)])]);
  });
}

/** `return err(x)` becomes `throw x`. */
export function throwInstead(project: Project, { node, payload }: UnexpectedFailure): Edit | undefined {
  const statement = outermost(node).parent;
  // An inferred return type would lose its failure, and the callers that read it would not compile.
  if (!ts.isReturnStatement(statement) || !enclosingFunction(node)?.type) return undefined;
  return draft(project, node, (own) => {
    own.replace(statement, `throw ${codeOf(payload)}${own.style.semicolon}`);
  });
}
