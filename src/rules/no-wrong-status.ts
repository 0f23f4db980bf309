import { fileAndLineOf } from '../compiler/files/paths.js';
import { HANDLER_VERDICT } from '../faults/handlers/verdict.js';
import type { WrongStatus } from '../faults/handlers/wrong-statuses.js';
import type { Handler } from '../flow/catching/handlers.js';
import { answerWithServerError, rethrowRefusal } from '../rewrite/suggestions/catches/statuses.js';
import { catchOnlyKnown } from '../rewrite/suggestions/handlers.js';
import { createRule } from './support/create-rule.js';
import { commentSchema } from './support/excuse-options.js';
import { RETHROW_MESSAGES } from './support/handler-offers.js';
import { LintedFile, type Offer } from './support/linted-file.js';
import { headOf, visitErrorFlow } from './support/visitors.js';
import { describeCall, describeFailure } from './support/wording.js';

function dataOf(fault: WrongStatus): Record<string, string | number> {
  const { status } = fault.answer;
  if (fault.kind === 'outage') return { status, failure: describeFailure(fault.source) };
  if (fault.kind === 'input') return { status, parser: describeCall(fault.parser) };
  return { status, own: fault.status, place: fileAndLineOf(fault.thrown.source) };
}

type MessageId = WrongStatus['kind'] | 'catchOnly' | 'serverError' | 'rethrowIt';

function offersFor({ project, allowsThrows }: LintedFile, handler: Handler, fault: WrongStatus): Offer<MessageId>[] {
  const { node } = fault.answer;
  if (fault.kind === 'input') return [];
  if (fault.kind === 'refusal')
    return [
      [
        'rethrowIt',
        allowsThrows && rethrowRefusal(project, handler, node, fault.thrown),
        { name: fault.thrown.error.name },
      ],
    ];
  const known = allowsThrows ? catchOnlyKnown(project, handler) : undefined;
  return [
    ['catchOnly', known?.edit, { classes: known?.classes ?? '' }],
    ['serverError', answerWithServerError(project, handler, node)],
  ];
}

export default createRule<[{ allowCommented: boolean }], MessageId>({
  name: 'no-wrong-status',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow answering a failure with the HTTP status of another kind' },
    hasSuggestions: true,
    schema: commentSchema('Whether a comment that gives a reason excuses a 4xx for an unidentified error.'),
    defaultOptions: [{ allowCommented: true }],
    messages: {
      catchOnly: RETHROW_MESSAGES.catchOnly,
      serverError: 'Answer with 500.',
      rethrowIt: 'Rethrow `{{name}}` first.',
      outage:
        'If {{failure}}, this answers with {{status}}, so clients take an outage for their own mistake and monitoring sees no error. Keep {{status}} for the errors that you expect, and rethrow the rest.',
      refusal:
        'The {{own}} that {{place}} throws is caught here, and the client gets {{status}} in its place. Rethrow that error before you answer the rest.',
      input:
        "If {{parser}} rejects the request, this answers with {{status}}, so the client's mistake reads as an outage. Answer the parser's error with 400, or validate before the `try`.",
    },
  },
  create(context, file) {
    return visitErrorFlow(file, {
      onHandler(handler) {
        const fault = file.faultOf(handler, HANDLER_VERDICT, 'no-wrong-status');
        if (!fault) return;
        const { node } = fault.answer;
        context.report({
          loc: file.locate(node, headOf(node)),
          messageId: fault.kind,
          data: dataOf(fault),
          suggest: file.suggest(handler.node, () => offersFor(file, handler, fault)),
        });
      },
    });
  },
});
