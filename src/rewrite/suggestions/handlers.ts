import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { nodesNamed } from '../../compiler/references.js';
import { isGlobal } from '../../compiler/symbols.js';
import { isInvocation, isMemberAccess, nameOf, propertyValue, type Invocation } from '../../compiler/syntax/nodes.js';
import { hasOperator } from '../../compiler/syntax/operators.js';
import { contains, enclosingFunction, someNode } from '../../compiler/syntax/traversal.js';
import { isAnyOrUnknown, lineageOf, membersOf, presentMembersOf, typeOf } from '../../compiler/types.js';
import { caughtValueOf } from '../../flow/catching/caught-value.js';
import { formulaOf } from '../../flow/catching/error-tests.js';
import { guarantees, singlesOut } from '../../flow/catching/formulas.js';
import { isPlainBinding, type Handler } from '../../flow/catching/handlers.js';
import type { LeavingError } from '../../flow/catching/new-errors.js';
import { throwFinder } from '../../flow/throwing/throw-finder.js';
import type { Thrown } from '../../flow/throwing/throw-sites.js';
import type { Framework } from '../../taxonomy/frameworks/framework.js';
import { apiOf, apiOfSymbol, isListed } from '../../taxonomy/frameworks/lookup.js';
import { completes } from '../plan/completion.js';
import { decline } from '../refusal.js';
import { braces, codeOf, ifStatement, innerCode, lines, type Code } from '../text/code.js';
import type { Edit } from '../text/edits.js';
import { isDeclaredName } from '../text/names.js';
import { quoted } from '../text/style.js';
import { hasExport } from '../verify/installed.js';
import { mayLosePaths } from '../verify/paths.js';
import { draft, type Draft } from './draft.js';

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

function putFirst(own: Draft, { body }: Handler, code: Code): void {
  if (body && ts.isBlock(body)) own.prepend(body, code);
  else if (body)
    own.replace(body, braces(own.style, lines(own.style, [code, `return ${codeOf(body)}${own.style.semicolon}`])));
}

/** Whether a new test of the error's class leaves the handler's own code with types that it compiles under. */
function toleratesNarrowing(project: Project, handler: Handler): boolean {
  const { parts } = caughtValueOf(project, handler);
  const reliesOnWideType = (node: ts.Node): boolean =>
    hasOperator(node.parent, ts.SyntaxKind.InstanceOfKeyword) ||
    ts.isTypeOfExpression(node.parent) ||
    (ts.isAsExpression(node.parent) && node.parent.type.getText() !== 'Error') ||
    (isMemberAccess(node.parent) && !/^(message|name|stack)$/.test(nameOf(node.parent) ?? ''));
  return ![...parts.keys()].some((node) => ts.isIdentifier(node) && reliesOnWideType(node));
}

/** Every report gets its suggestions, so they look no further than the reader would. */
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
      throwFinder(project)
        .arrivalsAt(handler, NEARBY_CALLS)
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

/** Ends a catch clause by throwing on whatever it has not singled out. */
export function rethrowTheRest(project: Project, handler: Handler): Edit | undefined {
  const { node } = handler;
  if (!ts.isCatchClause(node)) return undefined;
  return draft(project, node, (own) => {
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
      // What follows the `try` may be there for the failure alone, and would become unreachable.
      if (!completes(project, node.parent.tryBlock)) decline('the code after it would be unreachable');
      own.replace(block, braces(style, lines(style, [innerCode(block), rethrow])));
    } else {
      const isDroppable =
        ts.isBreakOrContinueStatement(last) ||
        (ts.isReturnStatement(last) && enclosingFunction(node)?.type && !someNode(last, isInvocation));
      if (!isDroppable) decline('its last statement does more than leave');
      own.replace(last, rethrow);
    }
    // A `break` may be the only way to the code after its loop, and a directive may lose the error that it waits for.
    const isPlain = !(last && ts.isBreakOrContinueStatement(last)) && !block.getText().includes('@ts-');
    own.isProved = isPlain && mayLosePaths(project, node.parent);
  });
}

/** Makes a handler throw a signal on before it does anything else. */
export function rethrowSignal(project: Project, handler: Handler, { error, source }: Thrown): Edit | undefined {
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

/** What the framework that an error's class comes from does with a cause. */
function causeRuleOf(project: Project, construction: Invocation): Framework['answersWithCause'] {
  const made = typeOf(project, construction).getSymbol();
  const apis = [
    apiOf(project, construction.expression),
    ...(made ? lineageOf(project, made) : []).map((symbol) => apiOfSymbol(project, symbol)),
  ];
  return apis.map((api) => api?.framework.answersWithCause).find(Boolean);
}

/** Whether a client may get another answer once an error has a cause. */
function causeMayChangeAnswer(project: Project, construction: Invocation, options: ts.Expression): boolean {
  const rule = causeRuleOf(project, construction);
  const isSet = (key: string): boolean => {
    const value = propertyValue(options, key);
    return !!value && membersOf(project, typeOf(project, value)).every(({ flags }) => flags & ts.TypeFlags.StringLike);
  };
  return rule !== undefined && !(ts.isObjectLiteralExpression(options) && rule.keys?.every(isSet));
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
  if (!last || given.some(ts.isSpreadElement) || causeMayChangeAnswer(project, construction, last)) return undefined;
  return draft(project, construction, (own) => {
    const name = errorName(own, handler, 'cause');
    const entry = name === 'cause' ? name : `cause: ${name}`;
    const lastOption =
      ts.isObjectLiteralExpression(last) && !propertyValue(last, 'cause') ? last.properties.at(-1) : undefined;
    if (lastOption && takesCauseAt(given.length - 1)) {
      own.insert(lastOption.end, `, ${entry}`);
      return;
    }
    if (causeRuleOf(project, construction)) decline('new options may change the answer');
    if (!takesCauseAt(given.length)) decline('the constructor takes no cause');
    own.insert(last.end, `, { ${entry} }`);
    // The one argument that the platform's `Error` is missing is its options.
    const isInHandler = !!handler.body && contains(handler.body, construction);
    own.isProved = isInHandler && given.length === 1 && isGlobal(project, construction.expression, 'Error');
  });
}

/** Sends a fixed text in place of one that comes from the error. */
export function replaceLeak(project: Project, leak: ts.Node): Edit | undefined {
  const type = typeOf(project, leak);
  const isText =
    presentMembersOf(project, type).every(({ flags }) => flags & ts.TypeFlags.StringLike) ||
    /\.(message|stack)$/.test(leak.getText());
  if (!isText) return undefined;
  return draft(project, leak, (own) => {
    const text = quoted(own.style, 'Internal Server Error');
    own.replace(leak, ts.isShorthandPropertyAssignment(leak) ? `${leak.name.text}: ${text}` : text);
  });
}
