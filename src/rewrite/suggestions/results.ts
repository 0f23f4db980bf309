import ts from 'typescript';
import { isPlatformCode } from '../../compiler/files/packages.js';
import type { Project } from '../../compiler/project.js';
import { isVariableReference, isWritten, referencesTo, variableNamed } from '../../compiler/references.js';
import { declarationOf } from '../../compiler/symbols.js';
import { callOn, isInvocation } from '../../compiler/syntax/calls.js';
import { isTested } from '../../compiler/syntax/control.js';
import {
  dottedName,
  isAsync,
  isMemberAccess,
  nameOf,
  outermost,
  propertyValue,
  unwrap,
  withAwait,
  type FunctionNode,
} from '../../compiler/syntax/nodes.js';
import { hasOperator, isShortCircuit } from '../../compiler/syntax/operators.js';
import { contains, enclosingFunction, someNode } from '../../compiler/syntax/traversal.js';
import {
  awaitedType,
  isNullish,
  membersOf,
  presentMembersOf,
  propertyType,
  returnTypeOf,
  typeOf,
} from '../../compiler/types.js';
import type { UnexpectedFailure } from '../../faults/results/unexpected-failures.js';
import { resultAt, resultReturnedBy, type ResultType } from '../../results/recognise.js';
import { idiomOfResult } from '../idioms/choose.js';
import { isStable, isStableMethod } from '../proof/stability.js';
import { decline } from '../refusal.js';
import { braces, codeOf, ifStatement, replacing, splice, tight, type Code, type Replacement } from '../text/code.js';
import type { Edit } from '../text/edits.js';
import { resultNamesFor } from '../text/result-names.js';
import { draft, type Draft } from './draft.js';
import { causeArgumentAt, checkIsThrowable, checkMayLeave } from './jumps.js';
import { isAskedAbout } from './leftovers.js';

/** The statement that makes a function that returns a Result fail with an error. */
export function returnFailure(own: Draft, fn: FunctionNode, error: Code): Code {
  const result = resultReturnedBy(own.project, fn);
  if (!result || fn.asteriskToken || (result.form !== 'settled' && !isAsync(fn)))
    decline('the function returns no Result');
  return `return ${own.idiom(idiomOfResult(own.project, result, fn.getSourceFile())).err(error)}${own.style.semicolon}`;
}

/** The code that tests the Result in a variable, and the code that reads its error. */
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
  checkMayLeave(at);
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
    own.replaceWithDeclaration(statement, [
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

/** Whether nothing depends on an expression's value, so that another may take its place. */
function isUnused(node: ts.Node): boolean {
  const value = outermost(node);
  const { parent } = value;
  if (ts.isExpressionStatement(parent)) return true;
  if (ts.isConditionalExpression(parent)) return parent.condition !== value && isUnused(parent);
  if (isShortCircuit(parent)) return parent.right === value && isUnused(parent);
  return (
    ts.isBinaryExpression(parent) &&
    hasOperator(parent, ts.SyntaxKind.CommaToken) &&
    (parent.left === value || isUnused(parent))
  );
}

/** Whether a `(` at the start of a statement would call what the line before it ends with. */
function wouldContinue(node: ts.Node): boolean {
  const statement = ts.findAncestor(node, ts.isStatement);
  const siblings: readonly ts.Node[] = (statement?.parent as Partial<ts.Block> | undefined)?.statements ?? [];
  const token = statement?.getStart() === node.getStart() && siblings[siblings.indexOf(statement) - 1]?.getLastToken();
  if (!token || token.kind === ts.SyntaxKind.SemicolonToken) return false;
  return !ts.isBlock(token.parent) || ts.isExpression(token.parent.parent);
}

/** typescript-eslint allows `void` only on a call that gives a value, so an awaited Result is given a fallback. */
export function discardDropped(project: Project, call: ts.CallExpression): { edit: Edit; means: string } | undefined {
  const value = withAwait(call) as ts.Expression;
  const types = presentMembersOf(project, typeOf(project, value));
  const isAwaited = value !== call;
  const canDiscard = isAwaited
    ? types.every((type) => type.getProperty('unwrapOr'))
    : types.some(({ flags }) => !(flags & ts.TypeFlags.Void));
  if (!isUnused(value) || !canDiscard) return undefined;
  const edit = draft(project, call, (own) => {
    const whole = outermost(value) as ts.Expression;
    if (isAwaited) own.replace(value, `${wouldContinue(value) ? ';' : ''}(${codeOf(value)}).unwrapOr(undefined)`);
    else own.replace(whole, `void ${whole === call ? codeOf(call) : tight(codeOf(whole), whole)}`);
    // `void` accepts any value, and a call that returns a Result is not an assertion and does not return `never`.
    own.isProved = !isAwaited && ts.isExpressionStatement(call.parent);
  });
  return edit && { edit, means: isAwaited ? 'unwrapOr' : 'void' };
}

/** Whether an expression can be hoisted above its statement without changing the values read before it. */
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

/** The `!` or the cast on a Result, or on its value, that is redundant once the Result is known to be a success. */
function redundantAssertionOn(project: Project, use: ts.Node, { failures, valueKey }: ResultType): ts.Node | undefined {
  const [success, ...others] = membersOf(project, typeOf(project, use)).filter((type) => !failures.includes(type));
  if (!success || others.length > 0 || valueKey === undefined) return undefined;
  const isRead = isMemberAccess(use.parent) && nameOf(use.parent) === valueKey;
  const known = isRead ? propertyType(project, success, valueKey) : success;
  const { parent } = isRead ? use.parent : use;
  const isAssertion = ts.isNonNullExpression(parent) || ts.isAssertionExpression(parent);
  return isAssertion && typeOf(project, parent) === known ? parent : undefined;
}

/** Replaces a use of a Result with `name`, and drops an assertion that the new check makes redundant. */
function checkedUse(project: Project, use: ts.Node, result: ResultType, name: Code): Replacement {
  const assertion = redundantAssertionOn(project, use, result);
  if (!assertion) return replacing(use, name);
  const code = use.parent === assertion ? name : splice(use.parent, [replacing(use, name)]);
  return replacing(ts.isParenthesizedExpression(assertion.parent) ? assertion.parent : assertion, code);
}

/** Adds a check before a read of a Result's value. It returns the failure, or nothing in a `void` function. */
export function guardAccess(project: Project, subject: ts.Expression): Edit | undefined {
  return draft(project, subject, (own) => {
    const isConditional = (node: ts.Node): boolean =>
      isTested(node) || ts.isConditionalExpression(node) || ts.isBinaryExpression(node) || ts.isFunctionLike(node);
    const statement = ts.findAncestor(subject.parent, (node) => (isConditional(node) ? 'quit' : ts.isStatement(node)));
    const fn = enclosingFunction(subject);
    const result = resultAt(project, subject);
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
    checkMayLeave(statement);
    if (!known) {
      const rest = splice(statement, [checkedUse(project, subject, result, name)]);
      own.replaceWithDeclaration(statement, [`const ${name} = ${codeOf(subject)}${own.style.semicolon}`, check, rest]);
      return;
    }
    const variable = variableNamed(project, unwrap(subject));
    const references = variable ? referencesTo(project, variable) : [];
    const later = references.filter((use) => use.pos >= statement.pos && contains(statement.parent, use));
    const narrowed = later.some(isWritten) ? [] : later.filter((use) => enclosingFunction(use) === fn);
    // A later test of the flag or of the failure would be constant.
    const isDecided = ({ parent }: ts.Node): boolean =>
      isMemberAccess(parent) && nameOf(parent) !== result.valueKey && !callOn(parent) && isAskedAbout(parent);
    if (narrowed.some(isDecided)) decline('a later test of the Result would be dead code');
    const uses = narrowed
      .filter((use) => redundantAssertionOn(project, use, result))
      .map((use) => checkedUse(project, use, result, name));
    const inside = uses.filter(({ end }) => end <= statement.end);
    own.replaceStatement(statement, [check, splice(statement, inside)]);
    for (const use of uses.slice(inside.length)) own.replaceRange(use);
  });
}

/** The code for an error, with a `cause` added if it is a built-in error that is created in a catch clause. */
function withCause(project: Project, error: ts.Expression): Code {
  const declaration = isInvocation(error) ? declarationOf(project, error.expression) : undefined;
  if (!isInvocation(error) || !declaration || !isPlatformCode(project, declaration)) return codeOf(error);
  const [message, options] = error.arguments ?? [];
  const cause = propertyValue(options, 'cause') ? '' : causeArgumentAt(error);
  if (cause === '') return codeOf(error);
  if (!message || options) decline('there is no plain place for its cause');
  return splice(error, [{ start: message.end, end: message.end, code: cause }]);
}

/** `return err(x)` becomes `throw x`. */
export function throwInstead(project: Project, { node, payload }: UnexpectedFailure): Edit | undefined {
  const statement = outermost(node).parent;
  // An inferred return type would lose its failure, and the callers that read it would not compile.
  if (!ts.isReturnStatement(statement) || !enclosingFunction(node)?.type) return undefined;
  return draft(project, node, (own) => {
    checkIsThrowable(project, payload);
    own.replace(statement, `throw ${withCause(project, payload)}${own.style.semicolon}`);
  });
}

/** `result.isOk` becomes `result.isOk()`. */
export function callMethod(project: Project, name: ts.Node): Edit | undefined {
  return draft(project, name, (own) => {
    own.insert(name.end, '()');
  });
}
