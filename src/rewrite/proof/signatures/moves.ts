// A call of a wrapper may go to its Result version only where the wrapper is all that the call would have run.
import ts from 'typescript';
import { declarationsAt, overrideOf, propertyWritesNamed } from '../../../compiler/members.js';
import { cachedInProject, type Project } from '../../../compiler/project.js';
import { nodesNamedInProject } from '../../../compiler/references.js';
import { resolveAlias, symbolOf } from '../../../compiler/symbols.js';
import { callOn, callTaking, receiverOf } from '../../../compiler/syntax/calls.js';
import { decoratorsOn } from '../../../compiler/syntax/classes.js';
import {
  functionName,
  isThisOrSuper,
  realParameters,
  referencedDeclarationOf,
  thisKeywordsOf,
} from '../../../compiler/syntax/functions.js';
import {
  isAssignment,
  isMemberAccess,
  nameOf,
  unwrap,
  type FunctionNode,
  type MemberAccess,
} from '../../../compiler/syntax/nodes.js';
import { isNullishLiteral } from '../../../compiler/syntax/operators.js';
import { awaitedType, isAnyOrUnknown, returnTypeOf, typeOf } from '../../../compiler/types.js';
import { isMember, usesOf } from '../../../compiler/uses.js';
import type { Wrapper } from '../../../flow/results/wrappers.js';
import { mockOfModuleWith } from '../../../flow/values/modules.js';
import { functionsAt } from '../../../flow/values/value-flow.js';
import { succeedsWithNothing } from '../../../results/recognise.js';
import { isInTestFile } from '../../../taxonomy/specifiers.js';
import { refuse, whereIs } from '../../refusal.js';
import { isMockWithout } from '../../tests/runners.js';
import { reflectionOn } from './reflection.js';

export function nameOfWrapper({ fn }: Pick<Wrapper, 'fn'>): string {
  return functionName(fn) ?? 'default';
}

/** Refuses a wrapper that does more than unwrap: through a default, a type or a `this` of its own, or by dropping the value. */
export function checkWrapperIsTransparent(project: Project, wrapper: Wrapper): void {
  const { checker } = project;
  const { fn, resultVersion, value, result, call } = wrapper;
  const theirs = realParameters(resultVersion);
  const hasSameDefaults = realParameters(fn).every(
    ({ initializer }, index) => !initializer || initializer.getText() === theirs[index]?.initializer?.getText(),
  );
  const takesAll = theirs.length <= realParameters(fn).length || !!realParameters(fn).at(-1)?.dotDotDotToken;
  const declared = fn.type && value && returnTypeOf(project, fn);
  const isSameType = (a: ts.Type, b: ts.Type): boolean =>
    checker.isTypeAssignableTo(a, b) && checker.isTypeAssignableTo(b, a);
  const hasSameType =
    !declared || isSameType(awaitedType(project, declared), awaitedType(project, typeOf(project, value)));
  const givesSameValue = value !== undefined || succeedsWithNothing(project, result);
  const receiver = receiverOf(call);
  const hasSameThis = !receiver || isThisOrSuper(receiver) || thisKeywordsOf(resultVersion).length === 0;
  if (!hasSameDefaults || !takesAll || !hasSameType || !givesSameValue || !hasSameThis)
    refuse({ id: 'wrapper-differs', name: nameOfWrapper(wrapper) });
  // Catch branches are decided from this function's failures, and an override could have others.
  const override = overrideOf(project, referencedDeclarationOf(resultVersion));
  if (override)
    refuse({ id: 'version-overridden', name: functionName(resultVersion) ?? '', place: whereIs(project, override) });
}

/** `this.get = this.get.bind(this)` */
function onlyBinds(write: MemberAccess): boolean {
  const { parent } = write;
  const value = isAssignment(parent) ? unwrap(parent.right) : undefined;
  return value?.getText() === `${write.getText()}.bind(${write.expression.getText()})`;
}

/** The place where something else takes a wrapper's name: an override, an assignment, a spy, or a mock's set-up. */
const replacementOf = cachedInProject((project: Project, fn: FunctionNode): ts.Node | undefined => {
  const declaration = referencedDeclarationOf(fn);
  const name = nameOfWrapper({ fn });
  const mayBeOurs = (object: ts.Expression): boolean => {
    const type = typeOf(project, unwrap(object));
    const member = type.getProperty(name);
    const target = member && resolveAlias(project, member);
    return target?.declarations?.some((each) => each === declaration || ts.isTypeElement(each)) ?? isAnyOrUnknown(type);
  };
  const isSpy = (node: ts.Node): boolean => {
    const taken = ts.isStringLiteralLike(node) ? callTaking(node) : undefined;
    const object = taken && taken.index > 0 ? taken.call.arguments?.[taken.index - 1] : undefined;
    return object !== undefined && !isNullishLiteral(object) && mayBeOurs(object);
  };
  // `rooms.key.mockReturnValue(...)` shows a mock that a library has made of the whole class.
  const isBound = ({ parent }: ts.Node): boolean => isMemberAccess(parent) && nameOf(parent) === 'bind';
  const isMockSetUp = (use: ts.Node): boolean =>
    isMemberAccess(use) && !callOn(use) && !isBound(use) && isInTestFile(project, use);
  return (
    overrideOf(project, declaration) ??
    propertyWritesNamed(project, name).find((write) => mayBeOurs(write.expression) && !onlyBinds(write)) ??
    nodesNamedInProject(project, name).find(isSpy) ??
    usesOf(project, declaration).find(isMockSetUp)
  );
});

/** Refuses a method call whose receiver may be a fake, or an object that a library made or wrapped. */
function checkReceiver(project: Project, node: ts.CallExpression, fn: FunctionNode): void {
  const name = nameOfWrapper({ fn });
  const place = whereIs(project, node);
  const { made, unknown } = functionsAt(project, node.expression);
  const other = [...made].find((origin) => origin !== fn);
  if (other) refuse({ id: 'other-callee', name, place, origin: whereIs(project, other) });
  // An argument from an unseen caller has the declared type, and so has the Result version too.
  const lost = unknown.find((source) => !ts.isParameter(source) && !isMockWithout(project, source, name));
  if (lost) refuse({ id: 'unknown-receiver', name, place, origin: whereIs(project, lost) });
}

/** Refuses unless a call runs a wrapper, or a function that becomes one, and nothing else, so that its Result version does the same. */
export function checkCallMayMove(project: Project, node: ts.CallExpression, fn: FunctionNode): void {
  const namedDeclaration = referencedDeclarationOf(fn);
  const name = nameOfWrapper({ fn });
  const callee = unwrap(node.expression);
  const declarations = isMemberAccess(callee)
    ? declarationsAt(project, callee)
    : symbolOf(project, callee)?.declarations;
  const isOwn = (declaration: ts.Node): boolean =>
    declaration.parent === namedDeclaration.parent &&
    nameOf((declaration as ts.NamedDeclaration).name) === nameOf(namedDeclaration.name);
  if (callee !== node.expression || !declarations?.includes(namedDeclaration) || !declarations.every(isOwn))
    refuse({ id: 'wrapper-not-named', name });

  const [decorator] = [namedDeclaration, ...fn.parameters].flatMap(decoratorsOn);
  const interceptor =
    decorator ??
    (isMember(namedDeclaration) && !name.startsWith('#') ? reflectionOn(project, namedDeclaration) : undefined);
  if (interceptor) refuse({ id: 'wrapper-intercepted', name, place: whereIs(project, interceptor) });
  // A call in the wrapper's own module uses the local binding, which a module mock does not replace.
  const isFromOutside = isMember(namedDeclaration) || node.getSourceFile() !== namedDeclaration.getSourceFile();
  const exported = isMember(namedDeclaration)
    ? ts.findAncestor(namedDeclaration.parent, (each) => ts.isClassLike(each) || ts.isVariableDeclaration(each))
    : namedDeclaration;
  const mock =
    exported && node.getSourceFile() !== namedDeclaration.getSourceFile()
      ? mockOfModuleWith(project, exported)
      : undefined;
  const replacement = mock ?? (isFromOutside ? replacementOf(project, fn) : undefined);
  if (replacement) refuse({ id: 'wrapper-replaced', name, place: whereIs(project, replacement) });
  if (receiverOf(node) && isMember(namedDeclaration)) checkReceiver(project, node, fn);
}
