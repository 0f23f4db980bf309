import ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { referencesTo } from '../../../compiler/references.js';
import { isConstant, isOverloaded } from '../../../compiler/symbols.js';
import { decoratorsOn } from '../../../compiler/syntax/classes.js';
import { tagsOn } from '../../../compiler/syntax/comments.js';
import { namedDeclarationOf, type FunctionDeclarationNode } from '../../../compiler/syntax/functions.js';
import {
  isAsync,
  isFunctionLiteral,
  isFunctionNode,
  nameOf,
  type FunctionNode,
} from '../../../compiler/syntax/nodes.js';
import {
  awaitedType,
  isNever,
  isNullish,
  isPlatformType,
  isThenable,
  membersOf,
  returnTypeOf,
} from '../../../compiler/types.js';
import { isMember, isVisibleOutsideFile } from '../../../compiler/uses.js';
import { wrapperOf, type Wrapper } from '../../../flow/results/wrappers.js';
import { resultOf } from '../../../results/recognise.js';
import { mustThrowAt } from '../../../taxonomy/must-throw.js';
import { boundaryAt } from '../../../taxonomy/places.js';
import { isInTestFile } from '../../../taxonomy/specifiers.js';
import { idiomAt, idiomOfFunction } from '../../idioms/choose.js';
import { forInference, type Idiom } from '../../idioms/idiom.js';
import { infersFromContext } from '../../proof/catches/moved-types.js';
import { provenCallsOf, usesOfFamily } from '../../proof/signatures/callers.js';
import { typeDerivedFrom } from '../../proof/signatures/derived-types.js';
import { familyOf, type Family } from '../../proof/signatures/families.js';
import { checkRunsInPlace } from '../../proof/signatures/function-text.js';
import { provenUsesToJoin } from '../../proof/signatures/joins.js';
import { blaming, refuse, whereIs, type Reason } from '../../refusal.js';
import { isMockMember, mocksOf, NO_MOCKS, type Mocks } from '../../tests/mocks.js';
import { canImport } from '../../text/imports.js';
import { styleOf } from '../../text/style.js';
import { failureClassesOfWrapper } from '../failures.js';
import type { FailureClass } from '../plain/failure-class.js';
import { projectAt, type Scope } from '../scope.js';
import { spansFiles, type RewriteStep } from '../strategies.js';

/** How a function becomes a Result version and a wrapper. */
export interface Split {
  fn: FunctionNode;
  declaration: FunctionDeclarationNode;
  overloads: ts.SignatureDeclaration[];
  /** The name of the Result version. */
  name: string;
  /** How the wrapper calls the Result version: `tryGet`, `this.tryGet`, `notes.tryGet`. */
  callee: string;
  isExported: boolean;
}

/** What one step does to one function, with the calls that change because of it. */
export interface Unit {
  /** A `convert` that has `wrappers` joins them. */
  step: Extract<RewriteStep, 'convert' | 'split' | 'move' | 'extend'>;
  name: string;
  /** The signatures that change together: a function's overloads, or a method's interface and implementations. */
  signatures: [ts.SignatureDeclaration, ...ts.SignatureDeclaration[]];
  givesPromise: boolean;
  /** The calls that are rewritten. */
  calls: ts.CallExpression[];
  /** Other code to rewrite: a type that is derived from the function, or a use of a name that is removed. */
  uses: ts.Node[];
  /** What its mocks give, which has to be a Result too. */
  mocks?: Mocks['answers'];
  idiom: Idiom;
  failures: Set<FailureClass>;
  /** The wrappers whose calls go to their Result versions. */
  wrappers: Wrapper[];
  /** The failures that those Result versions return already. */
  earlierFailures: FailureClass[];
  split?: Split;
  /** For a `move`, the split in the same plan that makes its Result version. */
  follows?: Unit;
}

/** Whether a function has no declared return type, in its signature or, for JavaScript, in its JSDoc. */
export function hasInferredType(signature: ts.SignatureDeclaration): signature is FunctionNode {
  const isInComment = (): boolean =>
    ['type', 'returns', 'return'].some((tag) => tagsOn(signature, tag).some(({ text }) => text.startsWith('{')));
  return (
    isFunctionNode(signature) && !signature.type && !(styleOf(signature.getSourceFile()).isJavaScript && isInComment())
  );
}

function signatureIn(member: ts.NamedDeclaration): ts.SignatureDeclaration | undefined {
  if (ts.isFunctionLike(member)) return member;
  const { initializer, type } = member as ts.VariableLikeDeclaration & {
    initializer?: ts.Expression;
    type?: ts.TypeNode;
  };
  if (type) return !initializer && ts.isFunctionTypeNode(type) && ts.isPropertySignature(member) ? type : undefined;
  return initializer && isFunctionLiteral(initializer) ? initializer : undefined;
}

/** Refuses a signature whose return type cannot be replaced by a Result. */
export function checkSignature(project: Project, signature: ts.SignatureDeclaration, name: string): void {
  const returned = returnTypeOf(project, signature);
  if (ts.isAccessor(signature)) refuse({ id: 'accessor', name });
  if ((signature as ts.FunctionLikeDeclaration).asteriskToken) refuse({ id: 'generator', name });
  if (signature.type && ts.isTypePredicateNode(signature.type)) refuse({ id: 'type-predicate', name });
  if (ts.isFunctionExpression(signature) && signature.name && referencesTo(project, signature.name).length > 0)
    refuse({ id: 'two-names', name });
  if (!returned || isNever(returned)) refuse({ id: 'never-returns', name });
  // An inferred type predicate narrows for its callers as well.
  const resolved = project.checker.getSignatureFromDeclaration(signature);
  if (resolved && project.checker.getTypePredicateOfSignature(resolved)) refuse({ id: 'type-predicate', name });
  if (resultOf(project, returned)) refuse({ id: 'returns-result', name });
  const isPromise = membersOf(project, returned).length === 1 && isPlatformType(project, returned, 'Promise');
  if (!isPromise && isThenable(project, returned)) refuse({ id: 'mixed-promise', name });
}

function checkMayChangeInPlace(project: Project, signature: ts.SignatureDeclaration, name: string): void {
  const declaration = ts.isFunctionTypeNode(signature)
    ? (signature.parent as ts.NamedDeclaration)
    : namedDeclarationOf(signature);
  if (ts.isAccessor(signature)) refuse({ id: 'accessor', name });
  if (decoratorsOn(declaration).length > 0) refuse({ id: 'decorated', name });
  if (isOverloaded(project, declaration)) refuse({ id: 'overloaded', name });
  checkSignature(project, signature, name);
}

export function givesPromise(project: Project, signature: ts.SignatureDeclaration): boolean {
  const returned = isAsync(signature) ? undefined : returnTypeOf(project, signature);
  return isAsync(signature) || (returned !== undefined && isThenable(project, returned));
}

/** Refuses a call whose value cannot be read out of a Result. */
export function checkCall(project: Project, fn: ts.SignatureDeclaration, call: ts.CallExpression, name: string): void {
  if (ts.isOptionalChain(call)) refuse({ id: 'optional-call', name, place: whereIs(project, call) });
  if (infersFromContext(fn, call)) refuse({ id: 'contextual-call', name, place: whereIs(project, call) });
}

/** Adapts an idiom to some signatures. Under an inferred type, a plain object's flag has to keep its literal type. */
export function idiomFor(idiom: Idiom, signatures: Unit['signatures'], scope: Scope): Idiom {
  const file = signatures[0].getSourceFile();
  const isJavaScript = styleOf(file).isJavaScript && (!spansFiles(scope.strategy) || !canImport(file));
  return signatures.some(hasInferredType) ? forInference(idiom, isJavaScript) : idiom;
}

function familyOfFunction(project: Project, fn: FunctionNode, scope: Scope): Family {
  if (ts.isConstructorDeclaration(fn)) refuse('in-constructor');
  const declaration = namedDeclarationOf(fn);
  const name = nameOf(declaration.name) ?? (ts.isFunctionDeclaration(fn) ? 'default' : undefined);
  if (name === undefined || (declaration === fn && isFunctionLiteral(fn))) refuse('in-callback');
  if (ts.isVariableDeclaration(declaration) && !isConstant(declaration)) refuse({ id: 'reassignable', name });
  const isVisible = isVisibleOutsideFile(project, declaration);
  if (isVisible && scope.strategy.reach === 'local') refuse({ id: 'visible-outside-file', name });
  const own: Family = { name, members: [declaration] };
  // An ESLint fix or suggestion can edit only its own file.
  const elsewhere = spansFiles(scope.strategy)
    ? undefined
    : usesOfFamily(project, own).find((use) => use.getSourceFile() !== fn.getSourceFile());
  if (elsewhere) refuse({ id: 'used-in-other-file', name, place: whereIs(project, elsewhere) });
  const family = isMember(declaration) && isVisible ? familyOf(project, declaration, name) : own;
  if (family.members.length > 1 && !spansFiles(scope.strategy)) refuse({ id: 'shared-signature', name });
  return family;
}

/** Why a failure cannot leave a function as a value, whatever the function's signature. */
export function whyFailureStops(project: Project, fn: FunctionNode): Reason | undefined {
  const boundary = boundaryAt(project, fn.body);
  if (boundary?.mayThrow) return { id: 'reaches-boundary', boundary: boundary.description };
  const callback = mustThrowAt(project, fn.body);
  return callback === undefined ? undefined : { id: 'reaches-must-throw', callback };
}

/** The unit that changes a function's signature in place. Refuses if it cannot. */
export function unitOf(project: Project, fn: FunctionNode, scope: Scope): Unit {
  const whole = familyOfFunction(project, fn, scope);
  const [own, ...relatives] = whole.members;
  const replaced = relatives.filter((member) => isMockMember(project, member));
  const family: Family = { ...whole, members: [own, ...relatives.filter((member) => !replaced.includes(member))] };
  const { name, members } = family;
  const others = members.map(
    (member) => signatureIn(member) ?? refuse({ id: 'declared-type', name, place: whereIs(project, member) }),
  );
  const signatures: Unit['signatures'] = [fn, ...others.filter((signature) => signature !== fn)];
  for (const signature of signatures) {
    blaming(signature, () => {
      checkMayChangeInPlace(project, signature, name);
    });
    if (givesPromise(project, signature) !== givesPromise(project, fn)) refuse({ id: 'mixed-async', name }, signature);
    const stop = isFunctionNode(signature)
      ? whyFailureStops(projectAt(project, scope, signature), signature)
      : undefined;
    if (stop) refuse(stop, signature);
  }

  for (const signature of signatures) checkRunsInPlace(project, signature);
  const returned = returnTypeOf(project, fn);
  const givesValue = !!returned && !membersOf(project, awaitedType(project, returned)).some(isNullish);
  const mocks =
    spansFiles(scope.strategy) && !isInTestFile(project, fn)
      ? mocksOf(project, family, replaced, givesValue)
      : NO_MOCKS;
  const calls = provenCallsOf(project, scope, family, true, mocks.explained);
  for (const call of calls) checkCall(project, fn, call, name);
  const wrappers = signatures.filter(isFunctionNode).flatMap((each) => wrapperOf(project, each) ?? []);
  const uses = [
    ...usesOfFamily(project, family).flatMap((use) => typeDerivedFrom(project, use)?.changing ?? []),
    ...wrappers.flatMap((wrapper) => provenUsesToJoin(project, scope, family, wrapper)),
  ];
  for (const node of [...signatures, ...calls, ...uses, ...mocks.answers]) {
    const cause = scope.whyUnwritable?.(node.getSourceFile());
    if (cause) refuse({ id: 'unwritable-caller', place: whereIs(project, node), ...cause });
  }
  const [joinedIdiom, ...more] = wrappers.map(({ resultVersion, result }) =>
    idiomOfFunction(project, resultVersion, result),
  );
  if (more.some(({ id }) => id !== joinedIdiom?.id)) refuse('other-result');
  const idiom = joinedIdiom ?? idiomAt(projectAt(project, scope, fn), fn.body);
  return {
    step: 'convert',
    name,
    signatures,
    calls,
    uses,
    mocks: mocks.answers,
    givesPromise: givesPromise(project, fn),
    idiom: idiomFor(idiom, signatures, scope),
    failures: new Set(),
    wrappers,
    earlierFailures: wrappers.flatMap((wrapper) => failureClassesOfWrapper(project, wrapper)),
  };
}
