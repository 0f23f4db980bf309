import ts from 'typescript';
import { boundNames, isVariableReference, nodesNamed } from '../../../compiler/references.js';
import { regionAround } from '../../../compiler/syntax/control.js';
import { contains } from '../../../compiler/syntax/traversal.js';
import type { Handler } from '../../../flow/catching/handlers.js';
import { runsOnExit, type CatchPlan } from '../../plan/catches.js';
import { completes } from '../../plan/completion.js';
import { bindingReferences, type Specialised } from '../../plan/specialise.js';
import { narrowsLaterCode } from '../../proof/moved-types.js';
import { refuse } from '../../refusal.js';
import {
  braces,
  codeOf,
  commentsMissingFrom,
  ifStatement,
  lines,
  replacing,
  splice,
  type Code,
  type Replacement,
} from '../../text/code.js';
import { isDeclaredName } from '../../text/names.js';
import { typeText } from '../../text/type-text.js';
import type { RenderContext } from '../context.js';
import { writeBranch } from './pending-failures.js';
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

/** Whether a block's own declarations can join those of the block around it. */
function canLoseBraces({ project }: RenderContext, statement: ts.TryStatement): boolean {
  const block = statement.tryBlock;
  const names = block.statements.flatMap((node) => {
    if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(({ name }) => boundNames(name));
    const { name } = node as ts.Node as ts.NamedDeclaration;
    return name && ts.isIdentifier(name) ? [name] : [];
  });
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

/** The `try` and what is left of its `catch`, without the `finally`. Undefined where there is no catch left. */
function tryAndCatch(
  context: RenderContext,
  statement: ts.TryStatement,
  plan: CatchPlan,
  body: Code,
  withFinally: boolean,
): Code | undefined {
  const { catchClause, finallyBlock, tryBlock } = statement;
  if (!catchClause || (!plan.remainingCatch && !(withFinally && finallyBlock))) return undefined;
  const parts: Replacement[] = [replacing(tryBlock, braces(context.style, body))];
  if (plan.remainingCatch)
    parts.push(
      replacing(catchClause.block, writeRemainingCatch(context, plan.handler, plan.remainingCatch, catchClause.block)),
    );
  else parts.push({ start: tryBlock.end, end: catchClause.end, code: '' });
  if (finallyBlock)
    parts.push(
      withFinally
        ? replacing(finallyBlock, context.render(finallyBlock))
        : { start: catchClause.end, end: statement.end, code: '' },
    );
  return splice(statement, parts);
}

function withBranchInline(context: RenderContext, statement: ts.TryStatement, plan: CatchPlan): Code {
  const body = context.body(statement.tryBlock);
  const kept = tryAndCatch(context, statement, plan, body, true);
  const { label } = context.exitsOf(statement);
  if (label) return `${label}: ${kept ?? braces(context.style, body)}`;
  return kept ?? (canLoseBraces(context, statement) ? body : braces(context.style, body));
}

/** Whether a `finally` lies between a failure and the `try`, and might turn the jump into something else. */
function crossesFinally({ project }: RenderContext, statement: ts.TryStatement, { arrivals }: CatchPlan): boolean {
  return arrivals.some(({ point }) =>
    ts.findAncestor(point.anchor, (node) =>
      node === statement.tryBlock ? 'quit' : runsOnExit(project, node.parent, node),
    ),
  );
}

/** The branch runs outside the `try`, so that what it throws is not caught by the rest of its own catch. */
function withBranchAfter(context: RenderContext, statement: ts.TryStatement, plan: CatchPlan): Code {
  const { project, style } = context;
  const body = context.body(statement.tryBlock);
  const { label, variable } = context.exitsOf(statement);
  const [first] = plan.arrivals;
  if (!label || !variable || !first) refuse('no failure gets to a catch that was to take one', statement);
  const classes = [...new Set(plan.arrivals.flatMap((arrival) => arrival.classes))];
  const guarded = `${label}: ${tryAndCatch(context, statement, plan, body, false) ?? braces(style, body)}`;
  const point =
    plan.arrivals.find((arrival) => context.graph.routes.get(arrival.point)?.escaping.length)?.point ?? first.point;
  const branch = writeBranch(context, plan.handler, plan.special, {
    error: variable,
    classes,
    point,
    mayOpenElse: false,
  });
  const types = classes.map(({ type }) => type);
  const declare = (suffix: string): Code => {
    const annotation = style.isJavaScript
      ? ''
      : `: ${typeText(context.writer, types, context.root, statement)}${suffix}`;
    return `let ${variable}${annotation}${style.semicolon}`;
  };

  let code: Code;
  if (!completes(project, statement.tryBlock) && !plan.remainingCatch?.completes) {
    code = lines(style, [declare(''), guarded, /^(const|let) /m.test(branch) ? braces(style, branch) : branch]);
  } else if (crossesFinally(context, statement, plan) || narrowsLaterCode(project, statement)) {
    // The compiler cannot follow `if (failure)`; it can follow a second jump.
    const done = context.names.fresh('handled');
    const skipping = `${label}: ${braces(style, lines(style, [guarded.slice(label.length + 2), `break ${done}${style.semicolon}`]))}`;
    code = `${done}: ${braces(style, lines(style, [declare(''), skipping, branch]))}`;
  } else {
    code = lines(style, [declare(' | undefined'), guarded, ifStatement(style, variable, branch)]);
  }
  return statement.finallyBlock ? `try ${braces(style, code)} finally ${context.render(statement.finallyBlock)}` : code;
}

export function writeTry(context: RenderContext, statement: ts.TryStatement, plan: CatchPlan): Code {
  const code =
    plan.placement === 'inline'
      ? withBranchInline(context, statement, plan)
      : withBranchAfter(context, statement, plan);
  return lines(context.style, [...commentsMissingFrom(code, statement), code]);
}
