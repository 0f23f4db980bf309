import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { symbolOf } from '../../compiler/symbols.js';
import { callOn, callTaking, isInvocation, receiverOf } from '../../compiler/syntax/calls.js';
import { isTested } from '../../compiler/syntax/control.js';
import { dottedName, isMemberAccess, nameOf, outermost, unwrap } from '../../compiler/syntax/nodes.js';
import { isDiscarded, writtenValue } from '../../compiler/syntax/operators.js';
import { typeOf } from '../../compiler/types.js';
import { usesOf } from '../../compiler/uses.js';
import { apiOf, apiOfSymbol, bareName, FRAMEWORKS, isListed } from '../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../taxonomy/guesses/index.js';

const EMITTER_NAMES = new Set(FRAMEWORKS.flatMap(({ emitters = [] }) => emitters.map(bareName)));

function makesEmitter(project: Project, call: ts.Expression | undefined): boolean {
  const made = call && unwrap(call);
  if (!made || !isInvocation(made) || !EMITTER_NAMES.has(nameOf(made.expression) ?? '')) return false;
  // Spawning `process.execPath` cannot fail with ENOENT.
  const [command] = made.arguments ?? [];
  if (command && dottedName(command) === 'process.execPath') return false;
  return isListed(apiOf(project, made.expression), ({ emitters }) => emitters);
}

/** The parameter of a `net` or `tls` server's listener. An HTTP server listens on its sockets by itself. */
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
function mayListen(use: ts.Node): boolean {
  const { parent } = outermost(use);
  if (ts.isTypeNode(parent) || isTested(use)) return false;
  if (!isMemberAccess(parent) || parent.expression !== outermost(use)) return true;
  const call = callOn(parent);
  if (!call || !guesses.takesEventFirst.matches(nameOf(parent))) return false;
  const [event] = call.arguments;
  // `on` returns the emitter, so a later call in the chain may add the listener.
  return !event || (writtenValue(event) ?? 'error') === 'error' || (!isDiscarded(call) && mayListen(call));
}

/** The name of a socket, a pool or a child process whose first `error` event would end the process. */
export function emitterWithoutListenerAt(project: Project, declaration: ts.Node): ts.Node | undefined {
  if (!ts.isParameter(declaration) && !ts.isVariableDeclaration(declaration) && !ts.isPropertyDeclaration(declaration))
    return undefined;
  const isEmitter = ts.isParameter(declaration)
    ? isAcceptedSocket(project, declaration)
    : makesEmitter(project, declaration.initializer);
  if (!isEmitter || !ts.isMemberName(declaration.name)) return undefined;
  return usesOf(project, declaration).some(mayListen) ? undefined : declaration.name;
}
