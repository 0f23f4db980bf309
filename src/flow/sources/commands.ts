import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { variableNamed } from '../../compiler/references.js';
import { constantValue, functionOf } from '../../compiler/symbols.js';
import { callOn, endOfChain, type Invocation } from '../../compiler/syntax/calls.js';
import {
  isFunctionLiteral,
  nameOf,
  outermost,
  unwrap,
  withAwait,
  type FunctionNode,
} from '../../compiler/syntax/nodes.js';
import { isDiscarded } from '../../compiler/syntax/operators.js';
import { findAll } from '../../compiler/syntax/traversal.js';
import { apiOf, isListed } from '../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { messageText } from '../../taxonomy/lookups.js';

/** Past this many of the project's functions, a call is no longer a mere way to run a command. */
const MAX_RUNNERS = 2;

/** Whether a callee is a library's function that runs a command, as it is or through `promisify`. */
function isLibraryRunner(project: Project, callee: ts.Expression): boolean {
  const value = constantValue(project, callee);
  const isPromisified = ts.isCallExpression(value) && nameOf(value.expression) === 'promisify';
  const runner = isPromisified ? value.arguments[0] : callee;
  return !!runner && isListed(apiOf(project, runner), ({ commands }) => commands);
}

/** Whether a function runs a command that its caller gives it. */
function isOwnRunner(project: Project, fn: FunctionNode, depth: number): boolean {
  const isParameter = (argument: ts.Expression): boolean =>
    variableNamed(project, unwrap(argument))?.parent.parent === fn;
  return findAll(fn.body, ts.isCallExpression).some(
    (call) => call.arguments.slice(0, 2).some(isParameter) && runsCommand(project, call, depth + 1),
  );
}

/** Whether a call runs a shell command, by itself or through a function of the project that does nothing else. */
export function runsCommand(project: Project, call: Invocation, depth = 0): boolean {
  if (!guesses.commandRunner.matches(nameOf(call.expression))) return false;
  if (isLibraryRunner(project, call.expression)) return true;
  const fn = depth < MAX_RUNNERS ? functionOf(project, call.expression) : undefined;
  return fn !== undefined && isOwnRunner(project, fn, depth);
}

/** Whether a command is run only to see if it fails: nothing reads its output, and it writes none to a file. */
export function isRunForItsExitCode(project: Project, call: Invocation): boolean {
  const { parent } = outermost(call);
  const [onSuccess] = nameOf(parent) === 'then' ? (callOn(parent)?.arguments ?? []) : [];
  const ignoresOutput = onSuccess
    ? isFunctionLiteral(onSuccess) && onSuccess.parameters.length === 0
    : isDiscarded(withAwait(endOfChain(call)));
  const text = (call.arguments ?? []).map((given) => messageText(project, given)).join(' ');
  return ignoresOutput && !guesses.writingCommand.matches(text);
}
