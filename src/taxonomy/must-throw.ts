import ts from 'typescript';
import { cachedInProject, type Project } from '../compiler/project.js';
import { receiverOf, type Invocation } from '../compiler/syntax/calls.js';
import { functionName } from '../compiler/syntax/functions.js';
import { nameOf, unwrap, type FunctionNode } from '../compiler/syntax/nodes.js';
import { enclosingFunction } from '../compiler/syntax/traversal.js';
import { decoratorsOf } from './entry-points.js';
import { apiOf, isListed } from './frameworks/lookup.js';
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

function reasonFor(project: Project, { call }: Registration): string | undefined {
  if (!call) return undefined;
  const said = calleeWords(call);
  if (guesses.transaction.matches(said)) return 'a transaction';
  if (guesses.retryHelper.matches(said)) return 'a retry helper';
  const api = apiOf(project, call.expression);
  return api && isListed(api, (framework) => framework.mustThrow) ? `a callback of ${api.framework.name}` : undefined;
}

const reasonOfFunction = cachedInProject((project: Project, fn: FunctionNode): string | undefined => {
  const decorated = decoratorsOf(fn).map((decorator) => wordsOf(nameOf(decorator) ?? ''));
  if (decorated.some((name) => guesses.transaction.matches(name))) return 'a transaction';
  if (decorated.some((name) => guesses.retryHelper.matches(name))) return 'a retry helper';
  if (guesses.promisesToThrow.matches(functionName(fn))) return 'a function that promises to throw';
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
