import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { symbolOf } from '../../compiler/symbols.js';
import { dottedName, nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { alternativesOf, equalityOf, hasOperator } from '../../compiler/syntax/operators.js';
import { someNode } from '../../compiler/syntax/traversal.js';
import { isNullish, lineageOf, membersOf, presentMembersOf, typeOf } from '../../compiler/types.js';
import { coverageOf } from '../../flow/paths/coverage.js';
import { overridesDefault } from '../../flow/paths/defaults.js';
import { exitsOf } from '../../flow/paths/exits.js';
import { isAboutFailure } from '../../flow/results/failure-subjects.js';
import type { SwitchOptions } from './verdict.js';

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

/** The failure cases that an `if` chain with no `else` does not handle. */
export function failuresMissedByChain(
  project: Project,
  first: ts.IfStatement,
  { allowOpenEnded }: SwitchOptions,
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
  if (
    allowOpenEnded &&
    overridesDefault(
      project,
      first,
      chain.map(({ thenStatement }) => thenStatement),
    )
  )
    return undefined;

  if (tests.every(isInstanceTest)) {
    const missing = missingClasses(project, subject, tests);
    return missing.length > 0 ? { subject, missing } : undefined;
  }
  const { missing, isOpen, isUnknown } = coverageOf(
    project,
    subject,
    tests.flatMap((test) => equalityOf(test)?.right ?? []),
  );
  const present = missing.filter((type) => !membersOf(project, type).some(isNullish));
  return present.length > 0 && !isOpen && !isUnknown ? { subject, missing: present } : undefined;
}

/** Whether the code after a chain acts as its `else`: it throws, it uses the same failure, or every branch exits. */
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
