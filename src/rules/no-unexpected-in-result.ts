import type { TSESTree } from '@typescript-eslint/utils';
import ts from 'typescript';
import { FAILURE_VERDICT } from '../faults/results/verdict.js';
import { throwInstead } from '../rewrite/suggestions/results.js';
import { tagStatement } from '../rewrite/suggestions/tags.js';
import { describeClassification } from '../taxonomy/classification.js';
import { ADAPTER_TAG } from '../taxonomy/places.js';
import { createRule } from './support/create-rule.js';
import { headOf } from './support/visitors.js';

export default createRule({
  name: 'no-unexpected-in-result',
  meta: {
    type: 'suggestion',
    docs: { description: 'Disallow returning a bug or an infrastructure error as the failure of a Result' },
    hasSuggestions: true,
    schema: [],
    messages: {
      unexpected:
        '`{{name}}` is {{classification}}, and no caller can act on it. Throw it, or mark this place `@errorAdapter`.',
      throwIt: 'Throw it.',
      markAdapter: 'Mark it as an adapter, which may return any failure.',
    },
  },
  create(context, file) {
    const { project } = file;
    const visit = (visited: TSESTree.Node): void => {
      const node = file.node(visited);
      const failure = ts.isExpression(node) && file.faultOf(node, FAILURE_VERDICT, 'no-unexpected-in-result');
      if (!failure) return;
      const { payload, error, classification } = failure;
      context.report({
        loc: file.locate(payload, headOf(payload)),
        messageId: 'unexpected',
        data: { name: error.name, classification: describeClassification(classification) },
        suggest: file.suggest(node, () => [
          ['throwIt', throwInstead(project, failure)],
          ['markAdapter', tagStatement(project, node, ADAPTER_TAG)],
        ]),
      });
    };
    return { CallExpression: visit, NewExpression: visit, ObjectExpression: visit, ArrayExpression: visit };
  },
});
