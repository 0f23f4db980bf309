import ts from 'typescript';
import { commentsInBlock } from '../compiler/comments.js';
import type { Project } from '../compiler/project.js';
import { constantValue, declarationOf, symbolOf } from '../compiler/symbols.js';
import {
  alternativesOf,
  callTaking,
  dottedName,
  equalityOf,
  hasOperator,
  isMemberAccess,
  nameOf,
  receiverOf,
  someNode,
  unwrap,
  writtenValue,
} from '../compiler/syntax.js';
import { isNever, lineageOf, membersOf, presentMembersOf, typeOf } from '../compiler/types.js';
import { resultAt } from '../results/recognise.js';
import { extendsError } from '../taxonomy/errors.js';
import { coverageOf, coverageOfSwitch } from './cases.js';
import { exitsOf } from './endings.js';
import { targetOfJump } from './paths.js';

const FAILURE_NAME = /(Error|Failure|Err|Fault|Problem)s?(Kind|Code|Type|Reason|Tag)?$/;

/** Whether an expression is a failure, or the tag of one: a Result's error, an Error, or a type named for one. */
export function isAboutFailure(project: Project, expression: ts.Expression, depth = 0): boolean {
  const node = constantValue(project, expression);
  const declaration = ts.isIdentifier(node) ? declarationOf(project, node) : undefined;
  const declared =
    declaration && ts.isParameter(declaration) && declaration.type ? typeOf(project, declaration.type) : undefined;
  const types = [typeOf(project, node), ...(declared ? [declared] : [])];
  const isFailureType = (type: ts.Type): boolean =>
    FAILURE_NAME.test(type.aliasSymbol?.name ?? type.getSymbol()?.name ?? '') ||
    presentMembersOf(project, type).some((member) => extendsError(project, member.getSymbol()));
  if (types.some(isFailureType)) return true;
  if (declaration && ts.isBindingElement(declaration)) {
    const key = nameOf(declaration.propertyName ?? declaration.name);
    const holder = declaration.parent.parent;
    const source = ts.isVariableDeclaration(holder) ? holder.initializer : undefined;
    if (key === resultAt(project, declaration.parent)?.errorKey) return true;
    return source !== undefined && depth === 0 && isAboutFailure(project, source, depth + 1);
  }
  if (declaration && ts.isParameter(declaration)) return isFailureCallbackParameter(project, declaration);
  if (!isMemberAccess(node)) return false;
  const result = resultAt(project, node.expression);
  return result ? nameOf(node) === result.errorKey : depth === 0 && isAboutFailure(project, node.expression, depth + 1);
}

/** The parameter of the callback in `r.mapErr(cb)` or `r.match(_, cb)`. */
function isFailureCallbackParameter(project: Project, parameter: ts.ParameterDeclaration): boolean {
  const call = callTaking(parameter.parent)?.call;
  const receiver = call && receiverOf(call);
  const errorTypes = (receiver && resultAt(project, receiver)?.errorTypes) ?? [];
  return errorTypes.includes(typeOf(project, parameter));
}

/** Whether every case leaves, so that only the unmatched values reach the code after a switch. */
function hasCodeAsDefault(project: Project, statement: ts.SwitchStatement): boolean {
  const { parent } = statement;
  const siblings =
    ts.isBlock(parent) || ts.isCaseClause(parent) || ts.isSourceFile(parent) ? parent.statements : undefined;
  if (siblings?.at(-1) === statement || !siblings) return false;
  const clauses = statement.caseBlock.clauses;
  return clauses.every((clause, index) =>
    exitsOf(project, clause).every(({ kind, node }) =>
      kind === 'end' ? index < clauses.length - 1 : !(ts.isBreakStatement(node) && targetOfJump(node) === statement),
    ),
  );
}

function optsOutOfDefault(statement: ts.SwitchStatement): boolean {
  const { caseBlock } = statement;
  return [caseBlock, ...caseBlock.clauses.slice(-1)]
    .flatMap(commentsInBlock)
    .some((text) => /^no default\b/i.test(text));
}

/** Whether a default does nothing, and does not fall into a case that does. */
function isSilent(clause: ts.DefaultClause): boolean {
  const [first] = clause.statements;
  const statements =
    first && ts.isBlock(first) && clause.statements.length === 1 ? first.statements : clause.statements;
  const doesNothing = (node: ts.Statement): boolean =>
    ts.isEmptyStatement(node) ||
    (ts.isBreakStatement(node) && !node.label) ||
    (ts.isReturnStatement(node) && !node.expression);
  return statements.every(doesNothing) && (statements.length > 0 || clause.parent.clauses.at(-1) === clause);
}

/** Whether a default makes the compiler object to a new member: it puts the value where only `never` fits. */
function assertsNever(project: Project, code: ts.Node): boolean {
  return someNode(code, (node) => {
    if (node.kind === ts.SyntaxKind.NeverKeyword) return !ts.isAsExpression(node.parent);
    const expected = callTaking(node) && ts.isExpression(node) ? project.checker.getContextualType(node) : undefined;
    return expected !== undefined && isNever(expected);
  });
}

/** What a switch leaves unhandled. */
export interface Gap {
  kind: 'missing' | 'open' | 'hidden' | 'notAsserted';
  missing: ts.Type[];
  /** The default, where that is at fault. */
  clause?: ts.DefaultClause;
}

export function gapInSwitch(
  project: Project,
  statement: ts.SwitchStatement,
  requireAssertNever: boolean,
): Gap | undefined {
  const clause = statement.caseBlock.clauses.find(ts.isDefaultClause);
  // `switch (true)` is an `if` chain, which needs no `else`.
  if (writtenValue(statement.expression) !== undefined || (clause && !requireAssertNever && !isSilent(clause)))
    return undefined;
  if (!clause && (optsOutOfDefault(statement) || (!requireAssertNever && hasCodeAsDefault(project, statement))))
    return undefined;
  const { missing, isOpen, isUnknown } = coverageOfSwitch(project, statement);
  if (isUnknown) return undefined;
  if (missing.length === 0 && !isOpen) {
    const isAsserted =
      !requireAssertNever || (clause ? assertsNever(project, clause) : isAssertedBelow(project, statement));
    return isAsserted ? undefined : { kind: 'notAsserted', missing, ...(clause && { clause }) };
  }
  if (clause)
    return missing.length > 0 && isAboutFailure(project, statement.expression)
      ? { kind: 'hidden', missing, clause }
      : undefined;
  if (hasCodeAsDefault(project, statement)) return undefined;
  return isOpen ? { kind: 'open', missing: [] } : { kind: 'missing', missing };
}

function isAssertedBelow(project: Project, statement: ts.SwitchStatement): boolean {
  const next = ts.isBlock(statement.parent)
    ? statement.parent.statements.find(({ pos }) => pos === statement.end)
    : undefined;
  return next !== undefined && assertsNever(project, next);
}

/** The links of an `if` chain that starts here and has no final `else`. */
function openChain(first: ts.IfStatement): ts.IfStatement[] {
  const chain: ts.IfStatement[] = [];
  let link: ts.Statement | undefined = first;
  for (; link && ts.isIfStatement(link); link = link.elseStatement) chain.push(link);
  return link ? [] : chain;
}

function missingClasses(project: Project, subject: ts.Expression, tests: readonly ts.Expression[]): ts.Type[] {
  const tested = tests.map((test) => (ts.isBinaryExpression(test) ? symbolOf(project, test.right) : undefined));
  const members = presentMembersOf(project, typeOf(project, subject));
  const isCovered = (member: ts.Type): boolean => {
    const symbol = member.getSymbol();
    return symbol !== undefined && lineageOf(project, symbol).some((base) => tested.includes(base));
  };
  return members.length > 1 && members.some(isCovered) ? members.filter((member) => !isCovered(member)) : [];
}

/** The kinds of failure that an `if` chain with no `else` passes over in silence. */
export function failuresMissedByChain(
  project: Project,
  first: ts.IfStatement,
): { subject: ts.Expression; missing: ts.Type[] } | undefined {
  const isLater = ts.isIfStatement(first.parent) && first.parent.elseStatement === first;
  const chain = isLater ? [] : openChain(first);
  const tests = chain.flatMap((link) =>
    someNode(link.expression, (node) => hasOperator(node, ts.SyntaxKind.AmpersandAmpersandToken))
      ? [link.expression]
      : alternativesOf(link.expression),
  );
  const isInstanceTest = (test: ts.Expression): test is ts.BinaryExpression =>
    hasOperator(test, ts.SyntaxKind.InstanceOfKeyword);
  const subjects = tests.map((test) =>
    isInstanceTest(test) ? unwrap(test.left) : equalityOf(test)?.equal ? equalityOf(test)?.left : undefined,
  );
  const [subject] = subjects;
  const path = subject && dottedName(subject);
  if (chain.length < 2 || !subject || !path || subjects.some((other) => !other || dottedName(other) !== path))
    return undefined;
  if (!isAboutFailure(project, subject) || isHandledAfter(project, first, chain, path)) return undefined;

  if (tests.every(isInstanceTest)) {
    const missing = missingClasses(project, subject, tests);
    return missing.length > 0 ? { subject, missing } : undefined;
  }
  const { missing, isOpen, isUnknown } = coverageOf(
    project,
    subject,
    tests.flatMap((test) => equalityOf(test)?.right ?? []),
  );
  const present = missing.filter((type) => membersOf(project, type).length === presentMembersOf(project, type).length);
  return present.length > 0 && !isOpen && !isUnknown ? { subject, missing: present } : undefined;
}

/** Whether the code after a chain serves as its `else`: every branch leaves, or it goes on with the same failure. */
function isHandledAfter(
  project: Project,
  first: ts.IfStatement,
  chain: readonly ts.IfStatement[],
  path: string,
): boolean {
  const rest = ts.isBlock(first.parent)
    ? first.parent.statements.filter((statement) => statement.pos >= first.end)
    : [];
  const [root] = path.split('.');
  if (rest.some((statement) => someNode(statement, (node) => ts.isThrowStatement(node) || nameOf(node) === root)))
    return true;
  return (
    rest.length > 0 && chain.every((link) => exitsOf(project, link.thenStatement).every(({ kind }) => kind !== 'end'))
  );
}
