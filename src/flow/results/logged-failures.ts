import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isVariableReference, variableNamed } from '../../compiler/references.js';
import { awaitedValue } from '../../compiler/symbols.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { conditionOfBranch } from '../../compiler/syntax/control.js';
import { returnedExpressions } from '../../compiler/syntax/functions.js';
import { unwrap } from '../../compiler/syntax/nodes.js';
import { findAll } from '../../compiler/syntax/traversal.js';
import { failureBuiltBy, sideConstructedBy } from '../../results/operations.js';
import { calleesOf } from '../calls/callees.js';
import { handlersAround } from '../catching/handlers.js';
import { followsLogCall, isReportedBelow, reportsError } from '../summaries/reported.js';
import { showsOtherFailure } from './failing-paths.js';

/** Past this many calls, a failure counts as not logged. */
const MAX_DEPTH = 4;

function isSuccess(project: Project, value: ts.Expression): boolean {
  const made = unwrap(value);
  return isInvocation(made)
    ? sideConstructedBy(project, made) === 'success'
    : ts.isObjectLiteralExpression(made) && !failureBuiltBy(project, made);
}

/** The call whose Result a branch has found to be a failure: the `send()` behind `if (!sent.ok)`. */
function failedCallAround(project: Project, node: ts.Node): ts.Expression | undefined {
  const branch = ts.findAncestor(node, (inner) => (ts.isFunctionLike(inner) ? 'quit' : !!conditionOfBranch(inner)));
  const test = branch && conditionOfBranch(branch);
  const [subject] =
    test && showsOtherFailure(project, test.condition, test.truth) ? findAll(test.condition, isVariableReference) : [];
  const declaration = ts.findAncestor(subject && variableNamed(project, subject), ts.isVariableDeclaration);
  return declaration?.initializer;
}

function isLogged(project: Project, returned: ts.Expression, depth: number): boolean {
  const isOfLoggingCall = (result: ts.Expression | undefined): boolean => {
    const call = result && awaitedValue(project, result);
    return !!call && ts.isCallExpression(call) && depth < MAX_DEPTH && logsEveryFailure(project, call, depth + 1);
  };
  if (!failureBuiltBy(project, returned)) return isOfLoggingCall(returned);
  const [handler] = handlersAround(project, returned);
  if (handler && (reportsError(project, handler) || isReportedBelow(project, handler))) return true;
  return followsLogCall(returned) || isOfLoggingCall(failedCallAround(project, returned));
}

/** Whether each failure that a call can return has been logged: by the project's function that it runs, or further down. */
export function logsEveryFailure(project: Project, call: ts.CallExpression, depth = 0): boolean {
  const functions = calleesOf(project, call.expression).map(({ fn }) => fn);
  const failures = functions.flatMap(returnedExpressions).filter((value) => !isSuccess(project, value));
  return failures.length > 0 && failures.every((value) => isLogged(project, value, depth));
}
