import { isCommented } from '../faults/handlers/excuses.js';
import { HANDLER_VERDICT } from '../faults/handlers/verdict.js';
import { tagStatement } from '../rewrite/suggestions/tags.js';
import { ADAPTER_TAG } from '../taxonomy/places.js';
import { createRule } from './support/create-rule.js';
import { RETHROW_MESSAGES, rethrowOffers } from './support/handler-offers.js';
import { headOfHandler, visitErrorFlow } from './support/visitors.js';

export default createRule<[{ allowCommented: boolean }], 'swallowed' | 'markAdapter' | keyof typeof RETHROW_MESSAGES>({
  name: 'no-swallowed-error',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow a handler that loses an error which it has not identified' },
    hasSuggestions: true,
    schema: [
      {
        type: 'object',
        additionalProperties: false,
        properties: {
          allowCommented: { type: 'boolean', description: 'Whether a comment in the handler excuses it.' },
        },
      },
    ],
    defaultOptions: [{ allowCommented: false }],
    messages: {
      ...RETHROW_MESSAGES,
      swallowed:
        'This handler can lose any error without a trace, a bug included. Single out the failure that you expect and ' +
        'rethrow the rest, or mark a best-effort call `@errorAdapter`.',
      markAdapter: 'Mark it as an adapter, which may absorb any failure.',
    },
  },
  create(context, file) {
    const { project } = file;
    const [{ allowCommented }] = context.options;
    return visitErrorFlow(file, {
      onHandler(handler) {
        if (allowCommented && isCommented(handler)) return;
        if (!file.faultOf(handler, HANDLER_VERDICT, 'no-swallowed-error')) return;
        context.report({
          loc: file.locate(handler.node, headOfHandler(handler)),
          messageId: 'swallowed',
          suggest: file.suggest(handler.node, [
            ...rethrowOffers(file, handler),
            ['markAdapter', tagStatement(project, handler.owner, ADAPTER_TAG)],
          ]),
        });
      },
    });
  },
});
