import type { TSESTree } from '@typescript-eslint/utils';
import { fileAndLineOf } from '../compiler/files/paths.js';
import { isInvocation } from '../compiler/syntax/calls.js';
import { nameOf } from '../compiler/syntax/nodes.js';
import { CALL_VERDICT } from '../faults/throws/verdict.js';
import { wrapInTry } from '../rewrite/suggestions/try-blocks.js';
import { describeClassification } from '../taxonomy/classification.js';
import { createRule } from './support/create-rule.js';
import { headOf } from './support/visitors.js';

export default createRule<[{ calls: 'expected' | 'all' }], 'escapes' | 'wrap'>({
  name: 'wrap-throwing-calls',
  meta: {
    type: 'suggestion',
    docs: {
      description: 'Require a call that throws an expected failure to be wrapped, in a function that returns a Result',
    },
    hasSuggestions: true,
    schema: [
      {
        type: 'object',
        additionalProperties: false,
        properties: {
          calls: {
            type: 'string',
            enum: ['expected', 'all'],
            description: 'With `all`, every call that is known to throw is reported, anywhere but in an adapter.',
          },
        },
      },
    ],
    defaultOptions: [{ calls: 'expected' }],
    messages: {
      escapes:
        '{{callee}} can throw {{what}}, and nothing here turns that into a value. Wrap the call, and return the failure.',
      wrap: 'Wrap it in a `try` that returns the failure.',
    },
  },
  create(context, file) {
    const { project } = file;
    const visit = (visited: TSESTree.Node): void => {
      const call = file.node(visited);
      const thrown = isInvocation(call) ? file.faultOf(call, CALL_VERDICT, 'wrap-throwing-calls') : undefined;
      if (!thrown || !isInvocation(call)) return;
      const { error, source } = thrown;
      const named = error.symbol ? [`\`${error.name}\` from ${fileAndLineOf(source)}`] : [];
      const what =
        [...named, ...(error.classification ? [describeClassification(error.classification)] : [])].join(', ') ||
        'an error';
      const name = nameOf(call.expression);
      context.report({
        loc: file.locate(call, headOf(call)),
        messageId: 'escapes',
        data: { callee: name === undefined ? 'This call' : `\`${name}\``, what },
        suggest: file.suggest(call, () => [['wrap', wrapInTry(project, call, thrown)]]),
      });
    };
    return { CallExpression: visit, NewExpression: visit };
  },
});
