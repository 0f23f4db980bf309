import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { referencesTo } from '../../compiler/references.js';
import { isInvocation, type Invocation } from '../../compiler/syntax/calls.js';
import { isUsing, outermost } from '../../compiler/syntax/nodes.js';
import { contains, enclosingFunction, findAll, findOwn } from '../../compiler/syntax/traversal.js';
import type { SkippedReset } from '../../faults/throws/stranded-state.js';
import type { Handler } from '../../flow/catching/handlers.js';
import type { Thrown } from '../../flow/throwing/throw-sites.js';
import { sideConstructedBy } from '../../results/operations.js';
import { decline } from '../refusal.js';
import { braces, codeOf, ifStatement, innerCode, lines, replacing, splice, tight, type Code } from '../text/code.js';
import type { Edit } from '../text/edits.js';
import { namesDeclaredBy } from '../text/names.js';
import { quoted } from '../text/style.js';
import { draft, type Draft } from './draft.js';
import { admitErrors } from './error-type.js';
import { checkMayLeave, promiseReturnedBy } from './jumps.js';
import { returnFailure } from './results.js';

function statementOf(node: ts.Node): ts.Statement {
  const statement = ts.isVariableDeclaration(node)
    ? node.parent.parent
    : (ts.isAwaitExpression(node.parent) ? node.parent : node).parent;
  return ts.isExpressionStatement(statement) || ts.isVariableStatement(statement)
    ? statement
    : decline('it is not a statement by itself');
}

/** Moves a reset into a `finally`. */
export function resetInFinally(project: Project, { set, resets }: SkippedReset): Edit | undefined {
  return draft(project, set, (own) => {
    const { style } = own;
    const [only, ...others] = resets;
    if (!only || others.length > 0) decline('it is reset in several places');
    const first = statementOf(set);
    const reset = statementOf(only);
    const block = reset.parent;
    if (!ts.isBlock(block)) decline('the reset is conditional');
    const after = block.statements.filter(({ pos }) => pos >= reset.end);
    const finallyClause = `finally ${braces(style, codeOf(reset))}`;
    const owner = block.parent;
    // A promise returned in a `try` needs an `await`, which would delay the reset until the promise has settled.
    const checkReturns = (guarded: readonly ts.Node[]): void => {
      const returns = guarded.flatMap((node) => findOwn(node, ts.isReturnStatement));
      if (returns.some((node) => promiseReturnedBy(project, node))) decline('a promise is returned from the `try`');
    };
    if (
      ts.isTryStatement(owner) &&
      owner.tryBlock === block &&
      !owner.finallyBlock &&
      after.length === 0 &&
      first.parent === owner.parent
    ) {
      checkReturns(owner.catchClause ? [owner.catchClause] : []);
      own.replace(
        owner,
        `${splice(owner, [replacing(block, braces(style, innerCode(block, undefined, reset.getStart())))])} ${finallyClause}`,
      );
      return;
    }
    if (first.parent !== block) decline('the set and the reset are in different blocks');
    const between = block.statements.filter(({ pos, end }) => pos >= first.end && end <= reset.pos);
    const declared = between.filter(ts.isVariableStatement).flatMap(namesDeclaredBy);
    const usesAfter = declared.flatMap((name) => referencesTo(project, name)).filter(({ pos }) => pos >= reset.pos);
    // `return value` can go inside the `try`; anything else has to keep running after the reset.
    const [last] = after;
    const takesReturn =
      usesAfter.length > 0 &&
      after.length === 1 &&
      last &&
      ts.isReturnStatement(last) &&
      last.expression &&
      ts.isIdentifier(last.expression);
    if (
      (usesAfter.length > 0 && !takesReturn) ||
      usesAfter.some((use) => contains(reset, use)) ||
      between.some((node) => ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node) || isUsing(node))
    ) {
      decline('later code needs what would be declared inside the `try`');
    }
    checkReturns(takesReturn ? [...between, last] : between);
    const guarded = lines(style, [
      innerCode(block, first.end, reset.getStart()),
      takesReturn ? innerCode(block, reset.end, last.end) : '',
    ]);
    const rest = innerCode(block, takesReturn ? last.end : reset.end);
    own.replace(
      block,
      braces(
        style,
        lines(style, [innerCode(block, undefined, first.end), `try ${braces(style, guarded)} ${finallyClause}`, rest]),
      ),
    );
  });
}

/** The catch clause that returns what a call throws as a failure. */
function catchClause(own: Draft, call: Invocation, { error }: Thrown): Code {
  const { project, style } = own;
  const { checker } = project;
  const fn = enclosingFunction(call) ?? decline('it is in no function');
  const globalType = (name: string): ts.Symbol =>
    checker.resolveName(name, undefined, ts.SymbolFlags.Type, false) ?? decline(`there is no \`${name}\``);
  const symbol = error.symbol ?? globalType(error.classification?.kind === 'validation' ? 'SyntaxError' : 'Error');
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  if (type.isClassOrInterface() && type.typeParameters?.length) decline('the error is generic');
  admitErrors(own, fn, [{ symbol, type }]);
  if (!error.symbol) {
    globalType('ErrorOptions');
    const name = own.names.fresh('cause');
    const failure = `new ${own.valueName(symbol)}(${quoted(style, `${error.name} failed`)}, { ${name === 'cause' ? name : `cause: ${name}`} })`;
    return `catch (${name}) ${braces(style, returnFailure(own, fn, failure))}`;
  }
  const name = own.names.fresh('error');
  const handled = ifStatement(style, `${name} instanceof ${own.valueName(symbol)}`, returnFailure(own, fn, name));
  return `catch (${name}) ${braces(style, lines(style, [handled, `throw ${name}${style.semicolon}`]))}`;
}

/** Wraps the statement that holds a throwing call in a `try` that returns the failure. */
export function wrapInTry(project: Project, call: Invocation, thrown: Thrown): Edit | undefined {
  return draft(project, call, (own) => {
    const { style } = own;
    const statement = ts.findAncestor(call, (node) => (ts.isFunctionLike(node) ? 'quit' : ts.isStatement(node)));
    if (!statement || (thrown.isRejection && !ts.isAwaitExpression(outermost(call).parent)))
      decline('a `try` would not catch it');
    checkMayLeave(statement);
    const isOtherCall = (node: ts.Node): boolean =>
      isInvocation(node) && !contains(call.expression, node) && node !== call && !sideConstructedBy(project, node);
    if (!thrown.error.symbol && findAll(statement, isInvocation).some(isOtherCall))
      decline('the `try` would hold other calls too');
    const wrapped = (code: Code): Code => `try ${braces(style, code)} ${catchClause(own, call, thrown)}`;
    if (ts.isReturnStatement(statement) || ts.isExpressionStatement(statement)) {
      const promise = promiseReturnedBy(project, statement);
      const awaited = promise ? [replacing(promise, `await ${tight(codeOf(promise), promise)}`)] : [];
      own.replace(statement, wrapped(splice(statement, awaited)));
      return;
    }
    const [declaration, ...others] =
      ts.isVariableStatement(statement) && !statement.modifiers && !isUsing(statement)
        ? statement.declarationList.declarations
        : [];
    const { name, initializer, type } = declaration ?? decline('it is in the head of a statement');
    if (!initializer || others.length > 0 || !ts.isIdentifier(name) || !ts.isStatement(statement))
      decline('it is not one plain variable');
    // A `let` gets its type from the assignment, and closures cannot see that.
    if (referencesTo(project, name).some((use) => enclosingFunction(use) !== enclosingFunction(name)))
      decline('a closure reads the variable');
    own.replaceStatement(statement, [
      `let ${name.text}${type ? `: ${codeOf(type)}` : ''}${style.semicolon}`,
      wrapped(`${name.text} = ${codeOf(initializer)}${style.semicolon}`),
    ]);
  });
}

/** Moves the statement that announces a success to the end of the `try`, so that it runs only on success. */
export function announceInsideTry(project: Project, { owner }: Handler, announcement: ts.Statement): Edit | undefined {
  if (!ts.isTryStatement(owner) || announcement.pos !== owner.end || !ts.isExpressionStatement(announcement))
    return undefined;
  return draft(project, owner, (own) => {
    const { style } = own;
    if (announcement.getFullText().trim() !== announcement.getText()) decline('its comment would be left behind');
    own.replace(owner.tryBlock, braces(style, lines(style, [innerCode(owner.tryBlock), codeOf(announcement)])));
    own.verbatim({ start: owner.end, end: announcement.end, text: '' });
  });
}
