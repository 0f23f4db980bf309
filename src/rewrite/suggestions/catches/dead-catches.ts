import ts from 'typescript';
import { resolvedSignatureOf } from '../../../compiler/call-types.js';
import type { Project } from '../../../compiler/project.js';
import { variableHolding } from '../../../compiler/references.js';
import { isAsync, isMemberAccess, outermost, withAwait } from '../../../compiler/syntax/nodes.js';
import { enclosingFunction } from '../../../compiler/syntax/traversal.js';
import { isThenable, presentMembersOf, typeOf } from '../../../compiler/types.js';
import { resultAt } from '../../../results/recognise.js';
import { decline } from '../../refusal.js';
import { codeOf, ifStatement, type Code } from '../../text/code.js';
import type { Edit } from '../../text/edits.js';
import { draft } from '../draft.js';

/** Awaits a promise that its `try` returns or lets go. */
export function awaitInsideTry(project: Project, call: ts.Expression): Edit | undefined {
  return draft(project, call, (own) => {
    const fn = enclosingFunction(call);
    const { parent } = outermost(call);
    if (fn ? !isAsync(fn) : !ts.isExternalModule(call.getSourceFile())) decline('it cannot be awaited here');
    if (!isThenable(project, typeOf(project, call)) || ts.isVariableDeclaration(parent))
      decline('it is not the promise that leaves');
    if (ts.isVoidExpression(parent)) own.replace(parent, `await ${codeOf(parent.expression)}`);
    else own.insert(outermost(call).getStart(), 'await ');
  });
}

/** Gives a call the option that makes it reject when its work fails. */
export function askToReject(project: Project, call: ts.CallExpression, option: string): Edit | undefined {
  return draft(project, call, (own) => {
    const takesOption = (parameter: ts.Symbol): boolean =>
      presentMembersOf(project, project.checker.getTypeOfSymbol(parameter)).some((type) => type.getProperty(option));
    const place = resolvedSignatureOf(project, call)?.parameters.findIndex(takesOption);
    if (place !== call.arguments.length || call.arguments.hasTrailingComma)
      decline('there is no plain place for the option');
    if (!ts.isAwaitExpression(outermost(call).parent) && !isMemberAccess(call.parent)) decline('nothing waits for it');
    own.insert(call.arguments.end, `${place > 0 ? ', ' : ''}{ ${option}: true }`);
  });
}

/** Checks what tRPC's `next` gives, and throws its error into the catch that waits for one. */
export function throwFailedOutcome(project: Project, call: ts.CallExpression): Edit | undefined {
  return draft(project, call, (own) => {
    const { style } = own;
    const value = withAwait(call);
    const held = variableHolding(project, value);
    const statement = ts.findAncestor(value, ts.isStatement);
    if (!statement || !resultAt(project, call) || value === call) decline('it gives no outcome to check');
    const check = (name: string): Code => ifStatement(style, `!${name}.ok`, `throw ${name}.error${style.semicolon}`);
    if (held && ts.isVariableStatement(statement)) {
      own.replaceStatement(statement, [codeOf(statement), check(held.text)]);
    } else if (ts.isReturnStatement(statement) && statement.expression === value) {
      const name = own.names.fresh('result');
      own.replaceWithDeclaration(statement, [
        `const ${name} = ${codeOf(value)}${style.semicolon}`,
        check(name),
        `return ${name}${style.semicolon}`,
      ]);
    } else {
      decline('it is a part of a larger expression');
    }
  });
}
