import ts from 'typescript';
import { cached, type Project } from '../../compiler/project.js';
import { nodesNamedInProject } from '../../compiler/references.js';
import { caughtValueOf } from '../../flow/catching/caught-value.js';
import { formulaOf } from '../../flow/catching/conditions/error-tests.js';
import { testsIn } from '../../flow/catching/conditions/formulas.js';
import { handlersAround, type Handler } from '../../flow/catching/handlers.js';
import { messageTestOf, outcomeForMessage, type MessageTest } from '../../flow/plain-failures/messages.js';
import { constructionAt, messagePatternOf } from '../../flow/plain-failures/recipes.js';
import { errorsCaughtBy } from '../../flow/summaries/thrown-errors.js';
import type { ThrowSite } from '../../flow/throwing/throw-sites.js';
import { isExpected } from '../../policy/policy.js';
import { errorsOf, isPlatformClass, type ErrorValue } from '../../taxonomy/errors.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { statusAnsweredBy } from '../../taxonomy/own-errors/answered-status.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import { kindOfStatus } from '../../taxonomy/statuses.js';
import { placeAllowingThrowAt } from './by-kind.js';

/** A branch of a catch that waits for a message. */
interface MessageBranch {
  handler: Handler;
  test: MessageTest;
  /** The status with which it answers, if it does. */
  status: number | undefined;
}

const messageBranchesOf = cached((project: Project): MessageBranch[] => {
  const conditions = nodesNamedInProject(project, 'message').flatMap((name) => {
    const statement = ts.findAncestor(name, ts.isStatement);
    return statement && ts.isIfStatement(statement) && !isInTestFile(project, name) ? statement : [];
  });
  return [...new Set(conditions)].flatMap(({ expression, thenStatement }) =>
    handlersAround(project, expression)
      .slice(0, 1)
      .flatMap((handler) => {
        const formula = formulaOf(project, expression, caughtValueOf(project, handler));
        const tests = testsIn(formula).flatMap((test) => messageTestOf(project, test) ?? []);
        return tests.map((test) => ({ handler, test, status: statusAnsweredBy(project, [thenStatement]) }));
      }),
  );
});

/**
 * The plain `Error` of a throw that a catch tells by its message, and treats as an expected failure: it answers with a
 * 4xx, or the message is that of an outcome.
 */
export function errorMatchedByMessageAt(project: Project, { node, value }: ThrowSite): ErrorValue | undefined {
  const [error, ...others] = value ? errorsOf(project, value) : [];
  if (!value || !error || others.length > 0 || error.classification || !isPlatformClass(project, error.symbol, 'Error'))
    return undefined;
  const message = messagePatternOf(project, constructionAt(project, value)?.message);
  const isExpectedIn = ({ status }: MessageBranch): boolean =>
    status === undefined
      ? guesses.outcomeMessage.matches(message.join(' ').toLowerCase())
      : isExpected(kindOfStatus(status));
  const isMatched = (branch: MessageBranch): boolean =>
    outcomeForMessage(message, branch.test) === true &&
    isExpectedIn(branch) &&
    errorsCaughtBy(project, branch.handler).some(({ source }) => source === node);
  const mayBeInferred = project.policy.infer !== false;
  return mayBeInferred &&
    messageBranchesOf(project).some(isMatched) &&
    placeAllowingThrowAt(project, node) === undefined
    ? error
    : undefined;
}
