import ts from 'typescript';
import { isOwnCode } from '../../compiler/files/packages.js';
import { declarationsAt } from '../../compiler/members.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { nodesNamedInProject, variableHolding } from '../../compiler/references.js';
import { asConstant, staticValue } from '../../compiler/static-values.js';
import { constantValue, declarationOf, functionOf } from '../../compiler/symbols.js';
import { callOn, callTaking } from '../../compiler/syntax/calls.js';
import { namedDeclarationOf } from '../../compiler/syntax/functions.js';
import { isFunctionNode, isMemberAccess, nameOf, outermost, unwrap } from '../../compiler/syntax/nodes.js';
import { equalityOf, hasOperator, isNegation } from '../../compiler/syntax/operators.js';
import { enclosingFunction } from '../../compiler/syntax/traversal.js';
import { lineageOf, presentMembersOf, typeOf } from '../../compiler/types.js';
import { usesOf, usesWhere } from '../../compiler/uses.js';
import { apiOf, isListed } from '../frameworks/lookup.js';
import { guesses } from '../guesses/index.js';
import { boundaryAt } from '../places.js';
import { isInTestFile } from '../specifiers.js';
import { statusAnsweredBy } from './answered-status.js';
import type { ErrorCode } from './carried.js';

/** A place where the project maps an error to an HTTP status. */
export interface Mapping {
  status: number;
  node: ts.Node;
}

/** The statements of a `case`, or of the one that it falls through to. */
function codeOfClause(clause: ts.CaseClause): readonly ts.Node[] {
  const { clauses } = clause.parent;
  return clauses.slice(clauses.indexOf(clause)).find(({ statements }) => statements.length > 0)?.statements ?? [];
}

/**
 * The code that runs whenever a test holds.
 * @param isImplied Whether the other side of an `&&` holds too, for the errors in question.
 */
function codeUnder(test: ts.Node, isImplied: (other: ts.Expression) => boolean = () => false): readonly ts.Node[] {
  const node = outermost(test);
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) {
    const holds =
      hasOperator(parent, ts.SyntaxKind.BarBarToken) ||
      (hasOperator(parent, ts.SyntaxKind.AmpersandAmpersandToken) &&
        isImplied(unwrap(parent.left === node ? parent.right : parent.left)));
    return holds ? codeUnder(parent, isImplied) : [];
  }
  if (ts.isIfStatement(parent)) return [parent.thenStatement];
  if (ts.isConditionalExpression(parent)) return parent.condition === node ? [parent.whenTrue] : [];
  if (ts.isCaseClause(parent)) return codeOfClause(parent);
  // `if (!(error instanceof SeatTaken)) throw error;`
  const guard = isNegation(parent) ? outermost(parent).parent : undefined;
  if (!guard || !ts.isIfStatement(guard)) return [];
  if (guard.elseStatement) return [guard.elseStatement];
  const last = ts.isBlock(guard.thenStatement) ? guard.thenStatement.statements.at(-1) : guard.thenStatement;
  const leaves = last && (ts.isThrowStatement(last) || ts.isReturnStatement(last));
  return leaves && ts.isBlock(guard.parent) ? guard.parent.statements.filter(({ pos }) => pos >= guard.end) : [];
}

/** Whether a node is in a boundary, or in a helper or a table that a boundary uses. */
function servesBoundary(project: Project, node: ts.Node, depth = 2): boolean {
  if (isInTestFile(project, node)) return false;
  const fn = enclosingFunction(node);
  if (fn && boundaryAt(project, node)) return true;
  const declaration = fn ? namedDeclarationOf(fn) : ts.findAncestor(node, ts.isVariableDeclaration);
  return (
    depth > 0 &&
    !!declaration?.name &&
    usesOf(project, declaration).some((use) => servesBoundary(project, use, depth - 1))
  );
}

/** The code that a class reference selects: `instanceof`, `switch (error.constructor)`, a row `[SeatTaken, 409]`. */
function codePickedBy(use: ts.Node): readonly ts.Node[] {
  const { parent } = outermost(use);
  if (hasOperator(parent, ts.SyntaxKind.InstanceOfKeyword)) return codeUnder(parent);
  if (ts.isCaseClause(parent)) return codeOfClause(parent);
  return ts.isArrayLiteralExpression(parent) && parent.elements.length === 2 ? parent.elements.slice(1) : [];
}

/** The body of an exception filter's `catch` method, if a class reference is in the filter's decorator. */
function codeOfFilter(project: Project, use: ts.Node): readonly ts.Node[] {
  const call = callTaking(use)?.call;
  const filter = call && ts.isDecorator(call.parent) ? call.parent.parent : undefined;
  const isFilter = call && filter && isListed(apiOf(project, call.expression), ({ errorFilters }) => errorFilters);
  const members: readonly ts.Node[] = isFilter && ts.isClassLike(filter) ? filter.members : [];
  return members
    .filter(isFunctionNode)
    .filter(({ name }) => nameOf(name) === 'catch')
    .map(({ body }) => body);
}

function mappingsAt(
  project: Project,
  nodes: readonly ts.Node[],
  codeOf: (node: ts.Node) => readonly ts.Node[],
): Mapping[] {
  return nodes.flatMap((node) => {
    const status = isInTestFile(project, node) ? undefined : statusAnsweredBy(project, codeOf(node));
    return status === undefined ? [] : { status, node };
  });
}

/** Where an error handler, an exception filter or a boundary's catch maps one of the project's classes to a status. */
export const mappingsOfClass = cachedInProject((project: Project, declaration: ts.ClassLikeDeclaration): Mapping[] => {
  if (!isOwnCode(project, declaration)) return [];
  const isPicking = (use: ts.Node): boolean => codePickedBy(use).length > 0;
  const uses = usesWhere(project, declaration, (use) => isPicking(use) || callTaking(use) !== undefined);
  return mappingsAt(project, uses, (use) => (isPicking(use) ? codePickedBy(use) : codeOfFilter(project, use))).filter(
    ({ node }) => !isPicking(node) || servesBoundary(project, node),
  );
});

/** Whether an expression reads the code of an error of class `symbol`: `error.code`, or a parameter that gets it. */
function readsCode(project: Project, expression: ts.Expression, symbol: ts.Symbol, key: string, depth = 1): boolean {
  const node = constantValue(project, expression);
  const declaration = ts.isIdentifier(node) ? declarationOf(project, node) : undefined;
  if (declaration && ts.isParameter(declaration) && isFunctionNode(declaration.parent)) {
    const fn = declaration.parent;
    const namedDeclaration = namedDeclarationOf(fn);
    const calls =
      depth > 0 && namedDeclaration.name ? usesOf(project, namedDeclaration).flatMap((use) => callOn(use) ?? []) : [];
    const given = calls
      .filter((call) => functionOf(project, call.expression) === fn)
      .flatMap((call) => call.arguments[fn.parameters.indexOf(declaration)] ?? []);
    return given.some((argument) => readsCode(project, argument, symbol, key, depth - 1));
  }
  const use = declaration && ts.isBindingElement(declaration) ? declaration : isMemberAccess(node) ? node : undefined;
  if (!use || nameOf(ts.isBindingElement(use) ? (use.propertyName ?? use.name) : use) !== key) return false;
  // Check the object's class: a sibling class may have the same field, and give its codes another meaning.
  const owners = presentMembersOf(project, typeOf(project, ts.isBindingElement(use) ? use.parent : use.expression));
  return (
    declarationsAt(project, use).length > 0 &&
    owners.some((owner) => lineageOf(project, symbol).some((base) => base === owner.getSymbol()))
  );
}

function codeAnsweringCode(
  project: Project,
  mention: ts.Node,
  symbol: ts.Symbol,
  { key = '', value }: ErrorCode,
): readonly ts.Node[] {
  const isRead = (node: ts.Expression): boolean => readsCode(project, node, symbol, key);
  const written =
    ts.isPropertyAccessExpression(mention.parent) && mention.parent.name === mention ? mention.parent : mention;
  const node = outermost(written);
  const { parent } = node;
  const isCode = (): boolean => asConstant(staticValue(project, node as ts.Expression))?.value === value;
  if (ts.isCaseClause(parent)) return isCode() && isRead(parent.parent.parent.expression) ? codeOfClause(parent) : [];
  const equality = equalityOf(parent);
  if (equality?.equal)
    return isCode() && [equality.left, equality.right].some(isRead)
      ? codeUnder(parent, (other) => hasOperator(other, ts.SyntaxKind.InstanceOfKeyword))
      : [];
  const row = ts.isComputedPropertyName(parent) ? parent.parent : parent;
  if (
    !ts.isPropertyAssignment(row) ||
    row.initializer === node ||
    !(row === parent ? nameOf(node) === String(value) : isCode())
  )
    return [];
  const frozen = callTaking(row.parent)?.call;
  const table = variableHolding(project, frozen ?? row.parent);
  const isLookedUp = ({ parent: access }: ts.Node): boolean =>
    ts.isElementAccessExpression(access) && isRead(access.argumentExpression);
  // A table of numbers by code may as well hold delays.
  const holdsStatuses =
    !!table && (ts.isObjectLiteralExpression(row.initializer) || guesses.statusTable.matches(table.text));
  return holdsStatuses && usesOf(project, table.parent as ts.NamedDeclaration).some(isLookedUp)
    ? [row.initializer]
    : [];
}

/** Where a table, a `switch` or an `if` gives one code of a class a status. */
export function mappingsOfCode(project: Project, symbol: ts.Symbol, code: ErrorCode): Mapping[] {
  const spellings = new Set([String(code.value), code.name ?? []].flat());
  const mentions = [...spellings].flatMap((text) => nodesNamedInProject(project, text));
  return mappingsAt(project, mentions, (mention) => codeAnsweringCode(project, mention, symbol, code));
}
