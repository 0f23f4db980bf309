import { HANDLER_VERDICT } from '../faults/handlers/verdict.js';
import { mainSourceOf } from '../flow/summaries/sources.js';
import { tagStatement } from '../rewrite/suggestions/tags.js';
import { BOUNDARY_TAG } from '../taxonomy/places.js';
import { createRule } from './support/create-rule.js';
import { HANDLER_EXCUSES, schemaOf, type HandlerOptions } from './support/excuse-options.js';
import { RETHROW_MESSAGES, rethrowOffers } from './support/handler-offers.js';
import { headOfHandler, visitErrorFlow } from './support/visitors.js';
import { describeFailure, describeOutcome } from './support/wording.js';

export default createRule<HandlerOptions, 'catchAll' | 'markBoundary' | keyof typeof RETHROW_MESSAGES>({
  name: 'no-catch-all',
  meta: {
    type: 'suggestion',
    docs: { description: 'Disallow catching every error and carrying on, outside a boundary or an adapter' },
    hasSuggestions: true,
    schema: schemaOf(HANDLER_EXCUSES),
    defaultOptions: [HANDLER_EXCUSES],
    messages: {
      ...RETHROW_MESSAGES,
      catchAll:
        'If {{failure}}, this {{outcome}} whatever the error is, even a bug. Rethrow what you do not expect, ' +
        'say why it may be passed over, or mark the top of a unit of work `@errorBoundary`.',
      markBoundary: 'Mark it as a boundary, which may catch everything.',
    },
  },
  create(context, file) {
    const { project } = file;
    return visitErrorFlow(file, {
      onHandler(handler) {
        if (!file.faultOf(handler, HANDLER_VERDICT, 'no-catch-all')) return;
        context.report({
          loc: file.locate(handler.node, headOfHandler(handler)),
          messageId: 'catchAll',
          data: {
            failure: describeFailure(mainSourceOf(project, handler)),
            outcome: describeOutcome(handler),
          },
          suggest: file.suggest(handler.node, () => [
            ...rethrowOffers(file, handler),
            ['markBoundary', tagStatement(project, handler.owner, BOUNDARY_TAG)],
          ]),
        });
      },
    });
  },
});
