import ts from 'typescript';
import { cached, cachedInProject, type Project } from '../../compiler/project.js';
import { isWritten, ownFiles, referencesTo, spellingsIn, variableNamed } from '../../compiler/references.js';
import { constantValue } from '../../compiler/symbols.js';
import {
  callOn,
  callTaking,
  dottedName,
  isAssignment,
  isMemberAccess,
  isWrapper,
  nameOf,
  outermost,
  receiverOf,
  unwrap,
  unwrapAwaited,
} from '../../compiler/syntax/nodes.js';
import { enclosingFunction, someNode } from '../../compiler/syntax/traversal.js';
import { isAnyOrUnknown, isNullish, membersOf, typeOf } from '../../compiler/types.js';
import { isLogger } from '../../flow/catching/forwarding.js';
import { feasible } from '../../flow/paths/exits.js';
import { isTested, regionAround, walkPaths, walkPathsAfter, type PathVisitor } from '../../flow/paths/walk.js';
import { mayBeResult } from '../../flow/results/candidates.js';
import { isCurriedUnwrap, sideConstructedBy, unwrappedBy } from '../../results/operations.js';
import { resultAt, resultOf } from '../../results/recognise.js';
import { presenceAt, VALUE_KEYS } from '../../results/shapes.js';
import { sideTestOf } from '../../results/side-tests.js';

/** Taking a Result's value in a way that fails, or lies, if it is a failure. */
export interface UnsafeAccess {
  how: 'unwrap' | 'read' | 'non-null' | 'cast';
  subject: ts.Expression;
}

/** Whether a Result goes somewhere that may check it: into a call, as in `assertOk(r)` or `combine([a, b])`. */
function isHandedOver(node: ts.Node): boolean {
  const value = outermost(node);
  return (
    ts.isArrayLiteralExpression(value.parent) ||
    ts.isSwitchStatement(value.parent.parent) ||
    callTaking(value) !== undefined
  );
}

/** The nodes that run while nothing has shown that the Result called `path` is a success. */
function reachedUnchecked(
  project: Project,
  path: string,
  starts: readonly ts.Node[],
  region: ts.Node | undefined,
): Set<ts.Node> {
  const reached = new Set<ts.Node>();
  const provesSuccess = (condition: ts.Expression, truth: boolean): boolean => {
    const value = constantValue(project, condition);
    if (!value.getText().includes(path)) return false;
    const test = sideTestOf(project, value);
    if (!test) return value !== condition || ts.isCallExpression(value);
    return dottedName(test.subject) === path && (truth ? test.whenTrue : test.whenFalse) === 'success';
  };
  const visitor: PathVisitor<true> = feasible(project, {
    entersEveryCatch: true,
    after(node) {
      reached.add(node);
      if (isAssignment(node) && dottedName(node.left) === path) return undefined;
      if (!ts.isCallExpression(node) || isTested(node) || unwrappedBy(project, node) || isLogger(node.expression))
        return true;
      const mayAssert = /^(assert|expect|invariant|ensure|check|verify|guard|throwIf)/i.test(
        nameOf(node.expression) ?? '',
      );
      const mentions = (child: ts.Node): boolean =>
        ts.isExpression(child) && dottedName(child) === path && (mayAssert || isHandedOver(child));
      return (mayAssert ? [node] : node.arguments).some((part) => someNode(part, mentions)) ? undefined : true;
    },
    assume: (condition, truth) => (provesSuccess(condition, truth) ? undefined : true),
    choose: (statement) => (dottedName(statement.expression)?.startsWith(`${path}.`) ? undefined : true),
  });
  if (region) walkPaths(region, true, visitor);
  for (const start of starts) walkPathsAfter(start, true, visitor);
  return reached;
}

const walksIn = cachedInProject<ts.Node, Map<ts.Node | string, Set<ts.Node>>>(() => new Map());

/** Whether a variable stands for one of a list whose members were checked together. */
function comesFromCheckedList(project: Project, variable: ts.Identifier): boolean {
  const declaration = variable.parent;
  const loop = declaration.parent.parent;
  const taker = ts.isParameter(declaration) ? callTaking(declaration.parent)?.call : undefined;
  const list = ts.isForOfStatement(loop) ? loop.expression : taker && receiverOf(taker);
  if (!list) return false;
  const named = variableNamed(project, unwrap(list));
  const isSifted = /\b(filter|partition)\(/.test(constantValue(project, list).getText());
  return isSifted || (named !== undefined && referencesTo(project, named).some((use) => use.pos < list.pos));
}

function isUnchecked(project: Project, subject: ts.Expression, at: ts.Node): boolean {
  const value = unwrapAwaited(subject);
  if (
    ts.isCallExpression(constantValue(project, value)) &&
    sideConstructedBy(project, constantValue(project, value) as ts.CallExpression) === 'success'
  ) {
    return false;
  }
  const path = dottedName(value);
  if (path === undefined || path === 'this') return ts.isCallExpression(value);
  const variable = variableNamed(project, value);
  if (variable && comesFromCheckedList(project, variable)) return false;

  const [region, owner] = [regionAround(at), enclosingFunction(at)];
  const isLocal = variable !== undefined && enclosingFunction(variable) === owner;
  const declaration =
    isLocal && ts.findAncestor(variable, (node) => ts.isVariableDeclaration(node) || ts.isParameter(node));
  const walks = walksIn(project, region);
  let reached = walks.get(variable ?? path);
  if (!reached) {
    const writes = (variable ? referencesTo(project, variable) : []).filter(
      (use) => isWritten(use) && enclosingFunction(use) === owner,
    );
    const isDeclaredHere =
      declaration && ts.isVariableDeclaration(declaration) && declaration.initializer !== undefined;
    const starts = [...(isDeclaredHere ? [declaration] : []), ...writes.map((write) => write.parent)];
    walks.set(
      variable ?? path,
      (reached = reachedUnchecked(project, path, starts, isDeclaredHere ? undefined : region)),
    );
  }
  if (!reached.has(at)) return false;
  // A field may have been checked by the caller; a closure's variable, before the closure was made.
  if (!variable) return !path.startsWith('this.') && (!owner || !enclosingFunction(owner));
  return isLocal || !owner || isUnchecked(project, subject, owner);
}

const FLAG_NAMES = ['isSuccess', 'isFailure', 'isOk', 'isErr', 'isError', 'succeeded', 'failed', 'ok', 'success'];

const declaresFlag = cached((file: ts.SourceFile): boolean =>
  FLAG_NAMES.some((flag) =>
    spellingsIn(file)
      .get(flag)
      ?.some(
        ({ parent }) =>
          /^is(Success|Failure)$/.test(flag) ||
          (ts.isClassLike(parent.parent) && !isNarrowing(parent)) ||
          (ts.isParameter(parent) && !!parent.modifiers),
      ),
  ),
);

function isNarrowing(member: ts.Node): boolean {
  return ts.isMethodDeclaration(member) && member.type !== undefined && ts.isTypePredicateNode(member.type);
}

/** `.value` is everywhere, and matters only for a class with a flag: most projects have none, and need no types here. */
const mayHaveFlagClass = cached((project: Project): boolean => ownFiles(project).some(declaresFlag));

function accessOfMember(
  project: Project,
  access: ts.PropertyAccessExpression | ts.ElementAccessExpression,
): UnsafeAccess | undefined {
  const key = nameOf(access) ?? '';
  if (!VALUE_KEYS.includes(key) || isWritten(access)) return undefined;
  const { parent } = access;
  const isCast = ts.isAsExpression(parent) || ts.isTypeAssertionExpression(parent);
  const isForced = ts.isNonNullExpression(parent) || isCast;
  const subject = unwrap(access.expression);
  const isRecast = isWrapper(access.expression) && someCast(access.expression);
  if (!isForced && !isRecast && key !== 'output' && !mayHaveFlagClass(project)) return undefined;
  const result = mayBeResult(project, subject) ? resultAt(project, subject) : undefined;
  if (!result?.canFail || result.valueKey !== key || result.form !== 'settled') return undefined;
  if (isRecast) return resultAt(project, access.expression)?.canFail ? undefined : { how: 'cast', subject };
  const hidesAbsence =
    isForced && !membersOf(project, typeOf(project, parent)).some((type) => isNullish(type) || isAnyOrUnknown(type));
  if (result.failures.every((member) => presenceAt(project, member, key) !== 'absent')) {
    const isNullable = membersOf(project, typeOf(project, access)).some(isNullish);
    return isNullable && !hidesAbsence ? undefined : { how: 'read', subject };
  }
  return hidesAbsence ? { how: isCast ? 'cast' : 'non-null', subject } : undefined;
}

function someCast(wrapped: ts.Expression): boolean {
  for (let node = wrapped; isWrapper(node); node = node.expression) {
    if (ts.isAsExpression(node) || ts.isTypeAssertionExpression(node)) return true;
  }
  return false;
}

function accessOfCall(project: Project, call: ts.CallExpression): UnsafeAccess | undefined {
  const last = nameOf(call.expression) === 'pipe' ? call.arguments.at(-1) : undefined;
  if (last && isCurriedUnwrap(project, last)) {
    const subject =
      call.arguments.length === 2 ? call.arguments[0] : call.arguments.length === 1 ? receiverOf(call) : call;
    return subject && { how: 'unwrap', subject };
  }
  const subject = unwrappedBy(project, call);
  return subject && resultAt(project, subject)?.canFail ? { how: 'unwrap', subject } : undefined;
}

/** `const found = load(id) as Ok<User>`. A cast whose value is read at once is found at the read. */
function accessOfCast(project: Project, cast: ts.AsExpression | ts.TypeAssertion): UnsafeAccess | undefined {
  const name = ts.isTypeReferenceNode(cast.type) ? (nameOf(cast.type.typeName) ?? '') : '';
  if (!/(Ok|Success|Right)(Impl|Result)?$/.test(name) || isMemberAccess(outermost(cast).parent)) return undefined;
  const subject = unwrap(cast.expression);
  const target = resultOf(project, typeOf(project, cast));
  return target && !target.canFail && resultAt(project, subject)?.canFail ? { how: 'cast', subject } : undefined;
}

/** How a node takes a Result's value with no check before it, if it does. */
export const unsafeAccessAt = cachedInProject((project: Project, node: ts.Node): UnsafeAccess | undefined => {
  let access: UnsafeAccess | undefined;
  if (isMemberAccess(node)) access = callOn(node) ? undefined : accessOfMember(project, node);
  else if (ts.isCallExpression(node)) access = accessOfCall(project, node);
  else if (ts.isAsExpression(node) || ts.isTypeAssertionExpression(node)) access = accessOfCast(project, node);
  return access && isUnchecked(project, access.subject, node) ? access : undefined;
});
