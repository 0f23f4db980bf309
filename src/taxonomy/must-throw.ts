import ts from 'typescript';
import { cachedInProject, type Project } from '../compiler/project.js';
import { receiverOf, type Invocation } from '../compiler/syntax/calls.js';
import { classOfMember } from '../compiler/syntax/classes.js';
import { functionName, namedDeclarationOf } from '../compiler/syntax/functions.js';
import { nameOf, unwrap, type FunctionNode } from '../compiler/syntax/nodes.js';
import { enclosingFunction } from '../compiler/syntax/traversal.js';
import { typeOf } from '../compiler/types.js';
import { decoratorsOf, symbolsBehind } from './entry-points.js';
import type { Framework } from './frameworks/framework.js';
import { apiOf, apiOfSymbol, bareName, FRAMEWORKS, isListed } from './frameworks/lookup.js';
import { guesses } from './guesses/index.js';
import { wordsOf } from './names.js';
import { registrationsOf, type Registration } from './registrations.js';

function calleeWords(call: Invocation): string {
  const name = nameOf(call.expression) ?? '';
  if (guesses.collectionMethod.matches(name)) return '';
  // In `transaction().execute(fn)` and `unitOfWork.run(fn)`, the telling name is the receiver's.
  const receiver = guesses.runMethod.matches(name) ? receiverOf(call) : undefined;
  const link = receiver && unwrap(receiver);
  const earlier = link && nameOf(ts.isCallExpression(link) ? link.expression : link);
  return wordsOf(`${earlier ?? ''} ${name}`);
}

/** Whether a call is a transaction or a retry helper, which fails with what its callback throws. */
export function passesThrowsOn(call: Invocation): boolean {
  const said = calleeWords(call);
  return guesses.transaction.matches(said) || guesses.retryHelper.matches(said);
}

const TRANSACTION_NAMES = new Set(FRAMEWORKS.flatMap(({ transactions = [] }) => transactions.map(bareName)));

/** Whether a call runs its callback in a transaction. */
export function isTransaction(project: Project, call: Invocation): boolean {
  return (
    guesses.transaction.matches(calleeWords(call)) ||
    (TRANSACTION_NAMES.has(nameOf(call.expression) ?? '') &&
      isListed(apiOf(project, call.expression), ({ transactions }) => transactions))
  );
}

/** The decorators that run a method in a transaction. */
export function transactionDecoratorsOf(fn: FunctionNode): ts.Expression[] {
  return decoratorsOf(fn).filter((decorator) => guesses.transaction.matches(wordsOf(nameOf(decorator) ?? '')));
}

function reasonFor(project: Project, { call, key }: Registration): string | undefined {
  if (!call) return undefined;
  if (isTransaction(project, call)) return 'a transaction';
  if (guesses.retryHelper.matches(calleeWords(call))) return 'a retry helper';
  const api = apiOf(project, call.expression);
  const isHook = key !== undefined && api?.framework.hooks?.options?.includes(key);
  return api && (isHook || isListed(api, ({ mustThrow }) => mustThrow))
    ? `a callback of ${api.framework.name}`
    : undefined;
}

const HOOK_METHODS = new Set(FRAMEWORKS.flatMap(({ hooks }) => hooks?.methods ?? []));

/** The library that runs a method as a hook, by its decorator or by its name. */
function libraryHookingInto(project: Project, fn: FunctionNode): Framework | undefined {
  const decorated = decoratorsOf(fn)
    .map((decorator) => apiOf(project, decorator))
    .find((api) => isListed(api, ({ hooks }) => hooks?.decorators));
  const name = functionName(fn) ?? '';
  const owner = HOOK_METHODS.has(name) ? classOfMember(namedDeclarationOf(fn)) : undefined;
  if (decorated ?? !owner) return decorated?.framework;
  return (owner.heritageClauses ?? [])
    .flatMap(({ types }) => types.flatMap((type) => symbolsBehind(project, typeOf(project, type))))
    .map((symbol) => apiOfSymbol(project, symbol)?.framework)
    .find((framework) => framework?.hooks?.methods?.includes(name));
}

const reasonOfFunction = cachedInProject((project: Project, fn: FunctionNode): string | undefined => {
  const decorated = decoratorsOf(fn).map((decorator) => wordsOf(nameOf(decorator) ?? ''));
  if (transactionDecoratorsOf(fn).length > 0) return 'a transaction';
  if (decorated.some((name) => guesses.retryHelper.matches(name))) return 'a retry helper';
  if (guesses.promisesToThrow.matches(functionName(fn))) return 'a function that promises to throw';
  const hooked = libraryHookingInto(project, fn);
  if (hooked) return `a hook of ${hooked.name}`;
  const registrations = registrationsOf(project, fn);
  const returnsFailure = ({ call }: Registration): boolean =>
    isListed(call && apiOf(project, call.expression), ({ returnsFailures }) => returnsFailures);
  if (registrations.some(({ key }) => guesses.queryFunction.matches(key)) && !registrations.some(returnsFailure))
    return 'a query function';
  return registrations.map((registration) => reasonFor(project, registration)).find((reason) => reason !== undefined);
});

/** Why a failure at a node has to be thrown, such as "a transaction", which would commit on a returned one. */
export function mustThrowAt(project: Project, node: ts.Node): string | undefined {
  for (let fn = enclosingFunction(node); fn; fn = enclosingFunction(fn)) {
    const reason = reasonOfFunction(project, fn);
    if (reason) return reason;
  }
  return undefined;
}
