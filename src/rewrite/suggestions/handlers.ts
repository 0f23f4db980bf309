import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { nodesNamed } from '../../compiler/references.js';
import { isGlobal } from '../../compiler/symbols.js';
import { callOn, callTaking, isInvocation } from '../../compiler/syntax/calls.js';
import type { TryCatch } from '../../compiler/syntax/control.js';
import { isMemberAccess, nameOf, propertyValue } from '../../compiler/syntax/nodes.js';
import { hasOperator } from '../../compiler/syntax/operators.js';
import { contains, enclosingFunction, someNode } from '../../compiler/syntax/traversal.js';
import { isAnyOrUnknown, membersOf, presentMembersOf, typeOf } from '../../compiler/types.js';
import { caughtValueOf } from '../../flow/catching/caught-value.js';
import { formulaOf } from '../../flow/catching/conditions/error-tests.js';
import { guarantees, singlesOut } from '../../flow/catching/conditions/formulas.js';
import { isCatchVariable, isPlainBinding, type Handler } from '../../flow/catching/handlers.js';
import type { LeavingError } from '../../flow/catching/new-errors.js';
import { errorsCaughtBy } from '../../flow/summaries/thrown-errors.js';
import type { Thrown } from '../../flow/throwing/throw-sites.js';
import { apiOf, isListed } from '../../taxonomy/frameworks/lookup.js';
import { completes } from '../plan/completion.js';
import { decline } from '../refusal.js';
import { braces, codeOf, ifStatement, innerCode, lines, replacing, splice, type Code } from '../text/code.js';
import type { Edit } from '../text/edits.js';
import { isDeclaredName } from '../text/names.js';
import { quoted } from '../text/style.js';
import { hasExport } from '../verify/installed.js';
import { mayLosePaths } from '../verify/paths.js';
import { removeCatchClause } from './catches/catch-removal.js';
import { causeKeepsAnswer, defaultDescriptionOf } from './cause-effects.js';
import { draft, type Draft } from './draft.js';
import { checkIsThrowable, checkMayLeave } from './jumps.js';
import { hasFallbackAfter, isAskedAbout, lastReadsIn } from './leftovers.js';

/** The name of the caught error. A handler that has none is given one. */
function errorName(own: Draft, { binding, node, callback, body }: Handler, ...wishes: string[]): string {
  if (!body || (callback && body.parent !== callback)) decline('the handler is written elsewhere');
  if (binding) {
    const isPlain = isPlainBinding(binding) && !nodesNamed(body, binding.text).some(isDeclaredName);
    return isPlain ? binding.text : decline('the error has no name of its own');
  }
  const name = own.names.fresh(...wishes, 'error');
  if (ts.isCatchClause(node)) own.insert(node.getStart() + 'catch'.length, ` (${name})`);
  else
    own.insert(
      (body.parent as ts.SignatureDeclaration).parameters.pos,
      own.style.isJavaScript ? name : `${name}: unknown`,
    );
  return name;
}

/** Puts code that may throw the caught error on at the start of a handler. */
function putFirst(own: Draft, { body, binding }: Handler, code: Code): void {
  if (body && ts.isCatchClause(body.parent)) checkMayLeave(body);
  if (binding && ts.isFunctionExpression(binding.parent.parent)) checkIsThrowable(own.project, binding);
  if (body && ts.isBlock(body)) own.prepend(body, code);
  else if (body)
    own.replace(body, braces(own.style, lines(own.style, [code, `return ${codeOf(body)}${own.style.semicolon}`])));
}

/** Whether code converts an error's `message` or `name` to a string, which is redundant once its class is known. */
function isStringified(read: ts.Node): boolean {
  const { parent } = read;
  const hasDefault = hasOperator(parent, ts.SyntaxKind.QuestionQuestionToken) || ts.isOptionalChain(parent);
  const isConverted = ts.isAsExpression(parent) || nameOf(callTaking(read)?.call.expression) === 'String';
  return nameOf(read) !== 'stack' && (hasDefault || isConverted);
}

/** Whether narrowing the error's class leaves the handler's code compiling, with no redundant test. */
function toleratesNarrowing(project: Project, handler: Handler): boolean {
  const { parts } = caughtValueOf(project, handler);
  const reliesOnWideType = (node: ts.Node): boolean =>
    hasOperator(node.parent, ts.SyntaxKind.InstanceOfKeyword) ||
    ts.isTypeOfExpression(node.parent) ||
    (ts.isAsExpression(node.parent) && node.parent.type.getText() !== 'Error') ||
    isAskedAbout(node) ||
    (isMemberAccess(node.parent) &&
      (!/^(message|name|stack)$/.test(nameOf(node.parent) ?? '') || isStringified(node.parent)));
  return ![...parts.keys()].some((node) => ts.isIdentifier(node) && reliesOnWideType(node));
}

/** How many calls deep a suggestion looks for thrown classes. A deeper one would surprise the reader. */
const NEARBY_CALLS = 2;

/** Keeps a handler for the classes that its code is known to throw, and throws the rest on. */
export function catchOnlyKnown(project: Project, handler: Handler): { edit: Edit; classes: string } | undefined {
  if (!toleratesNarrowing(project, handler)) return undefined;
  const isWorthCatching = ({ error }: Thrown): boolean =>
    error.isExact &&
    error.name !== 'Error' &&
    error.classification?.kind !== 'bug' &&
    error.classification?.kind !== 'signal';
  const symbols = [
    ...new Set(
      errorsCaughtBy(project, handler)
        .filter(({ distance }) => distance <= NEARBY_CALLS)
        .filter(isWorthCatching)
        .flatMap(({ error }) => error.symbol ?? []),
    ),
  ];
  const edit =
    symbols.length === 0 || symbols.length > 3
      ? undefined
      : draft(project, handler.node, (own) => {
          const name = errorName(own, handler);
          const tests = symbols.map((symbol) => `${name} instanceof ${own.valueName(symbol)}`);
          putFirst(
            own,
            handler,
            ifStatement(own.style, `!(${tests.join(' || ')})`, `throw ${name}${own.style.semicolon}`),
          );
        });
  return edit && { edit, classes: symbols.map(({ name }) => `\`${name}\``).join(' and ') };
}

/** Whether a catch clause's last statement does nothing but leave, so that a throw can take its place. */
function onlyLeaves(project: Project, last: ts.Statement): boolean {
  if (!ts.isReturnStatement(last)) return ts.isBreakOrContinueStatement(last);
  const doesWork = someNode(last, (node) => isInvocation(node) || ts.isAwaitExpression(node));
  const isCaught = (read: ts.Node): boolean => isCatchVariable(project, read as ts.Expression);
  return enclosingFunction(last)?.type !== undefined && !doesWork && lastReadsIn(project, last).every(isCaught);
}

/** Whether a catch clause would do nothing but rethrow (`no-useless-catch`). */
function doesNothing(project: Project, { block }: ts.CatchClause): boolean {
  const [first] = block.statements;
  return !first || onlyLeaves(project, first);
}

/** Lets every error through, where a catch clause does nothing with any. */
export function removeCatch(project: Project, { node }: Handler): Edit | undefined {
  if (!ts.isCatchClause(node) || !doesNothing(project, node)) return undefined;
  return draft(project, node.parent, (own) => {
    const statement = node.parent as TryCatch;
    if (completes(project, node.block)) checkNothingWaitsAfter(project, statement);
    removeCatchClause(own, statement);
  });
}

/** Refuses where code after a `try` runs only on failure, and would be dead once the catch rethrows. */
function checkNothingWaitsAfter(project: Project, statement: TryCatch): void {
  if (!completes(project, statement.tryBlock)) decline('the code after it would be unreachable');
  if (hasFallbackAfter(project, statement)) decline('a fallback would be dead code');
}

/** Ends a catch clause by throwing on whatever it has not singled out. */
export function rethrowTheRest(project: Project, handler: Handler): Edit | undefined {
  const { node } = handler;
  if (!ts.isCatchClause(node) || doesNothing(project, node)) return undefined;
  return draft(project, node, (own) => {
    checkMayLeave(node);
    const { style } = own;
    const { block } = node;
    const rethrow = `throw ${errorName(own, handler)}${style.semicolon}`;
    const last = block.statements.at(-1);
    const caught = caughtValueOf(project, handler);
    const identifies = (statement: ts.Node): statement is ts.IfStatement =>
      ts.isIfStatement(statement) && guarantees(formulaOf(project, statement.expression, caught), true, singlesOut);
    const absorbs = (statement: ts.Node): boolean =>
      identifies(statement) && completes(project, statement.thenStatement);
    if (block.statements.slice(0, -1).some(absorbs)) decline('a branch that handles an error would now throw it');
    if (last && identifies(last) && absorbs(last)) {
      if (last.elseStatement) decline('the rest has a branch of its own');
      own.replace(
        last,
        `${codeOf(last)}${ts.isBlock(last.thenStatement) ? ` else ${braces(style, rethrow)}` : `\nelse ${rethrow}`}`,
      );
    } else if (!last || completes(project, last)) {
      checkNothingWaitsAfter(project, node.parent as TryCatch);
      own.replace(block, braces(style, lines(style, [innerCode(block), rethrow])));
    } else {
      if (!onlyLeaves(project, last)) decline('its last statement does more than leave');
      own.replace(last, rethrow);
    }
    // Removing a `break` may make the code after its loop unreachable, or leave a `@ts-expect-error` unused.
    const isPlain = !(last && ts.isBreakOrContinueStatement(last)) && !block.getText().includes('@ts-');
    own.isProved = isPlain && mayLosePaths(project, node.parent);
  });
}

/** Makes a handler throw a signal, or an error of one class, on before it does anything else. */
export function rethrowFirst(project: Project, handler: Handler, { error, source }: Thrown): Edit | undefined {
  return draft(project, handler.node, (own) => {
    const { style } = own;
    const name = errorName(own, handler);
    const origin = isInvocation(error.origin) ? error.origin : source;
    const api = isInvocation(origin) ? apiOf(project, origin.expression) : undefined;
    const framework = api?.framework;
    const call = (guard: string): string =>
      `${own.writer.fromPackage([framework?.signalModule ?? ''], guard, { within: own.root, isType: false })}(${name})`;
    const isInstalled = (guard: string): boolean =>
      framework?.signalModule !== undefined && hasExport(project, framework.signalModule, guard, own.writer.file);
    const rethrower = framework?.signalRethrowers?.find(isInstalled);
    if (rethrower) {
      putFirst(own, handler, call(rethrower) + style.semicolon);
      return;
    }
    const isClass =
      error.symbol &&
      error.symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Variable) &&
      error.symbol.name !== 'DOMException';
    const guards = Object.entries(framework?.signalTests ?? {}).filter(([, signals]) => isListed(api, () => signals));
    const tests = framework?.signalModule
      ? guards
          .map(([guard]) => guard)
          .filter(isInstalled)
          .slice(0, 1)
          .map(call)
      : error.symbol && isClass
        ? [`${name} instanceof ${own.valueName(error.symbol)}`]
        : [];
    if (tests.length === 0) decline('there is no test for this signal');
    putFirst(own, handler, ifStatement(style, tests.join(' || '), `throw ${name}${style.semicolon}`));
  });
}

function isText(project: Project, value: ts.Node): boolean {
  return membersOf(project, typeOf(project, value)).every(({ flags }) => flags & ts.TypeFlags.StringLike);
}

/** Gives a new error the caught one as its cause, where its constructor has an option for that. */
export function addCause(project: Project, handler: Handler, { node: construction }: LeavingError): Edit | undefined {
  if (!isInvocation(construction)) return undefined;
  const { checker } = project;
  const given = construction.arguments ?? [];
  const callee = typeOf(project, construction.expression);
  const takesCauseAt = (index: number): boolean =>
    [...callee.getConstructSignatures(), ...(ts.isCallExpression(construction) ? callee.getCallSignatures() : [])].some(
      (signature) => {
        const parameter = signature.getParameters()[index];
        return (
          parameter !== undefined &&
          presentMembersOf(project, checker.getTypeOfSymbol(parameter)).some((type) => {
            const cause = type.getProperty('cause');
            const needsMore =
              index >= given.length &&
              type.getProperties().some((other) => other !== cause && !(other.flags & ts.SymbolFlags.Optional));
            return cause !== undefined && isAnyOrUnknown(checker.getTypeOfSymbol(cause)) && !needsMore;
          })
        );
      },
    );
  const last = given.at(-1);
  if (!last || given.some(ts.isSpreadElement)) return undefined;
  return draft(project, construction, (own) => {
    const name = errorName(own, handler, 'cause');
    const entry = name === 'cause' ? name : `cause: ${name}`;
    const lastOption =
      ts.isObjectLiteralExpression(last) && !propertyValue(last, 'cause') ? last.properties.at(-1) : undefined;
    if (lastOption && takesCauseAt(given.length - 1)) {
      if (!causeKeepsAnswer(project, construction, { index: given.length - 1, options: last }))
        decline('the client may get another answer');
      own.insert(lastOption.end, `, ${entry}`);
      return;
    }
    const description = defaultDescriptionOf(project, construction);
    if (description !== undefined && given.length === 2 && takesCauseAt(1) && isText(project, last)) {
      own.replace(last, `{ ${entry}, description: ${codeOf(last)} }`);
      return;
    }
    if (!takesCauseAt(given.length)) decline('the constructor takes no cause');
    if (!causeKeepsAnswer(project, construction, { index: given.length, options: undefined })) {
      const repeated = quoted(own.style, description ?? decline('the client may get another answer'));
      own.insert(last.end, `, { ${entry}, description: ${repeated} }`);
      return;
    }
    own.insert(last.end, `, { ${entry} }`);
    // The one argument that the platform's `Error` is missing is its options.
    const isInHandler = !!handler.body && contains(handler.body, construction);
    own.isProved = isInHandler && given.length === 1 && isGlobal(project, construction.expression, 'Error');
  });
}

/** Sends a fixed text in place of one that comes from the error. What nothing else would read is logged. */
export function replaceLeak(project: Project, leak: ts.Node): Edit | undefined {
  const type = typeOf(project, leak);
  const isMessage =
    presentMembersOf(project, type).every(({ flags }) => flags & ts.TypeFlags.StringLike) ||
    /\.(message|stack)$/.test(leak.getText());
  if (!isMessage) return undefined;
  return draft(project, leak, (own) => {
    const { style } = own;
    const text = quoted(style, 'Internal Server Error');
    const code = ts.isShorthandPropertyAssignment(leak) ? `${leak.name.text}: ${text}` : text;
    const unread = lastReadsIn(project, leak);
    const doesWork = unread.some(callOn) || someNode(leak, ts.isAwaitExpression);
    if (unread.length === 0 && !doesWork) {
      own.replace(leak, code);
      return;
    }
    const logged = doesWork ? codeOf(leak) : unread.map((read) => read.text).join(', ');
    const log = `console.error(${logged})${style.semicolon}`;
    const sender =
      ts.findAncestor(leak, (node) => ts.isStatement(node) || ts.isArrowFunction(node.parent)) ??
      decline('it is in no statement');
    const sent = splice(sender, [replacing(leak, code)]);
    if (ts.isStatement(sender)) {
      own.replaceStatement(sender, [log, sent]);
      return;
    }
    const isVoid = typeOf(project, sender).flags & ts.TypeFlags.Void;
    own.replace(sender, braces(style, lines(style, [log, `${isVoid ? '' : 'return '}${sent}${style.semicolon}`])));
  });
}
