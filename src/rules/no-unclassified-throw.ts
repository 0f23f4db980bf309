import { THROW_VERDICT } from '../faults/throws/verdict.js';
import { ERROR_KINDS } from '../policy/policy.js';
import { tagClass } from '../rewrite/suggestions/tags.js';
import { createRule } from './support/create-rule.js';
import { headOfThrow, visitErrorFlow } from './support/visitors.js';

export default createRule({
  name: 'no-unclassified-throw',
  meta: {
    type: 'suggestion',
    docs: { description: 'Require every thrown error to have a known kind' },
    hasSuggestions: true,
    schema: [],
    messages: {
      unclassified: '`{{name}}` is of no known kind. Tag the class with `@errorKind`, or list it in the policy.',
      plain: 'This error says nothing of its kind. Throw a class that has one, such as `RangeError` for a bug.',
      tag: 'Tag `{{name}}` as `{{kind}}`.',
    },
  },
  create(context, file) {
    const { project } = file;
    return visitErrorFlow(file, {
      onThrow(site) {
        const error = file.faultOf(site, THROW_VERDICT, 'no-unclassified-throw');
        if (!error) return;
        const { name } = error;
        context.report({
          loc: file.locate(site.node, headOfThrow(site)),
          messageId: error.symbol && name !== 'Error' ? 'unclassified' : 'plain',
          data: { name },
          suggest: file.suggest(site.node, () =>
            ERROR_KINDS.map((kind) => ['tag', tagClass(project, error, kind, site.node), { name, kind }]),
          ),
        });
      },
    });
  },
});
