import { unionConstituents } from 'ts-api-utils';
import ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { isWritten } from '../../../compiler/references.js';
import { symbolOf } from '../../../compiler/symbols.js';
import { isMemberAccess, nameOf, outermost } from '../../../compiler/syntax/nodes.js';
import { hasOperator } from '../../../compiler/syntax/operators.js';
import { contains } from '../../../compiler/syntax/traversal.js';
import { isAnyOrUnknown, isNullish, isPlatformType, typeOf } from '../../../compiler/types.js';
import type { ErrorTest } from '../../../flow/catching/conditions/formulas.js';
import { outcomeOf } from '../../../flow/catching/conditions/test-outcomes.js';
import type { Handler } from '../../../flow/catching/handlers.js';
import { ANY_TEXT } from '../../../flow/plain-failures/messages.js';
import { provenEvidence } from '../../proof/catches/error-identity.js';
import { refuse } from '../../refusal.js';
import { bindingReferences, flatSteps, type CatchStep, type Specialised } from '../specialise.js';
import { plainFailuresAmong, type FailureClass, type PlainFailure } from './failure-class.js';
import { statusMemberOf } from './plain-failures.js';
/** How a handler's branch reads a failure that may be plain data. */
export interface BranchReads {
  /** The conditions that become a test for some codes. */
  codeTests: Map<ts.Expression, { codes: string[]; isAmongErrors: boolean }>;
  /** The reads of `error.message`, which the failure has too. */
  messages: ts.Node[];
  /** The reads of a status that is the same for every failure which gets there. */
  statuses: Map<ts.Node, string | number>;
  /** The references that can take the failure as it is. */
  direct: ts.Identifier[];
  /** The references that need the error itself. */
  translated: ts.Identifier[];
}

type IfStep = CatchStep<FailureClass> & { kind: 'if' };

/** The codes of the failures that pass a test, if those are all plain, and no failure that may fail it shares one. */
function codesPassing({ passing, failing }: IfStep): string[] | undefined {
  const codes = new Set(passing.map(({ plain }) => plain?.code));
  const isClean = !codes.has(undefined) && !plainFailuresAmong(failing).some(({ code }) => codes.has(code));
  return isClean ? [...codes].filter((code) => code !== undefined).sort() : undefined;
}

/** Whether an `instanceof` is false both of some plain failures and of their errors. */
function testsForOtherClass(project: Project, { parent }: ts.Node, cases: readonly FailureClass[]): boolean {
  const tested =
    ts.isBinaryExpression(parent) && hasOperator(parent, ts.SyntaxKind.InstanceOfKeyword)
      ? symbolOf(project, parent.right)
      : undefined;
  const test: ErrorTest | undefined = tested && { kind: 'class', classes: [tested] };
  return (
    !!test &&
    cases.every(({ plain, error }) => !plain || outcomeOf(project, error, test, provenEvidence(project)) === false)
  );
}

/** Whether a read still compiles where the message is optional. */
function admitsMissingMessage({ checker }: Project, read: ts.Expression): boolean {
  if (ts.isTemplateSpan(read.parent)) return true;
  const expected = checker.getContextualType(read);
  if (!expected) return ts.isPropertyAssignment(read.parent);
  return ts.isPropertyAssignment(read.parent) && expected.isStringLiteral()
    ? true
    : isAnyOrUnknown(expected) || unionConstituents(expected).some(isNullish);
}

function addRead(project: Project, reads: BranchReads, reference: ts.Identifier, cases: readonly FailureClass[]): void {
  const plain = plainFailuresAmong(cases);
  if (plain.length === 0 || testsForOtherClass(project, reference, cases)) {
    reads.direct.push(reference);
    return;
  }
  const { parent } = outermost(reference);
  const read = ts.isPropertyAccessExpression(parent) && !isWritten(parent) ? parent : undefined;
  const key = read?.name.text;
  const [status, ...others] = new Set(cases.map((failure) => failure.plain && statusMemberOf(failure.plain, key)));
  const hasMessage = ({ message, recipe }: PlainFailure): boolean =>
    message !== ANY_TEXT && (!recipe?.library || (!!read && admitsMissingMessage(project, read)));
  if (read && key === 'message' && plain.every(hasMessage)) reads.messages.push(read);
  else if (read && status !== undefined && others.length === 0 && !isMemberAccess(read.parent))
    reads.statuses.set(read, status);
  else reads.translated.push(reference);
}

export function branchReadsOf(project: Project, handler: Handler, { steps }: Specialised<FailureClass>): BranchReads {
  const references = bindingReferences(project, handler);
  const reads: BranchReads = { codeTests: new Map(), messages: [], statuses: new Map(), direct: [], translated: [] };
  const visit = (step: CatchStep<FailureClass>): void => {
    if (step.kind === 'rethrow' || step.kind === 'taken') return;
    const code = step.kind === 'if' ? step.node.expression : step.node;
    const codes = step.kind === 'if' ? codesPassing(step) : undefined;
    if (codes)
      reads.codeTests.set(code as ts.Expression, { codes, isAmongErrors: step.cases.some(({ plain }) => !plain) });
    else
      for (const reference of references) if (contains(code, reference)) addRead(project, reads, reference, step.cases);
    if (step.kind === 'if') flatSteps([...step.whenTrue, ...step.whenFalse]).forEach(visit);
  };
  flatSteps(steps).forEach(visit);
  return reads;
}

/** Refuses a branch that cannot be given the error of a plain failure. */
export function checkBranchTakesError(
  project: Project,
  { translated }: BranchReads,
  { escaping }: Specialised<FailureClass>,
): void {
  // The branch could change the error or keep it, and the failure that goes on would be made into another.
  if (translated.length > 0 && escaping.size > 0) refuse('no-plain-branch');
  const fitsAnyError = (reference: ts.Identifier): boolean => {
    const { parent } = reference;
    const type = typeOf(project, reference);
    if (isMemberAccess(parent)) return ['message', 'name', 'stack'].includes(nameOf(parent) ?? '');
    const expected = project.checker.getContextualType(reference);
    const isWide = (each: ts.Type): boolean =>
      isAnyOrUnknown(each) || unionConstituents(each).some((part) => isPlatformType(project, part, 'Error'));
    return isWide(type) || (expected !== undefined && isWide(expected));
  };
  // `toHttpError` is declared to give any `Error`, so only a test that stays in the branch narrows it.
  const isTestedAgain = translated.some(({ parent }) => hasOperator(parent, ts.SyntaxKind.InstanceOfKeyword));
  if (!isTestedAgain && !translated.every(fitsAnyError)) refuse('catch-needs-wide-type');
}
