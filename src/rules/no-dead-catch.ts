import { fileAndLineOf } from '../compiler/files/paths.js';
import type { Project } from '../compiler/project.js';
import type { DeadCatch } from '../faults/handlers/dead-catches.js';
import { BRANCH_VERDICT, HANDLER_VERDICT } from '../faults/handlers/verdict.js';
import { askToReject, awaitInsideTry, throwFailedOutcome } from '../rewrite/suggestions/catches/dead-catches.js';
import { branchOnDropped, propagateDropped } from '../rewrite/suggestions/results.js';
import { createRule } from './support/create-rule.js';
import { isReportedAsUnawaitedReturn, isReportedAsFloating } from './support/left-to-others.js';
import type { Offer } from './support/linted-file.js';
import { headOfHandler, visitErrorFlow } from './support/visitors.js';
import { describeCall } from './support/wording.js';

const MESSAGES = {
  returned:
    'The promise of {{call}} is returned before it can reject, so this catch never gets its failure. Await it inside the `try`.',
  floating:
    'Nothing in the `try` waits for {{call}}, so this catch never gets its failure. Await it, or give its promise a `.catch`.',
  resolved: '{{call}} does not throw when it fails, so this handler never gets that failure. To see it, {{remedy}}.',
  nowReturned:
    'Nothing in the guarded code throws `{{name}}`: {{place}} returns it as a failure. So this test never holds. Check the Result instead.',
  neverThrown:
    'Nothing in the guarded code throws `{{name}}`, so this test never holds. Remove it, or test for what is thrown.',
  awaitIt: 'Await it.',
  askToReject: 'Pass `{ {{option}}: true }`.',
  throwFailure: 'Check its outcome, and throw the error.',
  propagate: 'Return the failure to the caller.',
  branch: 'Add a branch for the failure.',
};

type MessageId = keyof typeof MESSAGES;

function offersFor(project: Project, fault: DeadCatch): Offer<MessageId>[] {
  if (fault.kind !== 'resolved') return [['awaitIt', awaitInsideTry(project, fault.call)]];
  const { call, library } = fault;
  if (!library)
    return [
      ['propagate', propagateDropped(project, call)],
      ['branch', branchOnDropped(project, call)],
    ];
  const option = library.rejectsWith;
  return option === undefined
    ? [['throwFailure', throwFailedOutcome(project, call)]]
    : [['askToReject', askToReject(project, call, option), { option }]];
}

export default createRule<[{ checkReturns: boolean }], MessageId>({
  name: 'no-dead-catch',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow a handler that cannot get the failure that it is written for' },
    hasSuggestions: true,
    schema: [
      {
        type: 'object',
        additionalProperties: false,
        properties: {
          checkReturns: {
            type: 'boolean',
            description:
              "Whether to report a promise that is returned from the `try`, as typescript-eslint's `return-await` does.",
          },
        },
      },
    ],
    defaultOptions: [{ checkReturns: true }],
    messages: MESSAGES,
  },
  create(context, file) {
    const { project } = file;
    return visitErrorFlow(file, {
      onHandler(handler) {
        const fault = file.faultOf(handler, HANDLER_VERDICT, 'no-dead-catch');
        if (fault?.kind === 'returned' && isReportedAsUnawaitedReturn(file, fault.call)) return;
        if (fault?.kind === 'floating' && isReportedAsFloating(file, fault.call)) return;
        if (fault) {
          const remedy = (fault.kind === 'resolved' && fault.library?.showsFailure) || 'check the Result that it gives';
          context.report({
            loc: file.locate(handler.node, headOfHandler(handler)),
            messageId: fault.kind,
            data: { call: describeCall(fault.call), remedy },
            suggest: file.suggest(fault.call, () =>
              offersFor(project, fault).filter(([id]) => id !== 'throwFailure' || file.allowsThrows),
            ),
          });
          return;
        }
        const branch = file.faultOf(handler, BRANCH_VERDICT, 'no-dead-catch');
        if (!branch) return;
        const { test, name, returnedAt } = branch;
        context.report({
          loc: file.locate(test),
          messageId: returnedAt ? 'nowReturned' : 'neverThrown',
          data: { name, place: returnedAt && fileAndLineOf(returnedAt) },
        });
      },
    });
  },
});
