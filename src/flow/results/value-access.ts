import ts from 'typescript';
import { ownFiles } from '../../compiler/files/own-files.js';
import { cached, type Project } from '../../compiler/project.js';
import { isWritten, nameIndexOf } from '../../compiler/references.js';
import { callOn, receiverOf } from '../../compiler/syntax/calls.js';
import {
  isMemberAccess,
  isWrapper,
  nameOf,
  outermost,
  unwrap,
  type MemberAccess,
} from '../../compiler/syntax/nodes.js';
import { isAnyOrUnknown, isNullish, membersOf, typeOf } from '../../compiler/types.js';
import { isCurriedUnwrap, rethrowsFailure, unwrappedBy } from '../../results/operations.js';
import { resultAt, resultOf } from '../../results/recognise.js';
import { presenceAt } from '../../results/shapes.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { FLAG_NAMES, VALUE_KEYS } from '../../taxonomy/guesses/result-shapes.js';
import { mayBeResult } from './candidates.js';

/** An access to a Result's value that throws, or has the wrong type, if the Result is a failure. */
export interface ValueAccess {
  how: 'unwrap' | 'read' | 'non-null' | 'cast';
  subject: ts.Expression;
}

const declaresFlag = cached((file: ts.SourceFile): boolean =>
  FLAG_NAMES.some((flag) =>
    nameIndexOf(file)
      .get(flag)
      ?.some(
        ({ parent }) =>
          guesses.flagOfClass.matches(flag) ||
          (ts.isClassLike(parent.parent) && !isNarrowing(parent)) ||
          (ts.isParameter(parent) && !!parent.modifiers),
      ),
  ),
);

function isNarrowing(member: ts.Node): boolean {
  return ts.isMethodDeclaration(member) && member.type !== undefined && ts.isTypePredicateNode(member.type);
}

/** `.value` is common, and unsafe only on a Result class with a flag. Most projects have none, so skip type queries. */
const mayHaveFlagClass = cached((project: Project): boolean => ownFiles(project).some(declaresFlag));

function accessOfMember(project: Project, access: MemberAccess): ValueAccess | undefined {
  const key = nameOf(access) ?? '';
  if (!VALUE_KEYS.includes(key) || isWritten(access)) return undefined;
  const { parent } = access;
  const isCast = ts.isAssertionExpression(parent);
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
    if (ts.isAssertionExpression(node)) return true;
  }
  return false;
}

function accessOfCall(project: Project, call: ts.CallExpression): ValueAccess | undefined {
  const last = nameOf(call.expression) === 'pipe' ? call.arguments.at(-1) : undefined;
  if (rethrowsFailure(project, last && ts.isCallExpression(last) ? last.expression : (last ?? call.expression)))
    return undefined;
  if (last && isCurriedUnwrap(project, last)) {
    const subject =
      call.arguments.length === 2 ? call.arguments[0] : call.arguments.length === 1 ? receiverOf(call) : call;
    return subject && { how: 'unwrap', subject };
  }
  const subject = unwrappedBy(project, call);
  return subject && resultAt(project, subject)?.canFail ? { how: 'unwrap', subject } : undefined;
}

/** `const found = load(id) as Ok<User>`. A cast whose value is read at once is found at the read. */
function accessOfCast(project: Project, cast: ts.AssertionExpression): ValueAccess | undefined {
  const name = ts.isTypeReferenceNode(cast.type) ? (nameOf(cast.type.typeName) ?? '') : '';
  if (!guesses.successType.matches(name) || isMemberAccess(outermost(cast).parent)) return undefined;
  const subject = unwrap(cast.expression);
  const target = resultOf(project, typeOf(project, cast));
  return target && !target.canFail && resultAt(project, subject)?.canFail ? { how: 'cast', subject } : undefined;
}

/** How a node reads a Result's value while assuming success, if it does. */
export function valueAccessAt(project: Project, node: ts.Node): ValueAccess | undefined {
  if (isMemberAccess(node)) return callOn(node) ? undefined : accessOfMember(project, node);
  if (ts.isCallExpression(node)) return accessOfCall(project, node);
  return ts.isAssertionExpression(node) ? accessOfCast(project, node) : undefined;
}
