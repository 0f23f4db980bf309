import ts from 'typescript';
import { promiseResolvedBy } from '../../../compiler/callbacks.js';
import { isOwnCode, isPlatformCode } from '../../../compiler/files/packages.js';
import { mayStandFor, membersNamed } from '../../../compiler/members.js';
import type { Project } from '../../../compiler/project.js';
import { nodesNamed } from '../../../compiler/references.js';
import { constructorOf, declarationOf, functionOf } from '../../../compiler/symbols.js';
import { callTaking, receiverOf, type Invocation } from '../../../compiler/syntax/calls.js';
import { baseExpressionOf, classOfMember, isInGenericCode } from '../../../compiler/syntax/classes.js';
import { realParameters, thisKeywordsOf } from '../../../compiler/syntax/functions.js';
import { isFunctionNode, nameOf, unwrap, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { isAnyOrUnknown, typeOf } from '../../../compiler/types.js';
import { apiOf, isListed } from '../../../taxonomy/frameworks/lookup.js';
import { isInTestFile } from '../../../taxonomy/specifiers.js';
import { ANY_KEY, CALL, CONSTRUCT, startsAtFunction, startsWithKey, type AccessPath } from '../access-path.js';
import { answersWithCallback, containerFilledBy, effectOfCall, isCarrierCode, type Effect } from '../carriers.js';
import { chainOf, frameworkSharing } from '../contexts.js';
import { containerWith, tokenOf } from '../injection.js';
import { followIntoObject, followIntoText, followToken } from './declarations.js';
import type { Tracker } from './tracker.js';

/** The project's functions that a call may run. Undefined where it may run any other. */
function possibleCallees(tracker: Tracker, callee: ts.Expression): FunctionNode[] | undefined {
  const { project } = tracker;
  if (callee.kind === ts.SyntaxKind.SuperKeyword) {
    const owner = ts.findAncestor(callee, ts.isClassLike);
    const base = owner && baseExpressionOf(owner);
    return base && possibleCallees(tracker, base);
  }
  const declared = functionOf(project, callee);
  if (declared && ts.isMethodDeclaration(declared) && classOfMember(declared)) {
    const overrides = membersNamed(project, nameOf(declared.name) ?? '').filter((other) =>
      mayStandFor(project, other, declared),
    );
    return [declared, ...overrides.filter(isFunctionNode)];
  }
  const { made, unknown } = tracker.steps.functionsAt(project, callee);
  const found = [...made].map((origin) => {
    if (!ts.isClassLike(origin)) return isFunctionNode(origin) ? [origin] : [];
    const own = constructorOf(origin);
    const base = baseExpressionOf(origin);
    return own ? [own] : base ? possibleCallees(tracker, base) : [];
  });
  return unknown.length === 0 && made.size > 0 && found.every((each) => each !== undefined) ? found.flat() : undefined;
}

function followIntoParameters(
  tracker: Tracker,
  fn: FunctionNode,
  positions: [from: number, to: number],
  path: AccessPath,
  isMixed: boolean,
  call?: Invocation,
): void {
  const [from, to] = positions;
  realParameters(fn).forEach((parameter, index) => {
    const isGiven = index <= to && (index >= from || parameter.dotDotDotToken !== undefined);
    if (isGiven && (!isMixed || tracker.mayHoldAt(parameter, path))) tracker.parameter(parameter, path, call);
  });
  for (const all of ts.isArrowFunction(fn) ? [] : nodesNamed(fn, 'arguments'))
    if (ts.isIdentifier(all)) tracker.value(all, path);
}

function nameOfCallee(call: Invocation): string {
  const text =
    (call.expression.getText().length > 40 ? nameOf(call.expression) : call.expression.getText()) ?? 'a function';
  return `\`${ts.isNewExpression(call) ? 'new ' : ''}${text.replace(/\s+/g, '')}\``;
}

/** Follows an argument into whatever takes it. */
export function followArgument(tracker: Tracker, call: Invocation, path: AccessPath, argument: ts.Node): void {
  const { project } = tracker;
  const given = call.arguments ?? [];
  const index = given.findIndex((each) => each === argument);
  const declaration = nameOf(call.expression) === undefined ? undefined : declarationOf(project, call.expression);
  const isOwn = !declaration || isOwnCode(project, declaration);
  if (!isOwn && isListed(apiOf(project, call.expression), ({ listsKeys }) => listsKeys))
    tracker.enumerate(argument, path);
  if (!isOwn && isHarmlessToLibrary(tracker, call, index, path)) return;
  // A test runner's globals often have no types.
  if (!declaration && path.length > 0 && call.expression.getText() === 'expect' && isInTestFile(project, call)) return;
  const sharing = frameworkSharing(project, call, 'relays', path);
  if (sharing) {
    const callbacks = chainOf(project, sharing).callbacks.flatMap((callback) => [
      ...tracker.steps.functionsAt(project, callback).made,
    ]);
    for (const options of callbacks.filter(isFunctionNode).flatMap((fn) => realParameters(fn).slice(0, 1)))
      if (tracker.showsAt(options, path)) tracker.declaration(options, path);
    return;
  }
  const effect = effectOfCall(project, call);
  const promise = promiseResolvedBy(project, call.expression);
  const callees = isOwn && !promise && (declaration ?? !effect) ? possibleCallees(tracker, call.expression) : undefined;
  if (promise) {
    tracker.value(promise, path);
  } else if (callees) {
    const spread = given.findIndex(ts.isSpreadElement);
    const isShifted = spread >= 0 && spread <= index;
    const isMixed = callees.length > 1 && isInGenericCode(call);
    for (const fn of callees)
      followIntoParameters(tracker, fn, isShifted ? [spread, Infinity] : [index, index], path, isMixed, call);
  } else if (!effect || !followEffect(tracker, call, effect, argument, path)) {
    tracker.escape(
      argument,
      path,
      `is handed to ${nameOfCallee(call)}`,
      effect === 'reflects' ? 'reflection' : 'unseen',
    );
  }
}

/** Whether the tables say that a library's function calls nothing on the access path to the tracked function. */
function isHarmlessToLibrary(tracker: Tracker, call: Invocation, index: number, path: AccessPath): boolean {
  const { project } = tracker;
  const [step = '', next, member = ''] = path;
  const api = apiOf(project, call.expression);
  if (isListed(api, ({ inspects }) => inspects)) return path.length > 0;
  if (isListed(api, ({ runsTests }) => runsTests)) return step === CALL;
  if (isListed(api, ({ replacesMember }) => replacesMember)) {
    const [, key] = call.arguments ?? [];
    return index === 0 && key !== undefined && ts.isStringLiteralLike(key) && !startsWithKey(path, key.text);
  }
  if (!api?.framework.container) return false;
  const registry = containerWith(project, call.expression, 'registers');
  if (registry) {
    const isListedClass = !!registry.lists?.includes(step) && (next === undefined || next === CONSTRUCT);
    return isListedClass && !registry.calls.includes(member);
  }
  // A class that is used as an injection token is not called. Nor is the one in `forwardRef(() => Token)`.
  const taker = ts.isDecorator(call.parent) ? call : (callTaking(call)?.call ?? call);
  const asks = [call, taker].some(
    ({ expression }) => containerWith(project, expression, 'injects') ?? containerWith(project, expression, 'resolves'),
  );
  const token = asks && index === 0 ? tokenOf(project, call.arguments?.[0]) : undefined;
  const steps = path.slice(step === CALL ? 1 : 0);
  if (token !== undefined && steps[0] === CONSTRUCT) followToken(tracker, token, steps.slice(1));
  return token !== undefined;
}

/** Follows an argument of a built-in function. False if it escapes. */
function followEffect(
  tracker: Tracker,
  call: Invocation,
  effect: Effect,
  argument: ts.Node,
  path: AccessPath,
): boolean {
  const { project } = tracker;
  const [first, ...others] = call.arguments ?? [];
  switch (effect) {
    case 'carries':
      followIntoCarrier(tracker, call, argument, path);
      return true;
    case 'opens':
      tracker.enumerate(argument, path);
      tracker.value(call, startsAtFunction(path) ? path : path.slice(1));
      return true;
    case 'wraps':
      tracker.value(call, [ANY_KEY, ...path]);
      return true;
    case 'assigns': {
      const mayReplace = (source: ts.Expression): boolean =>
        isAnyOrUnknown(typeOf(project, source)) || typeOf(project, source).getProperty(path[0] ?? '') !== undefined;
      if (first && first !== argument) followIntoObject(tracker, first, path, path);
      tracker.value(call, path);
      return first !== argument || path.length > 1 || !others.some(mayReplace);
    }
    case 'binds': {
      const receiver = receiverOf(call);
      const callees = receiver && possibleCallees(tracker, receiver);
      for (const fn of callees ?? []) {
        if (argument !== first) followIntoParameters(tracker, fn, [0, Infinity], path, true);
        else if (!ts.isArrowFunction(fn)) for (const keyword of thisKeywordsOf(fn)) tracker.value(keyword, path);
      }
      return callees !== undefined;
    }
    case 'stringifies':
      followIntoText(tracker, argument, path);
      return true;
    case 'reflects':
      return false;
    default:
      return effect satisfies never;
  }
}

function isCallable({ checker }: Project, type: ts.Type | undefined): boolean {
  return type !== undefined && checker.getNonNullableType(type).getCallSignatures().length > 0;
}

function followIntoCarrier(tracker: Tracker, call: Invocation, argument: ts.Node, path: AccessPath): void {
  const { project } = tracker;
  const container = containerFilledBy(project, call);
  const expected = project.checker.getContextualType(argument as ts.Expression);
  const isCallback = !container && receiverOf(call) !== undefined && (!expected || isCallable(project, expected));
  if (container) followIntoObject(tracker, container, path, path);
  if (path.length === 0 && !container) tracker.call(call, 'carriers');
  if (path[0] === CALL && !container) followAnswer(tracker, call, path.slice(1));
  if (!isCallback || !startsAtFunction(path)) followCarried(tracker, call, path);
}

/** Follows a callback's return value into the result of the container's method, and for `reduce` into the next call. */
function followAnswer(tracker: Tracker, call: Invocation, path: AccessPath): void {
  if (/^reduce/.test(nameOf(call.expression) ?? '')) followCarried(tracker, call, path);
  else tracker.amongOthers(call, path);
}

/** Follows the receiver or an argument of a container's method into its result and its callbacks. */
export function followCarried(tracker: Tracker, call: Invocation, path: AccessPath): void {
  const { project } = tracker;
  if (!answersWithCallback(call)) tracker.amongOthers(call, path);
  // The callbacks of `catch` and `finally` are not given the value.
  if (containerFilledBy(project, call) ?? ['catch', 'finally'].includes(nameOf(call.expression) ?? '')) return;
  for (const argument of call.arguments ?? []) {
    const callback = unwrap(argument);
    const type = typeOf(project, argument);
    if (!isCallable(project, isAnyOrUnknown(type) ? project.checker.getContextualType(argument) : type)) continue;
    const declaration = nameOf(callback) === undefined ? undefined : declarationOf(project, callback);
    // `filter(Boolean)`, `then(ok)`, `forEach(console.log)`
    const isKnown = declaration && (isPlatformCode(project, declaration) || isCarrierCode(project, declaration));
    const callees = isKnown ? [] : possibleCallees(tracker, callback);
    if (!callees) tracker.escape(callback, path, 'is given it, and cannot be seen');
    for (const fn of callees ?? []) followIntoParameters(tracker, fn, [0, Infinity], path, true);
  }
}

/** The attributes of a JSX element are the first argument of its component. */
export function followProps(tracker: Tracker, attributes: ts.JsxAttributes, path: AccessPath): void {
  const { tagName } = attributes.parent;
  const isComponent = ts.isIdentifier(tagName) && /^[A-Z]/.test(tagName.text);
  const callees = isComponent ? possibleCallees(tracker, tagName) : undefined;
  if (!callees || callees.some(ts.isConstructorDeclaration) || callees.length === 0)
    tracker.escape(tagName, path, 'is given it as a prop, and cannot be seen');
  for (const fn of callees ?? []) followIntoParameters(tracker, fn, [0, 0], path, false);
}
