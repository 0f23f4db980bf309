import ts from 'typescript';
import type { FailurePoint } from '../../plan/points.js';
import { refuse } from '../../refusal.js';
import { braces, ifStatement, lines, replacing, splice, type Code } from '../../text/code.js';
import type { RenderContext } from '../context.js';
import { handleFailure } from './pending-failures.js';

/** Adds a first branch to an existing check of a Result, which handles the new failures as their throws were. */
export function withNewBranch(context: RenderContext, statement: ts.Statement, point: FailurePoint): Code {
  const { style, writer, root } = context;
  const { callee, check, anchor } = point;
  if (!callee || !check?.stored || context.hoisting.has(statement)) refuse('use-not-rewritten');
  const idiom = context.idiom(callee.idiom);
  const { variable } = check.stored;
  const error = idiom.error(variable);
  const classes = [...point.classes];
  const names = new Set(classes.map(({ symbol }) => writer.nameOfSymbol(symbol, { within: root, isType: false })));
  const test = [...names].map((name) => `${error} instanceof ${name}`).join(' || ');
  const { code } = handleFailure(context, anchor, { error, classes, point, mayOpenElse: false });

  if (!ts.isIfStatement(statement)) {
    const both = `${idiom.isErr(variable)} && ${names.size > 1 ? `(${test})` : test}`;
    return lines(style, [context.render(statement), ifStatement(style, both, code)]);
  }
  const { thenStatement, elseStatement } = statement;
  const earlier = ts.isBlock(thenStatement) ? context.body(thenStatement) : context.statement(thenStatement);
  const otherwise = elseStatement && !ts.isBlock(elseStatement) && context.statement(elseStatement);
  return splice(statement, [
    replacing(thenStatement, braces(style, lines(style, [ifStatement(style, test, code), earlier]))),
    ...(elseStatement
      ? [replacing(elseStatement, otherwise ? braces(style, otherwise) : context.render(elseStatement))]
      : []),
  ]);
}
