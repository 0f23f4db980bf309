import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { constantValue } from '../../compiler/symbols.js';
import { callOn, callTaking } from '../../compiler/syntax/calls.js';
import { namedDeclarationOf, realParameters } from '../../compiler/syntax/functions.js';
import { nameOf, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { enclosingFunctions } from '../../compiler/syntax/traversal.js';
import { hasUseWhere, usesOf } from '../../compiler/uses.js';
import { resultReadBy } from '../../results/payloads.js';
import { resultAt } from '../../results/recognise.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { isAboutFailure } from '../results/failure-subjects.js';

/** Whether a use of a function gives it the failure of a Result: `fail(result.error)`, `result.mapErr(fail)`. */
function givesFailure(project: Project, use: ts.Node, index: number): boolean {
  const given = callOn(use)?.arguments[index];
  if (given) return resultReadBy(project, constantValue(project, given), 'failure') !== undefined;
  const taker = callTaking(use)?.call;
  return !!taker && guesses.takesFailureCallback.matches(nameOf(taker.expression));
}

function isTranslator(project: Project, fn: FunctionNode): boolean {
  const declaration = namedDeclarationOf(fn);
  if (!declaration.name) return false;
  return realParameters(fn).some((parameter, index) => {
    if (!parameter.type || ts.isToken(parameter.type)) return false;
    if (resultAt(project, parameter)) return true;
    if (hasUseWhere(project, declaration, (use) => givesFailure(project, use, index))) return true;
    // With no caller in sight, only the parameter's type can tell.
    const { name } = parameter;
    return ts.isIdentifier(name) && isAboutFailure(project, name) && usesOf(project, declaration).length === 0;
  });
}

/** Whether a node is in a function that is given a Result, or the failure of one, to make an answer of it. */
export function isInTranslator(project: Project, node: ts.Node): boolean {
  return enclosingFunctions(node).some((fn) => isTranslator(project, fn));
}
