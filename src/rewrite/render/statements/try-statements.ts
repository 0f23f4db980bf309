import ts from 'typescript';
import { isVariableReference, nodesNamed } from '../../../compiler/references.js';
import { regionAround } from '../../../compiler/syntax/control.js';
import { contains } from '../../../compiler/syntax/traversal.js';
import type { Handler } from '../../../flow/catching/handlers.js';
import type { CatchPlan } from '../../plan/catches.js';
import { runsOnExit } from '../../plan/clean-ups.js';
import { bindingReferences, type Specialised } from '../../plan/specialise.js';
import { braces, codeOf, commentsMissingFrom, lines, replacing, splice, type Code } from '../../text/code.js';
import { isDeclaredName, namesDeclaredBy } from '../../text/names.js';
import type { RenderContext } from '../context.js';
import { writeSteps } from './steps.js';

/** The block of a handler that has lost some branches. */
export function writeRemainingCatch(
  context: RenderContext,
  handler: Handler,
  remainingCatch: Specialised<true>,
  body: ts.Node,
): Code {
  if (!remainingCatch.isPruned) return context.render(body);
  return braces(
    context.style,
    writeSteps(context, remainingCatch.steps, bindingReferences(context.project, handler), codeOf),
  );
}

/** Whether a `try` block's declarations can move to the enclosing scope without a clash. */
function canLoseBraces({ project }: RenderContext, statement: ts.TryStatement): boolean {
  const block = statement.tryBlock;
  const names = block.statements.flatMap(namesDeclaredBy);
  // The function's parameters count too, and so does the whole file at the top level.
  const around =
    statement.parent === regionAround(statement) && !ts.isSourceFile(statement.parent)
      ? statement.parent.parent
      : statement.parent;
  const scope = ts.isCaseOrDefaultClause(around)
    ? around.parent
    : !ts.isSourceFile(around) && ts.isCatchClause(around.parent)
      ? around.parent
      : around;
  const clashes = ({ text }: ts.Identifier): boolean =>
    nodesNamed(scope, text).some(
      (other) => !contains(statement, other) && (isVariableReference(other) || isDeclaredName(other)),
    );
  return !names.some(clashes) && !runsOnExit(project, block, block);
}

/** The `try` with what is left of its `catch`. Undefined where nothing is left of either. */
function remainingTry(
  context: RenderContext,
  statement: ts.TryStatement,
  plan: CatchPlan,
  body: Code,
): Code | undefined {
  const { catchClause, finallyBlock, tryBlock } = statement;
  if (!catchClause || (!plan.remainingCatch && !finallyBlock)) return undefined;
  return splice(statement, [
    replacing(tryBlock, braces(context.style, body)),
    plan.remainingCatch
      ? replacing(catchClause.block, writeRemainingCatch(context, plan.handler, plan.remainingCatch, catchClause.block))
      : { start: tryBlock.end, end: catchClause.end, code: '' },
    ...(finallyBlock ? [replacing(finallyBlock, context.render(finallyBlock))] : []),
  ]);
}

export function writeTry(context: RenderContext, statement: ts.TryStatement, plan: CatchPlan): Code {
  const body = context.body(statement.tryBlock);
  const code =
    remainingTry(context, statement, plan, body) ??
    (canLoseBraces(context, statement) ? body : braces(context.style, body));
  return lines(context.style, [...commentsMissingFrom(code, statement), code]);
}
