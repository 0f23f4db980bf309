import ts from 'typescript';
import { isNewPromise, promiseMethodOf } from '../../compiler/callbacks.js';
import {
  declarationsAt,
  decoratorsOn,
  membersNamed,
  propertyUsesNamed,
  type PropertyUse,
} from '../../compiler/members.js';
import { alternativesOf, equalityOf, hasOperator, isNegation, isShortCircuit } from '../../compiler/operators.js';
import { isOwnCode, isPlatformCode } from '../../compiler/packages.js';
import { cached, cachedInProject, type Project } from '../../compiler/project.js';
import {
  isVariableReference,
  isWritten,
  ownFiles,
  spellingsInProject,
  variableNamed,
} from '../../compiler/references.js';
import { callsOwnCode, constructorOf, declarationOf, functionOf, isGlobal, symbolOf } from '../../compiler/symbols.js';
import {
  callOn,
  callTaking,
  dottedName,
  isAssignment,
  isFunctionLiteral,
  isFunctionNode,
  isInvocation,
  isMemberAccess,
  isUsing,
  nameOf,
  propertyValue,
  receiverOf,
  unwrap,
  type Invocation,
} from '../../compiler/syntax.js';
import { contains, someNode, visitAll } from '../../compiler/traversal.js';
import {
  isAnyOrUnknown,
  isThenable,
  lineageOf,
  membersOf,
  presentMembersOf,
  typeArgumentsOf,
  typeOf,
} from '../../compiler/types.js';
import { isHarmlessCall, mayBeFunction } from '../../flow/harmless.js';
import { promiseRejectedBy, throwSiteAt, type ThrowSite } from '../../flow/throw-sites.js';
import { sideConstructedBy } from '../../results/operations.js';
import { extendsError, knownThrowOf } from '../../taxonomy/errors.js';
import {
  accessorsBehind,
  isPrimitive,
  isPrimitiveType,
  iteratesPlainly,
  mayBeOverridden,
  mayBePromise,
} from './value-kinds.js';

/** All that some code does by itself. Unlike the analysis behind the rules, it errs towards "may". */
export interface Effects {
  throws: ThrowSite[];
  calls: [call: ts.Node, code: ts.Node][];
  /** It runs code that cannot be seen. */
  isOpen: boolean;
  /** It calls something of the platform's that fails on bad input, and runs none of the project's code. */
  callsFallible: boolean;
  /** It changes something outside itself. */
  writes: boolean;
  waits: boolean;
  /** It waits for, or hands on, a promise that may have been started elsewhere. */
  passesPromise: boolean;
}

export function noEffects(): Effects {
  return {
    throws: [],
    calls: [],
    isOpen: false,
    callsFallible: false,
    writes: false,
    waits: false,
    passesPromise: false,
  };
}

const MUTATES =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set\w*|add|delete|clear|assign|definePropert\w+|freeze|seal|exec|test)$/;
/** The language's functions that keep or compare an object, and do not look inside it. */
const ONLY_HOLDS =
  /^(push|unshift|splice|fill|set|add|get|has|delete|includes|indexOf|isArray|is|keys|freeze|Boolean|reduce)$/;
const STRINGIFIES_CONTENTS = /^(join|toString|toLocaleString|sort|toSorted)$/;
const PROMISE_FUNCTIONS = ['resolve', 'all', 'allSettled', 'race', 'any'].map((name) => `Promise.${name}`);
const TIMERS = ['setTimeout', 'queueMicrotask'];

/** The members that the language calls by itself, when an object is converted, spread or gone through. */
const HOOKS = ['toString', 'valueOf', 'toJSON', 'toPrimitive', 'iterator', 'asyncIterator', 'next', 'hasInstance'];

/** Whether the team's code can stand behind any property of any object. */
const hasTraps = cached((project: Project): boolean =>
  ['Proxy', 'defineProperty', 'defineProperties'].some((name) =>
    spellingsInProject(project, name).some((node) => !ts.isTypeReferenceNode(node.parent)),
  ),
);

const hasAccessorsIn = cached(
  (file: ts.SourceFile): boolean => /\b[gs]et\s/.test(file.text) && someNode(file, ts.isAccessor),
);
const hasGeneratorsIn = cached((file: ts.SourceFile): boolean => /\byield\b/.test(file.text));

/** Whether looking into an object, as `String`, a spread or `JSON.stringify` does, can run the team's code. */
const hasHooks = cached(
  (project: Project): boolean =>
    hasTraps(project) ||
    ownFiles(project).some((file) => hasAccessorsIn(file) || hasGeneratorsIn(file)) ||
    HOOKS.some(
      (name) =>
        membersNamed(project, name).length > 0 ||
        propertyUsesNamed(project, name).some((use) => isWritten(use) || ts.isComputedPropertyName(use.parent)),
    ),
);

function looksInto(project: Project, value: ts.Node, effects: Effects): void {
  effects.isOpen ||= !isPrimitive(project, value) && hasHooks(project);
}

/** Whether a call is of the real console's. A project with no types for it may declare it by itself. */
export function isConsoleCall(project: Project, call: Invocation): boolean {
  const receiver = receiverOf(call);
  if (!receiver || !ts.isIdentifier(receiver) || receiver.text !== 'console') return false;
  const file = declarationOf(project, receiver)?.getSourceFile();
  return !file || isPlatformCode(project, file) || (file.isDeclarationFile && !ts.isExternalModule(file));
}

/** Notes a value that is awaited or handed on, unless it is no promise, or one that this very code starts. */
function addWaitedFor(project: Project, value: ts.Expression, effects: Effects): void {
  for (const node of alternativesOf(value)) {
    const isMap =
      ts.isCallExpression(node) && nameOf(node.expression) === 'map' && node.arguments.every(isFunctionLiteral);
    const isRead =
      !isInvocation(node) || (!isMap && isHarmlessCall(project, node) && !isPromisePlumbing(project, node));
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

/** The parameter of a promise's executor that settles it. */
function isResolver(project: Project, callee: ts.Expression): boolean {
  const parameter = variableNamed(project, callee)?.parent;
  const promise =
    parameter && ts.isParameter(parameter) && parameter.parent.parameters[0] === parameter
      ? callTaking(parameter.parent)?.call
      : undefined;
  return promise !== undefined && isNewPromise(project, promise);
}

function isPromisePlumbing(project: Project, call: Invocation): boolean {
  const callee = unwrap(call.expression);
  return (
    ['Promise', ...PROMISE_FUNCTIONS, ...TIMERS].some((name) => isGlobal(project, callee, name)) ||
    isResolver(project, callee) ||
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
    (each) => !isFunctionLiteral(each) && !isResolver(project, each),
  )) {
    effects.isOpen ||= mayBeFunction(project, argument);
    effects.passesPromise ||=
      /^Promise\.(all|any|race)/.test(dottedName(call.expression) ?? '') && !iteratesPlainly(project, argument);
    addWaitedFor(project, argument, effects);
  }
}

function addBuiltIn(project: Project, call: Invocation, effects: Effects): void {
  const [name = '', receiver] = [nameOf(call.expression), receiverOf(call)];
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

function addCall(project: Project, call: Invocation, effects: Effects): void {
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
    effects.isOpen ||= mayBeOverridden(project, call) || fn.asteriskToken !== undefined;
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
    !(sideConstructedBy(project, call) && !callsOwnCode(project, call))
  ) {
    effects.isOpen = true;
  }
}

function isOutsideWrite(project: Project, target: ts.Node, root: ts.Node): boolean {
  const variable = variableNamed(project, target);
  const isOwnField =
    ts.isConstructorDeclaration(root) && isMemberAccess(target) && target.expression.kind === ts.SyntaxKind.ThisKeyword;
  return !isOwnField && (!variable || !contains(root, variable));
}

/** A property may be a getter or a trap, whatever the type that it is read through says. */
function addProperty(project: Project, use: PropertyUse, effects: Effects): void {
  const object = ts.isBindingElement(use) ? use.parent : use.expression;
  const isComputed = ts.isBindingElement(use)
    ? !!use.dotDotDotToken || nameOf(use.propertyName ?? use.name) === undefined
    : nameOf(use) === undefined;
  const declarations = isComputed ? [] : declarationsAt(project, use);
  if (
    isPrimitive(project, object) ||
    (declarations.length > 0 && declarations.every((each) => isPlatformCode(project, each) && !callOn(use) === false))
  )
    return;
  for (const accessor of accessorsBehind(project, use))
    if (isFunctionNode(accessor)) effects.calls.push([use, accessor]);
  const isLibrarys = (each: ts.Declaration): boolean =>
    ts.isAccessor(each) && !isOwnCode(project, each) && !isPlatformCode(project, each);
  effects.isOpen ||=
    hasTraps(project) || declarations.some((each) => isLibrarys(each) || decoratorsOn(each).length > 0);
  if (isComputed && !iteratesPlainly(project, object)) looksInto(project, object, effects);
}

/** What the language runs by itself: iterators, disposal, conversions. */
function addImplicit(project: Project, node: ts.Node, effects: Effects): void {
  const iterated =
    ts.isForOfStatement(node) || ts.isSpreadElement(node)
      ? node.expression
      : ts.isArrayBindingPattern(node)
        ? node
        : undefined;
  if (iterated) effects.isOpen ||= !iteratesPlainly(project, iterated);
  if (ts.isForOfStatement(node) && node.awaitModifier) effects.waits = effects.passesPromise = true;
  if (ts.isSpreadAssignment(node) || ts.isTemplateSpan(node)) looksInto(project, node.expression, effects);
  if (ts.isPrefixUnaryExpression(node) && !isNegation(node)) looksInto(project, node.operand, effects);
  effects.isOpen ||=
    ts.isTaggedTemplateExpression(node) ||
    ts.isYieldExpression(node) ||
    ts.isDecorator(node) ||
    ts.isJsxOpeningLikeElement(node) ||
    isUsing(node);
  if (!ts.isBinaryExpression(node) || isShortCircuit(node) || hasOperator(node, ts.SyntaxKind.CommaToken)) return;
  if (isAssignment(node)) effects.isOpen ||= !ts.isIdentifier(unwrap(node.left)) && !isMemberAccess(unwrap(node.left));
  else if (hasOperator(node, ts.SyntaxKind.InstanceOfKeyword))
    effects.isOpen ||= spellingsInProject(project, 'hasInstance').length > 0;
  else if (!equalityOf(node)) for (const operand of [node.left, node.right]) looksInto(project, operand, effects);
}

export const effectsOf = cachedInProject((project: Project, root: ts.Node): Effects => {
  const effects = noEffects();
  visitAll(root, (node) => {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return false;
    const site = throwSiteAt(project, node);
    if (site) effects.throws.push(site);
    else if (isInvocation(node)) addCall(project, node, effects);
    else if (isMemberAccess(node) || (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)))
      addProperty(project, node, effects);
    else addImplicit(project, node, effects);

    effects.waits ||= ts.isAwaitExpression(node);
    const handedOn =
      ts.isAwaitExpression(node) || ts.isReturnStatement(node)
        ? node.expression
        : ts.isArrowFunction(node) && !ts.isBlock(node.body)
          ? node.body
          : undefined;
    if (handedOn) addWaitedFor(project, handedOn, effects);
    // Whoever is given a promise's `reject` can fail it with anything.
    effects.passesPromise ||=
      ts.isIdentifier(node) &&
      isVariableReference(node) &&
      !callOn(node) &&
      promiseRejectedBy(project, node) !== undefined;
    const isPlace = isMemberAccess(node) || ts.isIdentifier(node);
    effects.writes ||=
      ts.isDeleteExpression(node) || (isPlace && isWritten(node) && isOutsideWrite(project, node, root));
    return true;
  });
  return effects;
});
