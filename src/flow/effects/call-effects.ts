import ts from 'typescript';
import { promiseMethodOf, promiseResolvedBy } from '../../compiler/callbacks.js';
import { isOwnCode, isPlatformCode } from '../../compiler/files/packages.js';
import type { Project } from '../../compiler/project.js';
import { callsOwnCode, constructorOf, declarationOf, functionOf, isGlobal, symbolOf } from '../../compiler/symbols.js';
import { isInvocation, receiverOf, type Invocation } from '../../compiler/syntax/calls.js';
import { decoratorsOn } from '../../compiler/syntax/classes.js';
import { dottedName, isFunctionLiteral, nameOf, propertyValue, unwrap } from '../../compiler/syntax/nodes.js';
import { alternativesOf } from '../../compiler/syntax/operators.js';
import {
  isAnyOrUnknown,
  isThenable,
  lineageOf,
  membersOf,
  presentMembersOf,
  typeArgumentsOf,
  typeOf,
} from '../../compiler/types.js';
import { libraryMember, sideConstructedBy } from '../../results/operations.js';
import { resultReadBy } from '../../results/payloads.js';
import { sideTestOf } from '../../results/side-tests.js';
import { extendsError, knownThrowOf } from '../../taxonomy/errors.js';
import { soleCalleeOf } from '../calls/callees.js';
import { isHarmlessCall, mayBeFunction } from '../throwing/harmless-calls.js';
import type { Effects } from './effects.js';
import { looksInto } from './implicit-effects.js';
import { isPrimitive, isPrimitiveType, iteratesPlainly, mayBePromise } from './value-kinds.js';

const MUTATES =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set\w*|add|delete|clear|assign|definePropert\w+|freeze|seal|exec|test)$/;
/** The language's functions that keep or compare an object, and do not look inside it. */
const ONLY_HOLDS =
  /^(push|unshift|splice|fill|set|add|get|has|delete|includes|indexOf|isArray|is|keys|freeze|Boolean|reduce)$/;
const STRINGIFIES_CONTENTS = /^(join|toString|toLocaleString|sort|toSorted)$/;
const PROMISE_FUNCTIONS = ['resolve', 'all', 'allSettled', 'race', 'any'].map((name) => `Promise.${name}`);
const TIMERS = ['setTimeout', 'queueMicrotask'];

/** Whether a call is a method of the global `console`. A project without its types may declare it itself. */
export function isConsoleCall(project: Project, call: Invocation): boolean {
  const receiver = receiverOf(call);
  if (!receiver || !ts.isIdentifier(receiver) || receiver.text !== 'console') return false;
  const file = declarationOf(project, receiver)?.getSourceFile();
  return !file || isPlatformCode(project, file) || (file.isDeclarationFile && !ts.isExternalModule(file));
}

/** Records that a value is awaited or passed on, unless it is no promise or this code creates it. */
export function addWaitedFor(project: Project, value: ts.Expression, effects: Effects): void {
  for (const node of alternativesOf(value)) {
    const isMap =
      ts.isCallExpression(node) && nameOf(node.expression) === 'map' && node.arguments.every(isFunctionLiteral);
    // An instance of the team's own class may be a thenable, whose `then` no call shows.
    const isRead =
      !isInvocation(node) ||
      (ts.isNewExpression(node) && callsOwnCode(project, node)) ||
      (!isMap && isHarmlessCall(project, node) && !isPromisePlumbing(project, node));
    if (ts.isArrayLiteralExpression(node))
      for (const element of node.elements)
        addWaitedFor(project, ts.isSpreadElement(element) ? element.expression : element, effects);
    else if (isRead) effects.passesPromise ||= mayBePromise(project, node) || holdsPromises(project, node);
  }
}

function holdsPromises(project: Project, list: ts.Node): boolean {
  return presentMembersOf(project, typeOf(project, list))
    .flatMap((type) => typeArgumentsOf(project, type))
    .some((element) => isThenable(project, element) || membersOf(project, element).some(isAnyOrUnknown));
}

function isPromisePlumbing(project: Project, call: Invocation): boolean {
  const callee = unwrap(call.expression);
  return (
    ['Promise', ...PROMISE_FUNCTIONS, ...TIMERS].some((name) => isGlobal(project, callee, name)) ||
    promiseResolvedBy(project, callee) !== undefined ||
    (promiseMethodOf(project, call) !== undefined && !callsOwnCode(project, call))
  );
}

/** Making an instance runs the constructors and the field initialisers of a class and of all its bases. */
function addConstruction(project: Project, call: Invocation, constructed: ts.Symbol, effects: Effects): void {
  for (const base of lineageOf(project, constructed)) {
    const declaration = base.declarations?.find(ts.isClassLike);
    if (!declaration || declaration.getSourceFile().isDeclarationFile) {
      effects.isOpen ||= !extendsError(project, base);
      continue;
    }
    effects.isOpen ||= decoratorsOn(declaration).length > 0;
    const fields = declaration.members.filter(ts.isPropertyDeclaration).flatMap(({ initializer }) => initializer ?? []);
    for (const code of [constructorOf(declaration), ...fields]) if (code) effects.calls.push([call, code]);
  }
}

/** `Response.json({ text }, { status: 404 })` has nothing in it that could fail to be serialised. */
function buildsPlainResponse(project: Project, call: Invocation): boolean {
  const isPlainData = (node: ts.Expression): boolean =>
    ts.isObjectLiteralExpression(node)
      ? node.properties.every(({ name }) => {
          const value = propertyValue(node, nameOf(name) ?? '');
          return value !== undefined && isPlainData(value);
        })
      : isPrimitive(project, node) && !(typeOf(project, node).flags & ts.TypeFlags.BigIntLike);
  const isResponse = isGlobal(project, call.expression, ts.isNewExpression(call) ? 'Response' : 'Response.json');
  return isResponse && (call.arguments ?? []).every(isPlainData);
}

function addPlumbing(project: Project, call: Invocation, effects: Effects): void {
  const receiver = promiseMethodOf(project, call) && receiverOf(call);
  if (receiver) addWaitedFor(project, receiver, effects);
  for (const argument of (call.arguments ?? []).filter(
    (each) => !isFunctionLiteral(each) && !promiseResolvedBy(project, each),
  )) {
    effects.isOpen ||= mayBeFunction(project, argument);
    effects.passesPromise ||=
      /^Promise\.(all|any|race)/.test(dottedName(call.expression) ?? '') && !iteratesPlainly(project, argument);
    addWaitedFor(project, argument, effects);
  }
}

function addBuiltIn(project: Project, call: Invocation, effects: Effects): void {
  const name = nameOf(call.expression) ?? '';
  const receiver = receiverOf(call);
  effects.writes ||= MUTATES.test(name) && receiver !== undefined;
  const inspected = ONLY_HOLDS.test(name)
    ? []
    : (call.arguments ?? []).filter((each) => !isFunctionLiteral(unwrap(each)) && !ts.isRegularExpressionLiteral(each));
  for (const argument of inspected)
    looksInto(project, ts.isSpreadElement(argument) ? argument.expression : argument, effects);
  if (!receiver || !STRINGIFIES_CONTENTS.test(name)) return;
  const elements = typeOf(project, receiver).getNumberIndexType();
  if (!elements || !isPrimitiveType(project, elements)) looksInto(project, receiver, effects);
}

/** A library's `err(x)`, `result.isErr()` and `result.unwrapErr()` run none of the project's code. */
function onlyBuildsOrReadsResult(project: Project, call: Invocation): boolean {
  if (callsOwnCode(project, call)) return false;
  const reads = (): boolean =>
    libraryMember(project, call.expression) !== undefined &&
    (sideTestOf(project, call) ?? resultReadBy(project, call, 'failure') ?? resultReadBy(project, call, 'success')) !==
      undefined;
  return sideConstructedBy(project, call) !== undefined || reads();
}

function addEffectsOfCall(project: Project, call: Invocation, effects: Effects): void {
  const callee = unwrap(call.expression);
  if (isFunctionLiteral(callee) || callee.kind === ts.SyntaxKind.SuperKeyword || isConsoleCall(project, call)) return;
  const constructed = ts.isNewExpression(call) ? symbolOf(project, callee) : undefined;
  const fn = functionOf(project, callee);
  const isPlatforms = isPlatformCode(project, declarationOf(project, callee) ?? call);
  if (isPromisePlumbing(project, call)) {
    addPlumbing(project, call, effects);
  } else if (constructed && constructed.flags & ts.SymbolFlags.Class && callsOwnCode(project, call)) {
    addConstruction(project, call, constructed, effects);
  } else if (fn && isOwnCode(project, fn)) {
    effects.calls.push([call, fn]);
    effects.isOpen ||= !soleCalleeOf(project, callee) || fn.asteriskToken !== undefined;
  } else if (isPlatforms && extendsError(project, constructed)) {
    return;
  } else if (isPlatforms && isHarmlessCall(project, call)) {
    addBuiltIn(project, call, effects);
  } else if (isPlatforms && knownThrowOf(project, call)?.isParser) {
    effects.callsFallible = true;
    effects.isOpen ||= (call.arguments ?? []).some((argument) => mayBeFunction(project, argument));
  } else if (
    !extendsError(project, constructed) &&
    !buildsPlainResponse(project, call) &&
    !onlyBuildsOrReadsResult(project, call)
  ) {
    effects.isOpen = true;
  }
}

export function addCall(project: Project, call: Invocation, effects: Effects): void {
  const wasOpen = effects.isOpen;
  effects.isOpen = false;
  addEffectsOfCall(project, call, effects);
  if (effects.isOpen as boolean) effects.openCalls.push(call);
  effects.isOpen ||= wasOpen;
}
