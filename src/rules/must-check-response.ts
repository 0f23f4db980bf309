import ts from 'typescript';
import { uncheckedResponseAt } from '../faults/results/unchecked-responses.js';
import { checkResponse } from '../rewrite/suggestions/responses.js';
import { createRule } from './support/create-rule.js';
import { commentSchema } from './support/excuse-options.js';
import { headOf } from './support/visitors.js';
import { describeCall } from './support/wording.js';

export default createRule<[{ allowCommented: boolean }], 'body' | 'dropped' | 'check'>({
  name: 'must-check-response',
  meta: {
    type: 'problem',
    docs: { description: 'Require the status of a `fetch` response to be looked at' },
    hasSuggestions: true,
    schema: commentSchema('Whether a comment that gives a reason, just above the request, excuses it.'),
    defaultOptions: [{ allowCommented: true }],
    messages: {
      body: '{{call}} resolves on a 404 or a 500 too, and this reads the error page as the data. Check `ok` or `status`.',
      dropped:
        '{{call}} resolves on a 404 or a 500 too, so a refused request looks like one that was done. Check `ok` or `status`.',
      check: 'Throw unless the response is `ok`.',
    },
  },
  create(context, file) {
    const { project } = file;
    return {
      CallExpression(visited) {
        const call = file.node(visited);
        const fault = ts.isCallExpression(call) && uncheckedResponseAt(project, call, context.options[0]);
        if (!fault) return;
        const { how, declaration } = fault;
        context.report({
          loc: file.locate(call, headOf(call)),
          messageId: how,
          data: { call: describeCall(call) },
          suggest: file.suggest(call, () => [
            ['check', file.allowsPlainErrors && declaration && checkResponse(project, declaration)],
          ]),
        });
      },
    };
  },
});
