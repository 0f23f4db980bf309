import ts from 'typescript';
import { declarationsAt, overrideOf, propertyUsesNamed } from '../../../compiler/members.js';
import type { Project } from '../../../compiler/project.js';
import { symbolOf } from '../../../compiler/symbols.js';
import { callOn } from '../../../compiler/syntax/calls.js';
import { functionName, namedDeclarationOf } from '../../../compiler/syntax/functions.js';
import { isFunctionLiteral, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { isNever, lineageOf, typeOf } from '../../../compiler/types.js';
import { isMember, isPrivateMember, isVisibleOutsideFile } from '../../../compiler/uses.js';
import { existingCheckOf } from '../../../flow/results/existing-checks.js';
import { wrapperOfResultVersion } from '../../../flow/results/wrappers.js';
import type { ResultType } from '../../../results/recognise.js';
import { idiomOfFunction } from '../../idioms/choose.js';
import { hasOwnInstanceTest } from '../../proof/catches/error-identity.js';
import { checkExternalCallers, provenCallsOf, usesOfFamily } from '../../proof/signatures/callers.js';
import { typeDerivedFrom } from '../../proof/signatures/derived-types.js';
import { familyOf, type Family } from '../../proof/signatures/families.js';
import { checkRunsInPlace } from '../../proof/signatures/function-text.js';
import { refuse, whereIs } from '../../refusal.js';
import { admits, failureClassesReturnedBy } from '../failures.js';
import type { FailureClass } from '../plain/failure-class.js';
import type { Scope } from '../scope.js';
import { hasInferredType, idiomFor, type Unit } from './units.js';

/** Whether the type parameter for an argument has a constraint other than `Error`. */
function hasConstraint(project: Project, reference: ts.TypeReferenceNode, argument: ts.TypeNode): boolean {
  const declaration = symbolOf(project, reference.typeName)?.declarations?.find(
    (node) => ts.isTypeAliasDeclaration(node) || ts.isClassLike(node) || ts.isInterfaceDeclaration(node),
  );
  const constraint = declaration?.typeParameters?.[reference.typeArguments?.indexOf(argument) ?? 0]?.constraint;
  return constraint !== undefined && constraint.getText() !== 'Error';
}

/** The failure type argument of a function's declared Result, if another class can be added to it. */
export function failureTypeArgumentOf(project: Project, fn: FunctionNode, result: ResultType): ts.TypeNode | undefined {
  const { type } = fn;
  const reference = type && result.form === 'promise' && ts.isTypeReferenceNode(type) ? type.typeArguments?.[0] : type;
  if (!reference || !ts.isTypeReferenceNode(reference) || reference.typeArguments?.length !== 2) return undefined;
  const isFailureType = (node: ts.TypeNode): boolean => {
    const argument = typeOf(project, node);
    return result.canFail ? result.errorTypes.includes(argument) : isNever(argument);
  };
  const [only, ...others] = reference.typeArguments.filter(isFailureType);
  return only && others.length === 0 && !hasConstraint(project, reference, only) ? only : undefined;
}

/** The failures that a Result's type does not admit. */
export function notAdmittedBy<Failure extends Pick<FailureClass, 'type' | 'symbol' | 'plain'>>(
  project: Project,
  result: ResultType,
  failures: Iterable<Failure>,
): Failure[] {
  return [...failures].filter((failure) => !result.errorTypes.some((type) => admits(project, type, failure)));
}

/**
 * The calls of a Result version. Its name is new, so a library that is given its object or module cannot call it:
 * only code that mentions the name can.
 */
function callsOfResultVersion(project: Project, scope: Scope, family: Family): ts.CallExpression[] {
  const { name, members } = family;
  const [declaration] = members;
  const calls = usesOfFamily(project, family).map(
    (use) => callOn(use) ?? refuse({ id: 'used-as-value', name, place: whereIs(project, use) }),
  );
  const mayBeOurs = (use: ts.BindingElement | ts.PropertyAccessExpression | ts.ElementAccessExpression): boolean => {
    const declarations = declarationsAt(project, use);
    return declarations.length === 0 || (!declarations.includes(declaration) && declarations.some(ts.isTypeElement));
  };
  const hidden = propertyUsesNamed(project, name).find(mayBeOurs) ?? overrideOf(project, declaration);
  if (hidden) refuse({ id: 'untyped-call', name, place: whereIs(project, hidden) });
  checkExternalCallers(
    project,
    scope,
    family,
    declaration,
    !isMember(declaration) && isVisibleOutsideFile(project, declaration) ? [declaration] : [],
  );
  return calls;
}

/** The unit that adds failure classes to a function's Result. Refuses unless every call site is known. */
export function extensionUnitOf(project: Project, fn: FunctionNode, result: ResultType, scope: Scope): Unit {
  const declaration = namedDeclarationOf(fn);
  const name = functionName(fn);
  if (name === undefined || (declaration === fn && isFunctionLiteral(fn))) refuse('in-callback');
  if (fn.asteriskToken ?? ts.isAccessor(fn)) refuse({ id: fn.asteriskToken ? 'generator' : 'accessor', name });
  const own: Family = { name, members: [declaration] };
  const isResultVersion = wrapperOfResultVersion(project, fn) !== undefined;
  const isShared =
    !isResultVersion &&
    isMember(declaration) &&
    !isPrivateMember(declaration) &&
    familyOf(project, declaration, name).members.length > 1;
  if (isShared) refuse({ id: 'shared-signature', name });
  const calls = isResultVersion ? callsOfResultVersion(project, scope, own) : provenCallsOf(project, scope, own, false);
  const derived = usesOfFamily(project, own).find((use) => typeDerivedFrom(project, use)?.changing);
  if (derived) refuse({ id: 'used-as-value', name, place: whereIs(project, derived) });
  const unchecked = calls.find((call) => !existingCheckOf(project, call));
  if (unchecked) refuse({ id: 'caller-needs-new-check', name, place: whereIs(project, unchecked) });
  checkRunsInPlace(project, fn.body);
  return {
    step: 'extend',
    name,
    signatures: [fn],
    givesPromise: result.form !== 'settled',
    calls,
    uses: [],
    idiom: idiomFor(idiomOfFunction(project, fn, result), [fn], scope),
    failures: new Set(),
    wrappers: [],
    earlierFailures: [],
  };
}

/** Refuses failures that a function's Result does not admit, unless its type is inferred or can be widened. */
export function checkTypeCanGrow(
  project: Project,
  fn: FunctionNode,
  result: ResultType,
  failures: readonly FailureClass[],
): void {
  const [missing] = notAdmittedBy(project, result, failures);
  if (missing && !hasInferredType(fn) && !failureTypeArgumentOf(project, fn, result))
    refuse({ id: 'result-does-not-admit', name: missing.error.name });
}

/** Whether `instanceof` can distinguish some new failures from all those that a function returns already. */
export function canTellApart(
  project: Project,
  fn: FunctionNode,
  result: ResultType,
  added: Iterable<FailureClass>,
): boolean {
  const earlier = failureClassesReturnedBy(project, fn, result);
  const mayBeInstance = (old: FailureClass, { symbol }: FailureClass): boolean =>
    !old.isClassKnown ||
    lineageOf(project, old.symbol).includes(symbol) ||
    (!old.error.isExact && lineageOf(project, symbol).includes(old.symbol));
  return [...added].every(
    (failure) =>
      failure.isClassKnown &&
      (failure.symbol.flags & ts.SymbolFlags.Value) !== 0 &&
      !hasOwnInstanceTest(project, failure.symbol) &&
      !earlier.some((old) => mayBeInstance(old, failure)),
  );
}
