import ts from 'typescript';
import { promiseMethodOf } from '../../compiler/callbacks.js';
import { isOwnCode, isPlatformCode } from '../../compiler/packages.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { isWritten, spellingsInProject, variableNamed } from '../../compiler/references.js';
import { callsOwnCode, constructorOf, declarationOf, functionOf, isGlobal, symbolOf } from '../../compiler/symbols.js';
import {
  dottedName,
  isFunctionLiteral,
  isFunctionNode,
  isInvocation,
  isMemberAccess,
  nameOf,
  propertyValue,
  receiverOf,
  unwrap,
  type Invocation,
} from '../../compiler/syntax.js';
import { contains, visitAll } from '../../compiler/traversal.js';
import { lineageOf, membersOf, typeOf } from '../../compiler/types.js';
import { isMember, isPrivateMember } from '../../compiler/uses.js';
import { isHarmlessCall, mayBeFunction } from '../../flow/harmless.js';
import { throwSiteAt, type ThrowSite } from '../../flow/throw-sites.js';
import { sideConstructedBy } from '../../results/operations.js';
import { extendsError, knownThrowOf } from '../../taxonomy/errors.js';

/** All that some code does by itself. Unlike the analysis behind the rules, it errs towards "may". */
export interface Effects {
  throws: ThrowSite[];
  calls: [call: ts.Node, code: ts.Node][];
  /** It runs code that cannot be seen. */
  isOpen: boolean;
  /** It calls something of the platform's that fails on bad input, and runs none of the project's code. */
  callsFallible: boolean;
  /** It changes something outside itself. */
  writes: boolean;
}

const MUTATES =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set\w*|add|delete|clear|assign|defineProperty|exec|test)$/;
const PLAIN_VALUES =
  ts.TypeFlags.StringLike |
  ts.TypeFlags.NumberLike |
  ts.TypeFlags.BooleanLike |
  ts.TypeFlags.Null |
  ts.TypeFlags.Undefined;
const PROMISE_PLUMBING = /^(Promise(\.(resolve|all|allSettled|race|any))?|setTimeout|queueMicrotask|resolve)$/;

/** Whether a method may be one of several that go by its name. */
function mayBeOverridden(project: Project, call: Invocation): boolean {
  const declaration: ts.NamedDeclaration | undefined = declarationOf(project, call.expression);
  const name = nameOf(declaration?.name);
  if (!declaration || !isMember(declaration) || isPrivateMember(declaration) || name === undefined) return false;
  return spellingsInProject(project, name).some(
    ({ parent }) =>
      parent !== declaration && (ts.isClassElement(parent) || (isMemberAccess(parent) && isWritten(parent))),
  );
}

/** Making an instance runs the constructors and the field initialisers of a class and of all its bases. */
function addConstruction(project: Project, call: Invocation, constructed: ts.Symbol, effects: Effects): void {
  for (const base of lineageOf(project, constructed)) {
    const declaration = base.declarations?.find(ts.isClassLike);
    if (!declaration || declaration.getSourceFile().isDeclarationFile) {
      effects.isOpen ||= !extendsError(project, base);
      continue;
    }
    const fields = declaration.members.filter(ts.isPropertyDeclaration).flatMap(({ initializer }) => initializer ?? []);
    for (const code of [constructorOf(declaration), ...fields]) if (code) effects.calls.push([call, code]);
  }
}

/** `Response.json({ text }, { status: 404 })` has nothing in it that could fail to be serialised. */
function buildsPlainResponse(project: Project, call: Invocation): boolean {
  const isPlainData = (node: ts.Expression): boolean =>
    ts.isObjectLiteralExpression(node)
      ? node.properties.every(({ name }) => {
          const value = propertyValue(node, nameOf(name) ?? '');
          return value !== undefined && isPlainData(value);
        })
      : membersOf(project, typeOf(project, node)).every(({ flags }) => flags & PLAIN_VALUES);
  const isResponse = isGlobal(project, call.expression, ts.isNewExpression(call) ? 'Response' : 'Response.json');
  return isResponse && (call.arguments ?? []).every(isPlainData);
}

function addCall(project: Project, call: Invocation, effects: Effects): void {
  const callee = unwrap(call.expression);
  const isPlain = (argument: ts.Expression): boolean =>
    isFunctionLiteral(argument) || nameOf(argument) === 'resolve' || !mayBeFunction(project, argument);
  const isPlumbing =
    (PROMISE_PLUMBING.test(dottedName(callee) ?? '') && !functionOf(project, callee)) ||
    promiseMethodOf(project, call) !== undefined;
  if (isFunctionLiteral(callee) || (isPlumbing && (call.arguments ?? []).every(isPlain))) return;
  const constructed = ts.isNewExpression(call) ? symbolOf(project, callee) : undefined;
  const fn = functionOf(project, callee);
  if (callee.kind === ts.SyntaxKind.SuperKeyword) return;
  if (constructed && constructed.flags & ts.SymbolFlags.Class && callsOwnCode(project, call)) {
    addConstruction(project, call, constructed, effects);
  } else if (fn && isOwnCode(project, fn)) {
    effects.calls.push([call, fn]);
    effects.isOpen ||= mayBeOverridden(project, call) || fn.asteriskToken !== undefined;
  } else if (isHarmlessCall(project, call)) {
    effects.writes ||= MUTATES.test(nameOf(callee) ?? '') && receiverOf(call) !== undefined;
  } else if (knownThrowOf(project, call)?.isParser && isPlatformCode(project, declarationOf(project, callee) ?? call)) {
    effects.callsFallible = true;
  } else if (
    !extendsError(project, constructed) &&
    !buildsPlainResponse(project, call) &&
    !sideConstructedBy(project, call)
  ) {
    effects.isOpen = true;
  }
}

function isOutsideWrite(project: Project, target: ts.Node, root: ts.Node): boolean {
  const variable = variableNamed(project, target);
  const isOwnField =
    ts.isConstructorDeclaration(root) && isMemberAccess(target) && target.expression.kind === ts.SyntaxKind.ThisKeyword;
  return !isOwnField && (!variable || !contains(root, variable));
}

const effectsOf = cachedInProject((project: Project, root: ts.Node): Effects => {
  const effects: Effects = { throws: [], calls: [], isOpen: false, callsFallible: false, writes: false };
  visitAll(root, (node) => {
    if (ts.isTypeNode(node)) return false;
    const site = throwSiteAt(project, node);
    if (site) effects.throws.push(site);
    else if (isInvocation(node)) addCall(project, node, effects);
    else if (ts.isTaggedTemplateExpression(node) || ts.isYieldExpression(node)) effects.isOpen = true;
    else if (ts.isAwaitExpression(node)) effects.isOpen ||= !isInvocation(unwrap(node.expression));
    else if (ts.isForOfStatement(node))
      effects.isOpen ||= !/^(Readonly)?(Array|Map|Set)$|Iterator$/.test(
        typeOf(project, node.expression).getSymbol()?.name ?? 'Array',
      );
    else if (ts.isDeleteExpression(node)) effects.writes = true;
    else if (isMemberAccess(node) || ts.isIdentifier(node)) {
      effects.writes ||= isWritten(node) && isOutsideWrite(project, node, root);
      const accessors = isMemberAccess(node) ? (symbolOf(project, node)?.declarations ?? []) : [];
      for (const accessor of accessors)
        if (ts.isAccessor(accessor) && isFunctionNode(accessor)) effects.calls.push([node, accessor]);
    }
    return true;
  });
  return effects;
});

const MAX_FUNCTIONS = 200;

/** The effects of some code and of all that it calls. Past a limit, the rest counts as unseen. */
export function reachOf(project: Project, roots: readonly ts.Node[]): Effects {
  const total: Effects = { throws: [], calls: [], isOpen: false, callsFallible: false, writes: false };
  const seen = new Set(roots);
  for (const root of seen) {
    if (seen.size > MAX_FUNCTIONS) return { ...total, isOpen: true };
    const { throws, calls, isOpen, callsFallible, writes } = effectsOf(project, root);
    total.throws.push(...throws);
    total.calls.push(...calls);
    total.isOpen ||= isOpen;
    total.callsFallible ||= callsFallible;
    total.writes ||= writes;
    for (const [, callee] of calls) seen.add(callee);
  }
  return total;
}
