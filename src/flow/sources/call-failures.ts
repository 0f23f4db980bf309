import path from 'node:path';
import ts from 'typescript';
import { isNewPromise, promiseMethodOf } from '../../compiler/callbacks.js';
import { isLanguageFile, isOwnCode, isPlatformCode, packageOf } from '../../compiler/files/packages.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { referencesTo, variableNamed } from '../../compiler/references.js';
import { roughTypesOf, signaturesOf } from '../../compiler/rough-types.js';
import {
  builtInOwnerName,
  constantValue,
  declarationOf,
  declarationOfSymbol,
  functionOf,
} from '../../compiler/symbols.js';
import { callTaking, receiverOf, type Invocation } from '../../compiler/syntax/calls.js';
import {
  dottedName,
  isFunctionLiteral,
  isMemberAccess,
  nameOf,
  propertyValue,
  unwrap,
} from '../../compiler/syntax/nodes.js';
import { outermostChoice, writtenValue } from '../../compiler/syntax/operators.js';
import { isThenable, presentMembersOf, typeOf } from '../../compiler/types.js';
import { fetchesKeys, knownThrowOf } from '../../taxonomy/errors.js';
import type { Framework } from '../../taxonomy/frameworks/framework.js';
import { apiOf, entryFor, frameworkOfFile, FRAMEWORKS, isListed, type Api } from '../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { messageText } from '../../taxonomy/lookups.js';
import { buildsErrorOrResult, hasOneFailureMode, mayBeFunction, parsesConstant } from '../throwing/harmless-calls.js';
import { isRunForItsExitCode, runsCommand } from './commands.js';

/**
 * How a call can fail.
 * - `service`: what it talks to can be down.
 * - `input`: it is given something that it cannot read.
 * - `probe`: its failure is the answer to a question.
 * - `release`: it lets go of something.
 * - `lookup`: it asks a dependency something, synchronously. That is a probe where it stands alone.
 * - `own-throw`: the project's code throws.
 */
export type SourceKind = 'service' | 'input' | 'probe' | 'release' | 'lookup' | 'own-throw' | 'other';

export interface CallFailure {
  kind: SourceKind;
  /** For a service: "Prisma". */
  client?: string;
  /** For a service that is asked over HTTP, at any address: whether the request changes anything there. */
  http?: 'read' | 'write';
  /** Whether it runs a shell command, which may be on another machine. */
  isCommand?: true;
  /** For a lookup: the dependency that is asked. */
  dependency?: string;
}

/** The usual names of methods that release a resource. */
const RELEASES = ['close', 'end', 'quit', 'disconnect', '$disconnect', 'release', 'rollback'];
const WRITING_METHODS = ['post', 'put', 'patch', 'delete'];
const BODY_OWNERS = ['Body', 'BodyMixin', 'Response', 'Request'];
/** The platform's modules whose synchronous functions do more than compute. */
const WORKING_MODULES = ['fs', 'child_process', 'zlib', 'vm', 'worker_threads', 'sqlite'];
/** The classes of those modules that only hold what was read. */
const PLAIN_DATA = ['StatsBase', 'Dirent'];

/** Whether a call is awaited or returned, so that its rejection reaches the surrounding code. */
export function isWaitedFor(project: Project, call: ts.Node): boolean {
  const value = outermostChoice(call);
  const { parent } = value;
  if (ts.isAwaitExpression(parent) || ts.isYieldExpression(parent)) return true;
  if (isMemberAccess(parent)) return ['then', 'catch', 'finally'].includes(nameOf(parent) ?? '');
  if (ts.isExpressionStatement(parent) || !ts.isExpression(call)) return false;
  return (roughTypesOf(project, call) ?? [typeOf(project, call)]).some((type) => isThenable(project, type));
}

/** The library that a call goes into: by the callee's declaration, or by its signature's, as for `this.db('table')`. */
export function apiCalledBy(project: Project, callee: ts.Expression): Api | undefined {
  const named = apiOf(project, callee);
  const declaration = declarationOf(project, callee);
  if (named ?? (declaration && ts.isFunctionLike(declaration))) return named;
  const signature = signaturesOf(project, callee)[0]?.declaration;
  const framework = signature && frameworkOfFile(project, signature.getSourceFile());
  return framework && { framework, names: [nameOf((signature as ts.NamedDeclaration).name) ?? nameOf(callee) ?? ''] };
}

const NEVER_REJECTING = new Set(FRAMEWORKS.flatMap(({ neverRejects = [] }) => neverRejects));

/** The library of a call whose promise resolves when its work has failed too: a `refetch`, a middleware's `next`. */
export function libraryResolvingFailureOf(project: Project, call: Invocation): Framework | undefined {
  const api = NEVER_REJECTING.has(nameOf(call.expression) ?? '')
    ? apiCalledBy(project, unwrap(call.expression))
    : undefined;
  if (!api || !isListed(api, ({ neverRejects }) => neverRejects)) return undefined;
  const { rejectsWith } = api.framework;
  if (rejectsWith === undefined) return api.framework;
  const mayAskToReject = (given: ts.Expression): boolean => {
    const options = constantValue(project, given);
    if (!ts.isObjectLiteralExpression(options)) return typeOf(project, options).getProperty(rejectsWith) !== undefined;
    const option = propertyValue(options, rejectsWith);
    return !!option && writtenValue(option) !== false;
  };
  return call.arguments?.some(mayAskToReject) ? undefined : api.framework;
}

function handsOutReject(project: Project, promise: ts.NewExpression): boolean {
  const [executor] = promise.arguments ?? [];
  const reject = executor && isFunctionLiteral(executor) ? executor.parameters[1]?.name : undefined;
  return reject !== undefined && ts.isIdentifier(reject) && referencesTo(project, reject).length > 0;
}

/** The calls of a chain, from its start: `ky.post(url).json()` is one request. */
export function linksOfRequest(call: Invocation): Invocation[] {
  const receiver = receiverOf(call);
  const earlier = receiver && unwrap(receiver);
  return [...(earlier && ts.isCallExpression(earlier) ? linksOfRequest(earlier) : []), call];
}

export function writesOverHttp(project: Project, call: Invocation): boolean {
  const methods = (call.arguments ?? []).flatMap(
    (given) => propertyValue(constantValue(project, given), 'method') ?? [],
  );
  return [nameOf(call.expression), ...methods.map(nameOf)].some((name) =>
    WRITING_METHODS.includes(name?.toLowerCase() ?? ''),
  );
}

function failureOfService(project: Project, call: Invocation, { name, service, fetchers }: Framework): CallFailure {
  const isHttp = service?.isHttp ?? fetchers !== undefined;
  const links = isHttp ? linksOfRequest(call) : [call];
  const request = links[0]?.arguments?.[0];
  const text = request ? messageText(project, request) : undefined;
  const asksIfItIsUp = isHttp
    ? guesses.healthAddress.matches(text)
    : nameOf(call.expression) === 'ping' || guesses.emptyQuery.matches(text);
  if (asksIfItIsUp) return { kind: 'probe' };
  if (!isHttp) return { kind: 'service', client: name };
  const http = links.some((link) => writesOverHttp(project, link)) ? 'write' : 'read';
  return { kind: 'service', client: service ? name : '`fetch`', http };
}

function failureOfClient(project: Project, call: Invocation, api: Api): CallFailure | undefined {
  const { service, failures } = api.framework;
  if (isListed(api, () => [...(service?.isStateless ? [] : RELEASES), ...(service?.releases ?? [])]))
    return { kind: 'release' };
  // `client.send(new HeadObjectCommand(...))`
  const command = call.arguments?.[0] && constantValue(project, call.arguments[0]);
  const sent = command && ts.isNewExpression(command) && entryFor(apiOf(project, command.expression), () => failures);
  if (sent) return { kind: sent };
  if (ts.isNewExpression(call) || libraryResolvingFailureOf(project, call)) return undefined;
  if (!(service?.isSynchronous ?? isWaitedFor(project, call))) return undefined;
  return failureOfService(project, call, api.framework);
}

function failureOfPlatformCall(
  project: Project,
  call: Invocation,
  declaration: ts.Declaration,
): CallFailure | undefined {
  const owner = builtInOwnerName(declaration);
  const readsBody = BODY_OWNERS.includes(owner) && isWaitedFor(project, call);
  if (owner === 'Storage' || readsBody || hasOneFailureMode(project, call)) return { kind: 'input' };
  if (guesses.release.matches(nameOf(call.expression))) return { kind: 'release' };
  if (isLanguageFile(project, declaration.getSourceFile()) || PLAIN_DATA.includes(owner)) {
    // `await pending.get(key)` waits for a promise that was made elsewhere.
    return owner !== 'PromiseConstructor' && ts.isAwaitExpression(call.parent) ? { kind: 'other' } : undefined;
  }
  if (
    knownThrowOf(project, call) ??
    WORKING_MODULES.includes(path.basename(declaration.getSourceFile().fileName, '.d.ts'))
  )
    return nameOf(call.expression) === 'existsSync' ? undefined : { kind: 'other' };
  return isWaitedFor(project, call) ? { kind: 'other' } : undefined;
}

/**
 * How a call into a library or the platform can fail: undefined if it cannot in practice, and `own` for a call of
 * the project's code.
 */
export const failureOfCall = cachedInProject((project: Project, call: Invocation): CallFailure | 'own' | undefined => {
  const callee = unwrap(call.expression);
  const name = nameOf(callee);
  if (
    callee.kind === ts.SyntaxKind.ImportKeyword ||
    dottedName(callee) === 'require' ||
    dottedName(callee) === 'require.resolve'
  )
    return { kind: 'probe' };
  if (guesses.logCall.matches(dottedName(callee)) || guesses.neverRejects.matches(name)) return undefined;
  if (
    ts.isIdentifier(callee) &&
    guesses.waitingCall.matches(name) &&
    variableNamed(project, callee)?.parent.kind === ts.SyntaxKind.Parameter
  )
    return undefined;
  if (isNewPromise(project, call)) return handsOutReject(project, call) ? { kind: 'other' } : undefined;
  if (runsCommand(project, call) && (knownThrowOf(project, call) ?? isWaitedFor(project, call)))
    return { kind: isRunForItsExitCode(project, call) ? 'probe' : 'other', isCommand: true };
  const known = knownThrowOf(project, call);
  if (known?.isParser) return parsesConstant(project, call) ? undefined : { kind: 'input' };
  if (known?.error.classification?.kind === 'signal') return undefined;

  if (fetchesKeys(project, call)) return { kind: 'service', client: 'a remote key set' };

  const api = apiCalledBy(project, callee);
  const listed = entryFor(api, ({ failures }) => failures);
  if (api && listed) return listed === 'service' ? failureOfService(project, call, api.framework) : { kind: listed };
  if (api?.framework.service) return failureOfClient(project, call, api);
  if (libraryResolvingFailureOf(project, call) || promiseMethodOf(project, call)) return undefined;
  if (buildsErrorOrResult(project, call)) return undefined;

  const declaration = declarationOf(project, callee);
  if (declaration && isPlatformCode(project, declaration)) return failureOfPlatformCall(project, call, declaration);
  if (functionOf(project, callee) ?? (declaration && isOwnCode(project, declaration))) return 'own';
  if (guesses.release.matches(name)) return { kind: 'release' };
  if (!declaration)
    return guesses.plainMethod.matches(name) && isMemberAccess(callee) && !ts.isAwaitExpression(call.parent)
      ? undefined
      : { kind: 'other' };
  return isWaitedFor(project, call)
    ? { kind: 'other' }
    : { kind: 'lookup', dependency: packageOf(project, declaration) };
});

/** How waiting for something that is no call can fail: a query that was built earlier, or any other promise. */
export function failureOfPromise(project: Project, promise: ts.Expression): CallFailure {
  const isQuery = (type: ts.Type): Framework | undefined => {
    const declaration = declarationOfSymbol(type.getSymbol());
    const framework = declaration && frameworkOfFile(project, declaration.getSourceFile());
    return framework?.service && framework;
  };
  const tagged = ts.isTaggedTemplateExpression(promise) ? promise : undefined;
  const client =
    presentMembersOf(project, typeOf(project, promise)).map(isQuery).find(Boolean) ??
    (tagged && apiCalledBy(project, tagged.tag)?.framework);
  if (!client?.service) return { kind: 'other' };
  const asksIfItIsUp = tagged && guesses.emptyQuery.matches(messageText(project, tagged.template));
  return asksIfItIsUp ? { kind: 'probe' } : { kind: 'service', client: client.name };
}

/** Whether an expression names a function that is given to a call, directly or as an option. */
export function isPassedAsCallback(project: Project, node: ts.Expression): boolean {
  const isPassed = callTaking(node) !== undefined || ts.isObjectLiteralElement(node.parent);
  return isPassed && (ts.isIdentifier(node) || isMemberAccess(node)) && mayBeFunction(project, node);
}

/** How a function can fail that is passed by name, and whose code is not in the project. */
export function failureOfCallback(project: Project, name: ts.Expression): CallFailure | undefined {
  const api = apiOf(project, name);
  if (entryFor(api, ({ throwers }) => throwers)?.parser) return { kind: 'input' };
  const kind = entryFor(api, ({ failures }) => failures) ?? (api?.framework.service && 'service');
  if (api && kind) return { kind, ...(api.framework.service && { client: api.framework.name }) };
  // The callback of a `then` is most often a setter or a `resolve`, so only a mapper's work counts as fallible.
  return nameOf(callTaking(name)?.call.expression) === 'then' ? undefined : { kind: 'other' };
}
