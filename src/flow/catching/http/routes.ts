import path from 'node:path';
import ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { variableHolding } from '../../../compiler/references.js';
import { callTaking, isInvocation } from '../../../compiler/syntax/calls.js';
import { decoratorsOn } from '../../../compiler/syntax/classes.js';
import { regionAround } from '../../../compiler/syntax/control.js';
import { functionName } from '../../../compiler/syntax/functions.js';
import { dottedName, nameOf } from '../../../compiler/syntax/nodes.js';
import { writtenValue } from '../../../compiler/syntax/operators.js';
import { enclosingFunctions, someNode } from '../../../compiler/syntax/traversal.js';
import { guesses } from '../../../taxonomy/guesses/index.js';
import { wordsOf } from '../../../taxonomy/names.js';
import type { Handler } from '../handlers.js';

/** Whether a handler is in a route or a function whose job is to try out a connection. */
export function testsConnection(project: Project, { owner }: Handler): boolean {
  const names = enclosingFunctions(owner).flatMap((fn) => {
    const call = callTaking(fn)?.call;
    const paths = [call ?? [], decoratorsOn(fn).map(({ expression }) => expression)]
      .flat()
      .flatMap((each) => (isInvocation(each) && each.arguments?.[0] && writtenValue(each.arguments[0])) || []);
    const holder =
      call && (variableHolding(project, call) ?? (ts.isPropertyAssignment(call.parent) ? call.parent.name : undefined));
    return [functionName(fn), nameOf(holder), ...paths.map(String)];
  });
  // A router that goes by files names the route in its path.
  const file = path.relative(project.root, owner.getSourceFile().fileName).split(path.sep).slice(-2).join(' ');
  const isFileRouted = enclosingFunctions(owner).some(
    (fn) => guesses.httpMethod.matches(functionName(fn)) || functionName(fn) === 'handler',
  );
  return [...names, isFileRouted ? file : undefined].some(
    (name) => name !== undefined && guesses.connectionTest.matches(wordsOf(name)),
  );
}

/** Whether a handler is in the receiver of a webhook, whose sender tries again after any status that is no success. */
export function receivesWebhook({ owner }: Handler): boolean {
  const verifies = (node: ts.Node): boolean =>
    ts.isCallExpression(node) && guesses.webhookCheck.matches(dottedName(node.expression));
  return someNode(regionAround(owner), verifies);
}
