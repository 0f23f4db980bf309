import ts from 'typescript';
import { returnedExpressions } from '../../../compiler/syntax/functions.js';
import { isAsync } from '../../../compiler/syntax/nodes.js';
import { someNode } from '../../../compiler/syntax/traversal.js';
import type { Split, Unit } from '../../plan/steps/units.js';
import { spansFiles } from '../../plan/strategies.js';
import { braces, ifStatement, lines, splice, type Code } from '../../text/code.js';
import { Namer } from '../../text/names.js';
import type { RenderContext } from '../context.js';
import { canRethrow, rethrowerOf } from '../expressions/rethrows.js';
import { asError } from '../plain-failures.js';
import { successTypeOf } from '../signatures.js';
import { forwardedParameters } from './parameters.js';

/** The statements that throw a Result's failure, or return its value. */
function unwrapping(context: RenderContext, unit: Unit, { fn }: Split, result: Code): Code {
  const { style } = context;
  const idiom = context.idiom(unit.idiom);
  const givesNothing =
    returnedExpressions(fn).length === 0 && (successTypeOf(context, unit, fn).flags & ts.TypeFlags.Void) !== 0;
  return lines(style, [
    ifStatement(
      style,
      idiom.isErr(result),
      `throw ${asError(context, unit.failures, idiom.error(result))}${style.semicolon}`,
    ),
    givesNothing ? '' : `return ${idiom.value(result)}${style.semicolon}`,
  ]);
}

/** The `then` callback of a wrapper that is not `async`: a migration's `orThrow`, or else the same written out. */
function unwrappingCallback(context: RenderContext, unit: Unit, split: Split, result: Code): Code {
  const rethrown = { classes: unit.failures, callee: unit };
  const hasHelper = spansFiles(context.graph.scope.strategy) && canRethrow(context, rethrown);
  return (
    (hasHelper ? rethrowerOf(context, rethrown) : undefined) ??
    `(${result}) => ${braces(context.style, unwrapping(context, unit, split, result))}`
  );
}

/** A function's declaration as it was, with a body that calls its Result version and throws the failure. */
export function writeWrapper(context: RenderContext, unit: Unit, split: Split): Code {
  const { style } = context;
  const { fn, declaration, callee } = split;
  const isInSignature = (name: string): boolean =>
    name === callee.split('.')[0] ||
    context.writer.hasAdded(name) ||
    fn.parameters.some((parameter) => someNode(parameter, (node) => ts.isIdentifier(node) && node.text === name));
  // The old body is gone from the wrapper, so its names are free there.
  const names = new Namer(fn.getSourceFile().endOfFileToken, isInSignature);
  const forwarded = forwardedParameters(context, split, names);
  const typeArguments = fn.typeParameters?.map(({ name }) => name.text).join(', ');
  const call = `${callee}${typeArguments ? `<${typeArguments}>` : ''}(${forwarded.arguments.join(', ')})`;
  const result = names.fresh('result', 'outcome');
  const body =
    unit.givesPromise && !isAsync(fn)
      ? `return ${call}.then(${unwrappingCallback(context, unit, split, result)})${style.semicolon}`
      : lines(style, [
          `const ${result} = ${isAsync(fn) ? 'await ' : ''}${call}${style.semicolon}`,
          unwrapping(context, unit, split, result),
        ]);
  // The new block starts on the signature's last line, even if an arrow's expression body started below it.
  const start = ts.isBlock(fn.body) ? fn.body.getStart() : fn.body.pos;
  const code = `${ts.isBlock(fn.body) ? '' : ' '}${braces(style, body)}`;
  return splice(declaration, [...forwarded.replacements, { start, end: fn.body.end, code }]);
}
