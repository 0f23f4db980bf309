import ts from 'typescript';
import { cachedInProject, type Project } from '../compiler/project.js';
import { nameOf, receiverOf, unwrap, type FunctionNode, type Invocation } from '../compiler/syntax/nodes.js';
import { enclosingFunction } from '../compiler/syntax/traversal.js';
import { decoratorsOf } from './entry-points.js';
import { apiOf, isListed } from './frameworks/lookup.js';
import { wordsOf } from './names.js';
import { registrationsOf, type Registration } from './registrations.js';

const SAYS_TRANSACTION = /\b(transact\w*|tx|trx|savepoint|unit of work|atomic(ally)?)\b/;
const SAYS_RETRY = /\b(retry|retries|retrying|retryable|back ?off)\b/;
const ARRAY_OR_PROMISE_METHOD = /^(then|catch|finally|map|flatMap|forEach|filter|find|some|every|reduce|sort)$/;

function calleeWords(call: Invocation): string {
  const name = nameOf(call.expression) ?? '';
  if (ARRAY_OR_PROMISE_METHOD.test(name)) return '';
  // `transaction().execute(fn)` and `unitOfWork.run(fn)` say it one link earlier.
  const receiver = /^(execute|run|do|start|begin)$/.test(name) ? receiverOf(call) : undefined;
  const link = receiver && unwrap(receiver);
  const earlier = link && nameOf(ts.isCallExpression(link) ? link.expression : link);
  return wordsOf(`${earlier ?? ''} ${name}`);
}

function reasonFor(project: Project, { call, key }: Registration): string | undefined {
  if (key === 'queryFn' || key === 'mutationFn') return 'a query function';
  if (!call) return undefined;
  const said = calleeWords(call);
  if (SAYS_TRANSACTION.test(said)) return 'a transaction';
  if (SAYS_RETRY.test(said)) return 'a retry helper';
  const api = apiOf(project, call.expression);
  return api && isListed(api, (framework) => framework.mustThrow) ? `a callback of ${api.framework.name}` : undefined;
}

const reasonOfFunction = cachedInProject((project: Project, fn: FunctionNode): string | undefined => {
  const decorated = decoratorsOf(fn).map((decorator) => wordsOf(nameOf(decorator) ?? ''));
  if (decorated.some((name) => SAYS_TRANSACTION.test(name))) return 'a transaction';
  if (decorated.some((name) => SAYS_RETRY.test(name))) return 'a retry helper';
  return registrationsOf(project, fn)
    .map((registration) => reasonFor(project, registration))
    .find((reason) => reason !== undefined);
});

/** What a node is inside of, if a failure there has to be thrown: "a transaction". A returned one would commit it. */
export function mustThrowAt(project: Project, node: ts.Node): string | undefined {
  for (let fn = enclosingFunction(node); fn; fn = enclosingFunction(fn)) {
    const reason = reasonOfFunction(project, fn);
    if (reason) return reason;
  }
  return undefined;
}
