import { HANDLER_VERDICT } from '../faults/handlers/verdict.js';
import { announceInsideTry } from '../rewrite/suggestions/try-blocks.js';
import { createRule } from './support/create-rule.js';
import { HANDLER_EXCUSES, schemaOf, type HandlerOptions } from './support/excuse-options.js';
import { RETHROW_MESSAGES, rethrowOffers } from './support/handler-offers.js';
import { headOfHandler, visitErrorFlow } from './support/visitors.js';
import { describeFailure, describeMistake, describeOutcome } from './support/wording.js';

type MessageId = 'hidden' | 'announced' | 'moveInside' | keyof typeof RETHROW_MESSAGES;

export default createRule<HandlerOptions, MessageId>({
  name: 'no-hidden-failure',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow a handler that makes an outage look like an answer, or a failure like a success' },
    hasSuggestions: true,
    schema: schemaOf(HANDLER_EXCUSES),
    defaultOptions: [HANDLER_EXCUSES],
    messages: {
      ...RETHROW_MESSAGES,
      hidden:
        'If {{failure}}, this {{outcome}} and drops the error, so {{mistake}}. Rethrow what you do not expect, or log it.',
      announced:
        'If {{failure}}, line {{line}} still announces a success. Announce it only after one, or leave the function here.',
      moveInside: 'Announce the success only if there was one.',
    },
  },
  create(context, file) {
    const { project } = file;
    return visitErrorFlow(file, {
      onHandler(handler) {
        const fault = file.faultOf(handler, HANDLER_VERDICT, 'no-hidden-failure');
        if (!fault) return;
        const loc = file.locate(handler.node, headOfHandler(handler));
        const failure = describeFailure(fault.source);
        if (fault.kind === 'announced') {
          context.report({
            loc,
            messageId: 'announced',
            data: { failure, line: file.locate(fault.announcement).start.line },
            suggest: file.suggest(handler.node, () => [
              ['moveInside', announceInsideTry(project, handler, fault.announcement)],
            ]),
          });
          return;
        }
        const { thrown } = fault;
        context.report({
          loc,
          messageId: 'hidden',
          data: {
            failure,
            outcome: thrown ? `answers with \`${thrown.error.name}\`` : describeOutcome(handler),
            mistake: thrown ? "an outage reads as the caller's mistake" : describeMistake(handler),
          },
          suggest: file.suggest(handler.node, () => rethrowOffers(file, handler)),
        });
      },
    });
  },
});
