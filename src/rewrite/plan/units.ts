import ts from 'typescript';
import { decoratorsOn } from '../../compiler/members.js';
import type { Project } from '../../compiler/project.js';
import { referencesTo } from '../../compiler/references.js';
import { isConstant, isOverloaded } from '../../compiler/symbols.js';
import { tagsOn } from '../../compiler/syntax/comments.js';
import { holderOf } from '../../compiler/syntax/functions.js';
import { isAsync, isFunctionLiteral, isFunctionNode, nameOf, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { isNever, isPlatformType, isThenable, membersOf, returnTypeOf, typeOf } from '../../compiler/types.js';
import { isMember, isVisibleOutsideFile } from '../../compiler/uses.js';
import { resultOf } from '../../results/recognise.js';
import { mustThrowAt } from '../../taxonomy/must-throw.js';
import { boundaryAt } from '../../taxonomy/places.js';
import { idiomAt } from '../idioms/choose.js';
import { forInference, type Idiom } from '../idioms/idiom.js';
import { provenCallsOf, usesOfFamily } from '../proof/callers.js';
import { familyOf, type Family } from '../proof/families.js';
import { checkRunsInPlace } from '../proof/function-text.js';
import { infersFromContext } from '../proof/moved-types.js';
import { blaming, refuse, whereIs, type Reason } from '../refusal.js';
import { canImport } from '../text/imports.js';
import { styleOf } from '../text/style.js';
import type { FailureClass } from './failures.js';
import { projectAt, type Scope } from './scope.js';
import { spansFiles } from './strategies.js';

/** Signatures that change together: a function, or a method with its interface and the other implementations. */
export interface Unit {
  name: string;
  signatures: [ts.SignatureDeclaration, ...ts.SignatureDeclaration[]];
  givesPromise: boolean;
  /** The calls that are rewritten. */
  calls: ts.CallExpression[];
  idiom: Idiom;
  failures: Set<FailureClass>;
}

/** Whether a function says nothing of what it returns, in its signature or, for JavaScript, in its comment. */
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

function checkSignature(project: Project, signature: ts.SignatureDeclaration, name: string): void {
  const holder = ts.isFunctionTypeNode(signature) ? (signature.parent as ts.NamedDeclaration) : holderOf(signature);
  const returned = returnTypeOf(project, signature);
  if (ts.isAccessor(signature)) refuse({ id: 'accessor', name });
  if ((signature as ts.FunctionLikeDeclaration).asteriskToken) refuse({ id: 'generator', name });
  if (decoratorsOn(holder).length > 0) refuse({ id: 'decorated', name });
  if (isOverloaded(project, holder)) refuse({ id: 'overloaded', name });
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

function familyOfFunction(project: Project, fn: FunctionNode, scope: Scope): Family {
  if (ts.isConstructorDeclaration(fn)) refuse('in-constructor');
  const holder = holderOf(fn);
  const name = nameOf(holder.name) ?? (ts.isFunctionDeclaration(fn) ? 'default' : undefined);
  if (name === undefined || (holder === fn && isFunctionLiteral(fn))) refuse('in-callback');
  if (ts.isVariableDeclaration(holder) && !isConstant(holder)) refuse({ id: 'reassignable', name });
  const isVisible = isVisibleOutsideFile(project, holder);
  if (isVisible && scope.strategy.reach === 'local') refuse({ id: 'visible-outside-file', name });
  const own: Family = { name, members: [holder] };
  // An edit in the editor ends at the edge of its file.
  const elsewhere = spansFiles(scope.strategy)
    ? undefined
    : usesOfFamily(project, own).find((use) => use.getSourceFile() !== fn.getSourceFile());
  if (elsewhere) refuse({ id: 'used-in-other-file', name, place: whereIs(project, elsewhere) });
  const family = isMember(holder) && isVisible ? familyOf(project, holder, name) : own;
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

/** The unit that a function belongs to. Refuses if its signature cannot change. */
export function unitOf(project: Project, fn: FunctionNode, scope: Scope): Unit {
  const family = familyOfFunction(project, fn, scope);
  const { name, members } = family;
  const others = members.map(
    (member) => signatureIn(member) ?? refuse({ id: 'declared-type', name, place: whereIs(project, member) }),
  );
  const signatures: Unit['signatures'] = [fn, ...others.filter((signature) => signature !== fn)];
  const givesPromise = (signature: ts.SignatureDeclaration): boolean =>
    isAsync(signature) || isThenable(project, returnTypeOf(project, signature) ?? typeOf(project, fn));
  for (const signature of signatures) {
    blaming(signature, () => {
      checkSignature(project, signature, name);
    });
    if (givesPromise(signature) !== givesPromise(fn)) refuse({ id: 'mixed-async', name }, signature);
    const stop = isFunctionNode(signature)
      ? whyFailureStops(projectAt(project, scope, signature), signature)
      : undefined;
    if (stop) refuse(stop, signature);
  }

  for (const signature of signatures) checkRunsInPlace(project, signature);
  const calls = provenCallsOf(project, scope, family, true);
  for (const call of calls) {
    if (ts.isOptionalChain(call)) refuse({ id: 'optional-call', name, place: whereIs(project, call) });
    if (infersFromContext(fn, call)) refuse({ id: 'contextual-call', name, place: whereIs(project, call) });
  }
  const unwritable = [...signatures, ...calls].find((node) => scope.isWritable?.(node.getSourceFile()) === false);
  if (unwritable) refuse({ id: 'unwritable-caller', place: whereIs(project, unwritable) });
  const idiom = idiomAt(projectAt(project, scope, fn), fn.body);
  const isJavaScript =
    styleOf(fn.getSourceFile()).isJavaScript && (!spansFiles(scope.strategy) || !canImport(fn.getSourceFile()));
  return {
    name,
    signatures,
    calls,
    givesPromise: givesPromise(fn),
    idiom: signatures.some(hasInferredType) ? forInference(idiom, isJavaScript) : idiom,
    failures: new Set(),
  };
}
