import ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { isInvocation, type Invocation } from '../../../compiler/syntax/calls.js';
import { isFunctionNode } from '../../../compiler/syntax/nodes.js';
import { failuresCommittedBy, failuresCommittedByMethod, type CommittedFailure } from './committed.js';
import { emptyFailureBranchOf, emptyFailureCallbackOf, uncalledTestAt } from './empty-checks.js';
import { errorInSuccessAt } from './errors-as-values.js';
import type { MisplacedResult } from './misplaced.js';
import { resultsReturnedByMethod, resultsReturnedThrough } from './returned.js';
import { resultsSentBy } from './sent.js';
import { resultsWrittenBy } from './stringified.js';

/** A Result that is not lost, and whose failure still passes for a success. */
export interface Misuse {
  kind: MisplacedResult['place'] | 'committed' | 'uncalled' | 'empty' | 'error-as-value';
  /** What to underline. */
  node: ts.Node;
  /** The library that takes a returned Result. */
  host?: string | undefined;
  /** The write that a transaction commits. */
  write?: ts.Node;
}

const misplaced = ({ place, node, host }: MisplacedResult): Misuse => ({ kind: place, node, host });
const committed = (failure: CommittedFailure): Misuse => ({ kind: 'committed', ...failure });
const misuse = (kind: Misuse['kind'], node: ts.Node | undefined): Misuse[] => (node ? [{ kind, node }] : []);

function misusesInCall(project: Project, call: Invocation): Misuse[] {
  const taken = [resultsSentBy, resultsReturnedThrough, resultsWrittenBy].flatMap((find) => find(project, call));
  const found = [...taken.map(misplaced), ...misuse('error-as-value', errorInSuccessAt(project, call))];
  if (!ts.isCallExpression(call)) return found;
  return [
    ...found,
    ...failuresCommittedBy(project, call).map(committed),
    ...misuse('empty', emptyFailureCallbackOf(project, call)),
  ];
}

/** The misuses of Results that show at a node. */
export function misusesAt(project: Project, node: ts.Node): Misuse[] {
  if (isInvocation(node)) return misusesInCall(project, node);
  if (ts.isPropertyAccessExpression(node)) return misuse('uncalled', uncalledTestAt(project, node));
  if (ts.isIfStatement(node)) return misuse('empty', emptyFailureBranchOf(project, node));
  if (ts.isTemplateExpression(node)) return resultsWrittenBy(project, node).map(misplaced);
  if (!ts.isMethodDeclaration(node) || !isFunctionNode(node)) return resultsSentBy(project, node).map(misplaced);
  return [
    ...resultsReturnedByMethod(project, node).map(misplaced),
    ...failuresCommittedByMethod(project, node).map(committed),
  ];
}
