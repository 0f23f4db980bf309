import ts from 'typescript';
import { unwrap } from '../../../compiler/syntax/nodes.js';
import { findAll } from '../../../compiler/syntax/traversal.js';
import { flatSteps, type CatchStep } from '../../plan/specialise.js';
import { braces, closeElses, codeOfComments, ifStatement, lines, type Code } from '../../text/code.js';
import { namesDeclaredIn } from '../../text/names.js';
import type { RenderContext } from '../context.js';

/** Writes what `throw error` becomes for some cases. */
type Rethrow<Case> = (node: ts.ThrowStatement, cases: readonly Case[]) => Code;

/** A statement's new code, with the comments above it and at the end of its line. */
function withComments(context: RenderContext, node: ts.Node, code: Code): Code {
  const { text } = node.getSourceFile();
  const isFirst = ts.isBlock(node.parent) && node.parent.statements[0] === node;
  const above = codeOfComments(node, [
    ...((isFirst && ts.getTrailingCommentRanges(text, node.pos)) || []),
    ...(ts.getLeadingCommentRanges(text, node.pos) ?? []),
  ]);
  const beside = ts.isIfStatement(node) ? [] : codeOfComments(node, ts.getTrailingCommentRanges(text, node.end) ?? []);
  return lines(context.style, [...above, [code, ...beside].join(' ')]);
}

class StepWriter<Case> {
  constructor(
    private readonly context: RenderContext,
    private readonly references: readonly ts.Node[],
    private readonly rethrow: Rethrow<Case>,
  ) {}

  private statement(node: ts.Statement, cases: readonly Case[]): Code {
    const { substitutes } = this.context;
    const rethrows = findAll(node, ts.isThrowStatement).filter(({ expression }) =>
      this.references.includes(unwrap(expression)),
    );
    for (const inner of rethrows) substitutes.set(inner, () => this.rethrow(inner, cases));
    const code = this.context.statement(node);
    for (const inner of rethrows) substitutes.delete(inner);
    return code;
  }

  private ifStep(step: CatchStep<Case> & { kind: 'if' }): Code {
    const { context } = this;
    const prelude = { statements: [], isDirect: false };
    const condition = context.expression(step.node.expression, prelude);
    const whenTrue = this.list(step.whenTrue);
    const whenFalse = this.list(step.whenFalse);
    const alwaysBraces = ts.isBlock(step.node.thenStatement) || whenFalse !== '';
    const [only, ...more] = flatSteps(step.whenFalse);
    const otherwise =
      only?.kind === 'if' && more.length === 0 && /^if \(/.test(whenFalse)
        ? whenFalse
        : braces(context.style, whenFalse);
    const code =
      ifStatement({ ...context.style, alwaysBraces }, condition, whenTrue) +
      (whenFalse === '' ? '' : ` else ${otherwise}`);
    return lines(context.style, [...prelude.statements, code]);
  }

  private step(step: CatchStep<Case>, isAlone: boolean): Code {
    const { context } = this;
    switch (step.kind) {
      case 'value':
        return `return ${context.render(step.node)}${context.style.semicolon}`;
      case 'statement':
        return withComments(context, step.node, this.statement(step.node, step.cases));
      case 'rethrow':
        return withComments(context, step.node, this.rethrow(step.node, step.cases));
      case 'if':
        return withComments(context, step.node, this.ifStep(step));
      case 'taken': {
        const code = this.list(step.steps);
        // A branch that declares something keeps its own scope, unless there is nothing beside it to clash with.
        const needsScope =
          !isAlone &&
          flatSteps(step.steps).some(({ node }) => ts.isVariableStatement(node) && namesDeclaredIn(node).size > 0);
        return code === '' ? '' : withComments(context, step.node, needsScope ? braces(context.style, code) : code);
      }
      default:
        return step satisfies never;
    }
  }

  list(steps: readonly CatchStep<Case>[]): Code {
    const isAlone = steps.filter((step) => flatSteps([step]).length > 0).length === 1;
    return closeElses(
      this.context.style,
      lines(
        this.context.style,
        steps.map((step) => this.step(step, isAlone)),
      ),
    );
  }
}

/** The code of what is left of a handler. */
export function writeSteps<Case>(
  context: RenderContext,
  steps: readonly CatchStep<Case>[],
  references: readonly ts.Node[],
  rethrow: Rethrow<Case>,
): Code {
  return new StepWriter(context, references, rethrow).list(steps);
}
