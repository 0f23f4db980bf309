import { HANDLER_VERDICT } from '../faults/handlers/verdict.js';
import { mainSourceOf } from '../flow/summaries/sources.js';
import { tagStatement } from '../rewrite/suggestions/tags.js';
import { ADAPTER_TAG } from '../taxonomy/places.js';
import { createRule } from './support/create-rule.js';
import { HANDLER_EXCUSES, schemaOf, type HandlerOptions } from './support/excuse-options.js';
import { RETHROW_MESSAGES, rethrowOffers } from './support/handler-offers.js';
import { headOfHandler, visitErrorFlow } from './support/visitors.js';
import { describeFailure, describeOutcome } from './support/wording.js';

export default createRule<HandlerOptions, 'swallowed' | 'markAdapter' | keyof typeof RETHROW_MESSAGES>({
  name: 'no-swallowed-error',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow a handler that loses an error which it has not identified' },
    hasSuggestions: true,
    schema: schemaOf(HANDLER_EXCUSES),
    defaultOptions: [{ ...HANDLER_EXCUSES, allowCommented: false }],
    messages: {
      ...RETHROW_MESSAGES,
      swallowed:
        'If {{failure}}, this {{outcome}} and leaves no trace of the error, even of a bug. Rethrow what you do not ' +
        'expect, or say why it may be ignored.',
      markAdapter: 'Mark it as an adapter, which may absorb any failure.',
    },
  },
  create(context, file) {
    const { project } = file;

    return visitErrorFlow(file, {
      onHandler(handler) {
        if (!file.faultOf(handler, HANDLER_VERDICT, 'no-swallowed-error')) return;
        context.report({
          loc: file.locate(handler.node, headOfHandler(handler)),
          messageId: 'swallowed',
          data: {
            failure: describeFailure(mainSourceOf(project, handler)),
            outcome: describeOutcome(handler),
          },
          suggest: file.suggest(handler.node, () => [
            ...rethrowOffers(file, handler),
            ['markAdapter', tagStatement(project, handler.owner, ADAPTER_TAG)],
          ]),
        });
      },
    });
  },
});
