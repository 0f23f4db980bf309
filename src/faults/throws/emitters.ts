import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { symbolOf } from '../../compiler/symbols.js';
import { callOn, callTaking, isInvocation, receiverOf, type Invocation } from '../../compiler/syntax/calls.js';
import { isTested } from '../../compiler/syntax/control.js';
import {
  dottedName,
  isMemberAccess,
  nameOf,
  outermost,
  unwrapAwaited,
  withAwait,
} from '../../compiler/syntax/nodes.js';
import { isDiscarded, writtenValue } from '../../compiler/syntax/operators.js';
import { awaitedType, typeOf } from '../../compiler/types.js';
import { usesOf } from '../../compiler/uses.js';
import { apiOf, apiOfSymbol, bareName, FRAMEWORKS, isListed } from '../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../taxonomy/guesses/index.js';

const EMITTER_NAMES = new Set(FRAMEWORKS.flatMap(({ emitters = [] }) => emitters.map(bareName)));

function makesEmitter(project: Project, made: Invocation): boolean {
  // An import may be renamed, and is cheap to resolve. A member is not.
  const mayMakeOne = ts.isIdentifier(made.expression) || EMITTER_NAMES.has(nameOf(made.expression) ?? '');
  // Spawning `process.execPath` cannot fail with ENOENT.
  const [command] = made.arguments ?? [];
  if (!mayMakeOne || (command && dottedName(command) === 'process.execPath')) return false;
  return isListed(apiOf(project, made.expression), ({ emitters }) => emitters);
}

function mayListenForErrors(call: ts.CallExpression): boolean {
  const [event] = call.arguments;
  return (
    guesses.takesEventFirst.matches(nameOf(call.expression)) && (!event || (writtenValue(event) ?? 'error') === 'error')
  );
}

/** Whether a call gives back the emitter that it is made on: `on` and `connect` by custom, any other by its type. */
function givesItsReceiver(project: Project, call: ts.CallExpression): boolean {
  const name = nameOf(call.expression);
  if (guesses.takesEventFirst.matches(name) || name === 'connect') return true;
  const receiver = receiverOf(call);
  const emitterClass = receiver && typeOf(project, receiver).getSymbol();
  return emitterClass !== undefined && awaitedType(project, typeOf(project, call)).getSymbol() === emitterClass;
}

/** Whether an expression makes an emitter, and adds no `error` listener on the way: `await createClient().connect()`. */
function givesBareEmitter(project: Project, expression: ts.Expression): boolean {
  const made = unwrapAwaited(expression);
  if (!isInvocation(made)) return false;
  if (makesEmitter(project, made)) return true;
  if (!ts.isCallExpression(made) || mayListenForErrors(made)) return false;
  const receiver = receiverOf(made);
  return !!receiver && givesBareEmitter(project, receiver) && givesItsReceiver(project, made);
}

/** The parameter of the listener of a `net`, `tls` or `ws` server. An HTTP server listens on its sockets by itself. */
function isAcceptedSocket(project: Project, parameter: ts.ParameterDeclaration): boolean {
  const call = parameter.parent.parameters[0] === parameter ? callTaking(parameter.parent)?.call : undefined;
  if (!call) return false;
  const isServers = (symbol: ts.Symbol | undefined): boolean =>
    isListed(symbol && apiOfSymbol(project, symbol), ({ acceptors }) => acceptors);
  if (nameOf(call.expression) === 'createServer') return isServers(symbolOf(project, call.expression));
  const server = nameOf(call.arguments?.[0]) === 'connection' ? receiverOf(call) : undefined;
  return server !== undefined && isServers(typeOf(project, server).getSymbol());
}

/** Whether a use of an emitter adds an `error` listener, or passes the emitter to code that may add one. */
function mayListen(project: Project, use: ts.Node): boolean {
  const { parent } = outermost(use);
  if (ts.isTypeNode(parent) || isTested(use)) return false;
  // `pipe` listens on neither of its streams. It gives back the second.
  const taker = callTaking(use)?.call;
  if (taker && nameOf(taker.expression) === 'pipe') return !isDiscarded(taker) && mayListen(project, taker);
  if (!isMemberAccess(parent) || parent.expression !== outermost(use)) return true;
  const call = callOn(parent);
  if (!call) return nameOf(parent) === 'onerror';
  if (mayListenForErrors(call)) return true;
  // A later call in the chain may add the listener.
  return !isDiscarded(withAwait(call)) && givesItsReceiver(project, call) && mayListen(project, call);
}

/** The name of a socket, a pool, a stream or a child process whose first `error` event would end the process. */
export function emitterWithoutListenerAt(project: Project, declaration: ts.Node): ts.Node | undefined {
  if (!ts.isParameter(declaration) && !ts.isVariableDeclaration(declaration) && !ts.isPropertyDeclaration(declaration))
    return undefined;
  const isEmitter = ts.isParameter(declaration)
    ? isAcceptedSocket(project, declaration)
    : !!declaration.initializer && givesBareEmitter(project, declaration.initializer);
  if (!isEmitter || !ts.isMemberName(declaration.name)) return undefined;
  return usesOf(project, declaration).some((use) => mayListen(project, use)) ? undefined : declaration.name;
}

/** Whether a call makes an emitter that is used at once, and gets no listener: `createReadStream(file).pipe(res)`. */
export function isUnnamedEmitterWithoutListener(project: Project, call: Invocation): boolean {
  const { parent } = outermost(call);
  return isMemberAccess(parent) && !!callOn(parent) && makesEmitter(project, call) && !mayListen(project, call);
}
