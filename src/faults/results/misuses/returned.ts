import type ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { nodesNamed } from '../../../compiler/references.js';
import { functionOf } from '../../../compiler/symbols.js';
import type { Invocation } from '../../../compiler/syntax/calls.js';
import { decoratorName, decoratorsOn } from '../../../compiler/syntax/classes.js';
import { functionReturning, returnedExpressions } from '../../../compiler/syntax/functions.js';
import { isFunctionNode, nameOf, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { typeOf } from '../../../compiler/types.js';
import { interceptsResults } from '../../../flow/responses/interceptors.js';
import { isWireFormat } from '../../../flow/responses/wire-formats.js';
import { carrierOf } from '../../../flow/results/uses.js';
import { mayBeFunction } from '../../../flow/throwing/harmless-calls.js';
import { resultAt, resultOf, type ResultType } from '../../../results/recognise.js';
import {
  possibleRoutesIn,
  valueTakerOfCall,
  valueTakerOfMethod,
  type ValueTaker,
} from '../../../taxonomy/return-values.js';
import { uncheckedResultsIn, type MisplacedResult } from './misplaced.js';
import { maySetFailingStatus } from './sent.js';

const placeOf = ({ as, framework }: ValueTaker): MisplacedResult['place'] =>
  framework.needsResponse ? 'no-response' : as;

function isTakenForSuccess(project: Project, taker: ValueTaker, value: ts.Node, result: ResultType): boolean {
  if (taker.as === 'job') return true;
  return (
    !isWireFormat(project, value, result, taker.framework) &&
    !maySetFailingStatus(project, value) &&
    !interceptsResults(project, taker.framework)
  );
}

function resultsReturnedTo(project: Project, fn: FunctionNode, taker: ValueTaker | undefined): MisplacedResult[] {
  if (!taker) return [];
  // A job's return value may report on its parts. Only the whole says how the job went.
  const returned = returnedExpressions(fn).flatMap((value) =>
    uncheckedResultsIn(project, value, taker.as === 'response').filter(
      ([part]) => taker.as === 'response' || (functionReturning(carrierOf(part)) && resultAt(project, part)),
    ),
  );
  return returned
    .filter(([value, result]) => isTakenForSuccess(project, taker, value, result))
    .map(([node]) => ({ place: placeOf(taker), node, host: taker.framework.name }));
}

/** The Results that a route or a job returns, where a call registers it. */
export function resultsReturnedThrough(project: Project, call: Invocation): MisplacedResult[] {
  return possibleRoutesIn(call).flatMap((route): MisplacedResult[] => {
    if (isFunctionNode(route)) return resultsReturnedTo(project, route, valueTakerOfCall(project, call));
    const taker = mayBeFunction(project, route) ? valueTakerOfCall(project, call) : undefined;
    if (!taker) return [];
    const fn = functionOf(project, route);
    if (fn) {
      const inside = resultsReturnedTo(project, fn, taker);
      // The report has to be in the file that is linted.
      return inside.slice(0, 1).map((found) => ({ ...found, node: route }));
    }
    const [signature] = typeOf(project, route).getCallSignatures();
    const result = signature && resultOf(project, signature.getReturnType());
    const isMisplaced = result?.canFail && isTakenForSuccess(project, taker, route, result);
    return isMisplaced ? [{ place: placeOf(taker), node: route, host: taker.framework.name }] : [];
  });
}

/** The Results that a method returns, where a decorator or its class makes it a route or a job. */
export function resultsReturnedByMethod(project: Project, method: ts.MethodDeclaration): MisplacedResult[] {
  // With `@Res()`, the method answers by itself, and NestJS ignores what it returns.
  const takesResponse = method.parameters
    .flatMap(decoratorsOn)
    .some(
      (decorator) =>
        ['Res', 'Response'].includes(nameOf(decoratorName(decorator)) ?? '') &&
        !nodesNamed(decorator, 'passthrough').length,
    );
  return isFunctionNode(method) && !takesResponse
    ? resultsReturnedTo(project, method, valueTakerOfMethod(project, method))
    : [];
}
