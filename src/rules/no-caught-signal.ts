import { fileAndLineOf } from '../compiler/files/paths.js';
import { HANDLER_VERDICT } from '../faults/handlers/verdict.js';
import { rethrowFirst } from '../rewrite/suggestions/handlers.js';
import { createRule } from './support/create-rule.js';
import { commentSchema } from './support/excuse-options.js';
import { headOfHandler, visitErrorFlow } from './support/visitors.js';

export default createRule<[{ allowCommented: boolean }], 'caught' | 'rethrow'>({
  name: 'no-caught-signal',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow a handler that keeps a signal, such as a redirect, from its receiver' },
    hasSuggestions: true,
    schema: commentSchema('Whether a comment that gives a reason lets a handler absorb an abort.'),
    defaultOptions: [{ allowCommented: true }],
    messages: {
      caught:
        'This handler catches `{{name}}` from {{place}}, a signal ({{reason}}) that has to reach its receiver. ' +
        'Rethrow it first, or move it out of the guarded code.',
      rethrow: 'Rethrow the signal first.',
    },
  },
  create(context, file) {
    const { project } = file;
    return visitErrorFlow(file, {
      onHandler(handler) {
        const signal = file.faultOf(handler, HANDLER_VERDICT, 'no-caught-signal');
        if (!signal) return;
        context.report({
          loc: file.locate(handler.node, headOfHandler(handler)),
          messageId: 'caught',
          data: {
            name: signal.error.name,
            place: fileAndLineOf(signal.source),
            reason: signal.error.classification?.reason,
          },
          suggest: file.suggest(handler.node, () => [['rethrow', rethrowFirst(project, handler, signal)]]),
        });
      },
    });
  },
});
