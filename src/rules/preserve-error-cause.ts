import type ts from 'typescript';
import type { Excuses } from '../faults/handlers/excuses.js';
import { CAUSE_VERDICT } from '../faults/handlers/verdict.js';
import { mainSourceOf } from '../flow/summaries/sources.js';
import { addCause } from '../rewrite/suggestions/handlers.js';
import { createRule } from './support/create-rule.js';
import { HANDLER_EXCUSES, schemaOf } from './support/excuse-options.js';
import { headOf, visitErrorFlow } from './support/visitors.js';
import { describeFailure } from './support/wording.js';

const DEFAULTS = { ...HANDLER_EXCUSES, allowLogged: true, allowMessageOnly: false, allowIdentified: false };

export default createRule<[Excuses], 'lost' | 'addCause'>({
  name: 'preserve-error-cause',
  meta: {
    type: 'problem',
    docs: { description: 'Require a new error that leaves a handler to carry the caught one' },
    hasSuggestions: true,
    schema: schemaOf(DEFAULTS),
    defaultOptions: [DEFAULTS],
    messages: {
      lost: 'If {{failure}}, this `{{name}}` takes the place of the error, and its {{dropped}} lost. Pass that on as the `cause`.',
      addCause: 'Add the caught error as the cause.',
    },
  },
  create(context, file) {
    const { project } = file;
    // A named function may be the handler of several promises.
    const reported = new Set<ts.Node>();
    return visitErrorFlow(file, {
      onHandler(handler) {
        if (handler.body?.getSourceFile() !== handler.node.getSourceFile()) return;
        for (const lost of file.faultOf(handler, CAUSE_VERDICT, 'preserve-error-cause') ?? []) {
          const { node: construction, error, keepsMessage } = lost;
          if (reported.has(construction)) continue;
          reported.add(construction);
          context.report({
            loc: file.locate(construction, headOf(construction)),
            messageId: 'lost',
            data: {
              name: error.name,
              failure: describeFailure(mainSourceOf(project, handler)),
              dropped: keepsMessage ? 'type and stack are' : 'message, type and stack are',
            },
            suggest: file.suggest(construction, () => [['addCause', addCause(project, handler, lost)]]),
          });
        }
      },
    });
  },
});
