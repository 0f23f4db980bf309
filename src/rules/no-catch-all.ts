import { HANDLER_VERDICT } from '../faults/handlers/verdict.js';
import { tagStatement } from '../rewrite/suggestions/tags.js';
import { BOUNDARY_TAG } from '../taxonomy/places.js';
import { createRule } from './support/create-rule.js';
import { RETHROW_MESSAGES, rethrowOffers } from './support/handler-offers.js';
import { headOfHandler, visitErrorFlow } from './support/visitors.js';

export default createRule({
  name: 'no-catch-all',
  meta: {
    type: 'suggestion',
    docs: { description: 'Disallow catching every error and carrying on, outside a boundary or an adapter' },
    hasSuggestions: true,
    schema: [],
    messages: {
      ...RETHROW_MESSAGES,
      catchAll:
        'This handler takes any error, a bug included, and the code carries on. Single out the failure that you ' +
        'expect and rethrow the rest, or mark the top of a unit of work `@errorBoundary`.',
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
          suggest: file.suggest(handler.node, [
            ...rethrowOffers(file, handler),
            ['markBoundary', tagStatement(project, handler.owner, BOUNDARY_TAG)],
          ]),
        });
      },
    });
  },
});
