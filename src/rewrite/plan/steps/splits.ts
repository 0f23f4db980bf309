import path from 'node:path';
import ts from 'typescript';
import { withoutExtension } from '../../../compiler/files/paths.js';
import type { Project } from '../../../compiler/project.js';
import { nodesNamed } from '../../../compiler/references.js';
import { isConstant, symbolOf } from '../../../compiler/symbols.js';
import { callOn } from '../../../compiler/syntax/calls.js';
import { classOfMember, isStatic } from '../../../compiler/syntax/classes.js';
import {
  declaringStatementOf,
  implementationOf,
  referencedDeclarationOf,
  thisKeywordsOf,
} from '../../../compiler/syntax/functions.js';
import { upperFirst } from '../../../compiler/syntax/letter-case.js';
import { isMemberAccess, nameOf, outermost, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { findOwn } from '../../../compiler/syntax/traversal.js';
import { isAnyOrUnknown, typeOf } from '../../../compiler/types.js';
import { isMember, isPrivateMember, isVisibleOutsideFile, usesOf } from '../../../compiler/uses.js';
import { isResultVersionName, resultVersionName, wrapperOf } from '../../../flow/results/wrappers.js';
import { directivesOf } from '../../../taxonomy/entry-points.js';
import { guesses } from '../../../taxonomy/guesses/index.js';
import { isInTestFile } from '../../../taxonomy/specifiers.js';
import { idiomAt } from '../../idioms/choose.js';
import { contractsOf } from '../../proof/signatures/families.js';
import { checkRunsInPlace } from '../../proof/signatures/function-text.js';
import { checkNewNameIsHarmless } from '../../proof/signatures/new-names.js';
import { refuse, whereIs } from '../../refusal.js';
import { canImport } from '../../text/imports.js';
import { projectAt, type Scope } from '../scope.js';
import { spansFiles } from '../strategies.js';
import { checkSignature, givesPromise, idiomFor, type Unit } from './units.js';

/** An anonymous default export is named after its file: `lend-book.ts` gives `lendBook`. */
function nameOfFile({ fileName }: ts.SourceFile): string {
  const stem = withoutExtension(path.basename(fileName));
  const words = (stem === 'index' ? path.basename(path.dirname(fileName)) : stem).match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.map((word, index) => (index > 0 ? upperFirst(word) : word)).join('');
}

/** Whether a function uses its own `this`. A call of `super.save()` counts, since it passes `this` on. */
function usesThis(fn: FunctionNode): boolean {
  return !ts.isArrowFunction(fn) && thisKeywordsOf(fn).length > 0;
}

/** A use that detaches a method from its object, so that it may run with another `this`, or none. */
function detachedUseOf(project: Project, member: ts.NamedDeclaration): ts.Node | undefined {
  return usesOf(project, member).find((use) => {
    if (callOn(use) ?? ts.findAncestor(use, ts.isTypeNode) ?? isInTestFile(project, use)) return false;
    const { parent } = outermost(use);
    if (ts.isBinaryExpression(parent) && parent.left === outermost(use)) return false;
    const [receiver] =
      isMemberAccess(parent) && /^(bind|call|apply)$/.test(nameOf(parent) ?? '')
        ? (callOn(parent)?.arguments ?? [])
        : [];
    return !isMemberAccess(use) || receiver?.getText() !== use.expression.getText();
  });
}

/** The name by which a member's own code can refer to its owner: `Notes`, `Notes.prototype`, `notes`. */
function ownerNameOf(member: ts.NamedDeclaration): string | undefined {
  const owner = classOfMember(member);
  const variable = owner ? undefined : outermost(member.parent).parent;
  const name =
    owner?.name ?? (variable && isConstant(variable) && ts.isIdentifier(variable.name) ? variable.name : undefined);
  if (!name || nodesNamed(member, name.text).some(({ parent }) => ts.isParameter(parent))) return undefined;
  if (!owner || isStatic(member)) return name.text;
  // On the prototype, the class's type parameters are `any`.
  const isGeneric = owner.typeParameters?.some((parameter) => nodesNamed(member, parameter.name.text).length > 0);
  const isOnPrototype = ts.isMethodDeclaration(member) && !ts.isPrivateIdentifier(member.name);
  return isOnPrototype && !isGeneric ? `${name.text}.prototype` : undefined;
}

/** The receiver on which a wrapper calls its Result version. It is `this` only where `this` is sure to be bound. */
function receiverFor(project: Project, fn: FunctionNode, member: ts.NamedDeclaration, name: string): string {
  if (ts.isArrowFunction(fn) && classOfMember(member)) return 'this';
  const isAlwaysAttached = isPrivateMember(member) && usesOf(project, member).every(callOn);
  if (!usesThis(fn) && !isAlwaysAttached) return ownerNameOf(member) ?? refuse({ id: 'unreachable-version', name });
  const detached = detachedUseOf(project, member);
  if (detached) refuse({ id: 'detached-method', name, place: whereIs(project, detached) });
  const isUntyped = thisKeywordsOf(fn)
    .slice(0, 1)
    .some((keyword) => isAnyOrUnknown(typeOf(project, keyword)));
  return isUntyped ? refuse({ id: 'unreachable-version', name }) : 'this';
}

/** Refuses a function whose body would behave differently when called through a wrapper. */
function checkBodyMayMove(fn: FunctionNode, declaration: ts.NamedDeclaration, name: string): void {
  const directive = directivesOf(fn.body).find((each) => each !== 'use strict');
  if (directive !== undefined) refuse({ id: 'function-directive', name, directive });
  const readsArguments =
    !ts.isArrowFunction(fn) &&
    nodesNamed(fn, 'arguments').some(
      ({ parent }) => !ts.isPropertyAccessExpression(parent) || parent.name.text !== 'arguments',
    );
  const declaresThis = fn.parameters.some((parameter) => nameOf(parameter.name) === 'this');
  if (readsArguments || declaresThis || (!isMember(declaration) && usesThis(fn)))
    refuse({ id: 'implicit-arguments', name });
  const callsHook = findOwn(fn.body, ts.isCallExpression).some(
    ({ expression }) => ts.isIdentifier(expression) && guesses.hook.matches(expression.text),
  );
  if (callsHook && guesses.componentOrHook.matches(name)) refuse({ id: 'calls-hooks', name });
}

function overloadsOf(project: Project, fn: FunctionNode): ts.SignatureDeclaration[] {
  const declarations =
    fn.name && declaringStatementOf(fn) === fn ? (symbolOf(project, fn.name)?.declarations ?? []) : [];
  return declarations.filter(ts.isFunctionLike).filter((each) => each !== fn && each.parent === fn.parent);
}

/** The unit that splits a function into a Result version and a wrapper. Refuses if the change could be observed. */
export function splitUnitOf(project: Project, fn: FunctionNode, scope: Scope): Unit {
  if (ts.isConstructorDeclaration(fn)) refuse('in-constructor');
  const namedDeclaration = referencedDeclarationOf(fn);
  const isDefault =
    ts.isExportAssignment(namedDeclaration) || (ts.isFunctionDeclaration(namedDeclaration) && !namedDeclaration.name);
  if (!isDefault && (!namedDeclaration.name || (namedDeclaration === fn && ts.isFunctionExpression(fn))))
    refuse('in-callback');
  const name = isDefault ? nameOfFile(fn.getSourceFile()) : (namedDeclaration.name?.getText() ?? '');
  if (ts.isAccessor(fn)) refuse({ id: 'accessor', name });
  const declaration = declaringStatementOf(fn);
  const hasPlainName = isDefault ? name !== '' : !!namedDeclaration.name && ts.isMemberName(namedDeclaration.name);
  if (!declaration || !hasPlainName || (ts.isExportAssignment(namedDeclaration) && namedDeclaration.isExportEquals))
    refuse({ id: 'not-declared-alone', name });
  if (ts.isVariableDeclaration(namedDeclaration) && !isConstant(namedDeclaration)) refuse({ id: 'reassignable', name });
  if (isResultVersionName(name) || wrapperOf(project, fn))
    refuse({ id: 'name-taken', name, place: whereIs(project, fn) });

  const overloads = overloadsOf(project, fn);
  const signatures: Unit['signatures'] = [fn, ...overloads];
  for (const signature of signatures) {
    checkSignature(project, signature, name);
    if (givesPromise(project, signature) !== givesPromise(project, fn)) refuse({ id: 'mixed-async', name });
  }
  checkBodyMayMove(fn, namedDeclaration, name);
  // A migration may split the base too, and the two Result versions would override each other.
  const base =
    spansFiles(scope.strategy) && classOfMember(namedDeclaration)
      ? contractsOf(project, namedDeclaration).find(
          (each) => each !== namedDeclaration && implementationOf(each) && classOfMember(each),
        )
      : undefined;
  if (base) refuse({ id: 'shared-signature', name }, base);
  // An object literal has to conform to its declared type, which would hide the new member.
  const literal = ts.isObjectLiteralExpression(namedDeclaration.parent) ? namedDeclaration.parent : undefined;
  const expected = literal && project.checker.getContextualType(literal);
  if (expected && expected.getSymbol()?.valueDeclaration !== literal)
    refuse({ id: 'declared-type', name, place: whereIs(project, literal) });

  const versionName = resultVersionName(name);
  const isExported =
    !isMember(namedDeclaration) && isVisibleOutsideFile(project, namedDeclaration) && canImport(fn.getSourceFile());
  const callee = isMember(namedDeclaration)
    ? `${receiverFor(project, fn, namedDeclaration, name)}.${versionName}`
    : versionName;
  checkNewNameIsHarmless(project, namedDeclaration, versionName, isExported);
  checkRunsInPlace(project, fn.body);
  return {
    step: 'split',
    name,
    signatures,
    givesPromise: givesPromise(project, fn),
    calls: [],
    uses: [],
    idiom: idiomFor(idiomAt(projectAt(project, scope, fn), fn.body), signatures, scope),
    failures: new Set(),
    wrappers: [],
    earlierFailures: [],
    split: { fn, declaration, overloads, name: versionName, callee, isExported },
  };
}
