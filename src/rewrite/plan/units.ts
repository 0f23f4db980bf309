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
import { blaming, refuse, whereIs } from '../refusal.js';
import { canImport } from '../text/imports.js';
import { styleOf } from '../text/style.js';
import type { FailureClass } from './failures.js';
import { projectAt, type Scope } from './scope.js';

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
  if (ts.isAccessor(signature)) refuse(`\`${name}\` is an accessor`);
  if ((signature as ts.FunctionLikeDeclaration).asteriskToken) refuse(`\`${name}\` is a generator`);
  if (decoratorsOn(holder).length > 0) refuse(`\`${name}\` is decorated`);
  if (isOverloaded(project, holder)) refuse(`\`${name}\` is overloaded`);
  if (signature.type && ts.isTypePredicateNode(signature.type)) refuse(`\`${name}\` narrows the type of its argument`);
  if (ts.isFunctionExpression(signature) && signature.name && referencesTo(project, signature.name).length > 0)
    refuse(`\`${name}\` has two names`);
  if (!returned || isNever(returned)) refuse(`\`${name}\` never returns`);
  // An inferred type predicate narrows for its callers as well.
  const resolved = project.checker.getSignatureFromDeclaration(signature);
  if (resolved && project.checker.getTypePredicateOfSignature(resolved))
    refuse(`\`${name}\` narrows the type of its argument`);
  if (resultOf(project, returned)) refuse(`\`${name}\` already returns a Result`);
  const isPromise = membersOf(project, returned).length === 1 && isPlatformType(project, returned, 'Promise');
  if (!isPromise && isThenable(project, returned)) refuse(`\`${name}\` does not always return a plain promise`);
}

function familyOfFunction(project: Project, fn: FunctionNode, scope: Scope): Family {
  if (ts.isConstructorDeclaration(fn)) refuse('a constructor cannot return a Result');
  const holder = holderOf(fn);
  const name = nameOf(holder.name) ?? (ts.isFunctionDeclaration(fn) ? 'default' : undefined);
  if (name === undefined || (holder === fn && isFunctionLiteral(fn)))
    refuse('it is in a callback, whose caller does not expect a Result');
  if (ts.isVariableDeclaration(holder) && !isConstant(holder)) refuse(`\`${name}\` may be reassigned`);
  const isVisible = isVisibleOutsideFile(project, holder);
  if (isVisible && scope.mode === 'fix') refuse(`\`${name}\` can be called from other files`);
  const own: Family = { name, members: [holder] };
  // An edit in the editor ends at the edge of its file.
  const elsewhere =
    scope.mode === 'migration'
      ? undefined
      : usesOfFamily(project, own).find((use) => use.getSourceFile() !== fn.getSourceFile());
  if (elsewhere) refuse(`\`${name}\` is used in another file, ${whereIs(project, elsewhere)}`);
  const family = isMember(holder) && isVisible ? familyOf(project, holder, name) : own;
  if (family.members.length > 1 && scope.mode !== 'migration') refuse(`\`${name}\` has to match other declarations`);
  return family;
}

/** Why a failure cannot leave a function as a value, whatever the function's signature. */
export function whyFailureStops(project: Project, fn: FunctionNode): string | undefined {
  const boundary = boundaryAt(project, fn.body);
  if (boundary?.mayThrow) return `it reaches ${boundary.description}`;
  const callback = mustThrowAt(project, fn.body);
  return callback && `it reaches ${callback}, which must throw to fail`;
}

/** The unit that a function belongs to. Refuses if its signature cannot change. */
export function unitOf(project: Project, fn: FunctionNode, scope: Scope): Unit {
  const family = familyOfFunction(project, fn, scope);
  const { name, members } = family;
  const others = members.map(
    (member) =>
      signatureIn(member) ??
      refuse(`\`${name}\` has a declared type that cannot change, at ${whereIs(project, member)}`),
  );
  const signatures: Unit['signatures'] = [fn, ...others.filter((signature) => signature !== fn)];
  const givesPromise = (signature: ts.SignatureDeclaration): boolean =>
    isAsync(signature) || isThenable(project, returnTypeOf(project, signature) ?? typeOf(project, fn));
  for (const signature of signatures) {
    blaming(signature, () => {
      checkSignature(project, signature, name);
    });
    if (givesPromise(signature) !== givesPromise(fn))
      refuse(`\`${name}\` is async in one declaration and not in another`, signature);
    const stop = isFunctionNode(signature)
      ? whyFailureStops(projectAt(project, scope, signature), signature)
      : undefined;
    if (stop) refuse(stop, signature);
  }

  for (const signature of signatures) checkRunsInPlace(project, signature);
  const calls = provenCallsOf(project, scope, family, true);
  for (const call of calls) {
    if (ts.isOptionalChain(call)) refuse(`\`${name}\` is called in an optional chain, in ${whereIs(project, call)}`);
    if (infersFromContext(fn, call))
      refuse(`a call of \`${name}\` takes its type from its surroundings, in ${whereIs(project, call)}`);
  }
  const unwritable = [...signatures, ...calls].find((node) => scope.isWritable?.(node.getSourceFile()) === false);
  if (unwritable)
    refuse(
      `${whereIs(project, unwritable)} may not be changed: it is generated, is not UTF-8, or is outside the project`,
    );
  const idiom = idiomAt(projectAt(project, scope, fn), fn.body);
  const isJavaScript =
    styleOf(fn.getSourceFile()).isJavaScript && (scope.mode !== 'migration' || !canImport(fn.getSourceFile()));
  return {
    name,
    signatures,
    calls,
    givesPromise: givesPromise(fn),
    idiom: signatures.some(hasInferredType) ? forInference(idiom, isJavaScript) : idiom,
    failures: new Set(),
  };
}
