import type ts from 'typescript';
import { causesLostIn } from '../faults/handlers/lost-causes.js';
import { addCause } from '../rewrite/suggestions/handlers.js';
import { createRule } from './support/create-rule.js';
import { headOf, visitErrorFlow } from './support/visitors.js';

export default createRule({
  name: 'preserve-error-cause',
  meta: {
    type: 'problem',
    docs: { description: 'Require a new error that leaves a handler to carry the caught one' },
    hasSuggestions: true,
    schema: [],
    messages: {
      lost: 'This `{{name}}` drops the caught error, with its type and its stack. Pass that on as its `cause`.',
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
        for (const lost of causesLostIn(project, handler)) {
          const { construction, error } = lost;
          if (reported.has(construction)) continue;
          reported.add(construction);
          context.report({
            loc: file.locate(construction, headOf(construction)),
            messageId: 'lost',
            data: { name: error.name },
            suggest: file.suggest(construction, [['addCause', addCause(project, handler, lost)]]),
          });
        }
      },
    });
  },
});
