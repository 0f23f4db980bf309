import type { TSESTree } from '@typescript-eslint/utils';
import ts from 'typescript';
import { unsafeAccessAt } from '../faults/results/unsafe-access.js';
import { guardAccess } from '../rewrite/suggestions/results.js';
import { createRule } from './support/create-rule.js';
import { headOf } from './support/visitors.js';

const PROBLEMS = {
  unwrap: 'throws if the Result is a failure',
  read: 'reads a value that a failure does not have',
  'non-null': 'uses `!` in place of a check',
  cast: 'uses a cast in place of a check',
};

export default createRule({
  name: 'no-unsafe-result-access',
  meta: {
    type: 'problem',
    docs: { description: "Disallow taking a Result's value with no check before it" },
    hasSuggestions: true,
    schema: [],
    messages: {
      unsafe: 'This {{problem}}, and nothing has shown it to be a success. Check it first, or give a fallback.',
      check: 'Check it first, and leave on a failure.',
    },
  },
  create(context, file) {
    const { project } = file;
    const visit = (visited: TSESTree.Node): void => {
      const node = file.node(visited);
      const access = unsafeAccessAt(project, node);
      if (!access) return;
      context.report({
        loc: file.locate(node, headOf(ts.isAssertionExpression(node) ? node.type : node)),
        messageId: 'unsafe',
        data: { problem: PROBLEMS[access.how] },
        suggest: file.suggest(node, () => [['check', guardAccess(project, access.subject)]]),
      });
    };
    return { MemberExpression: visit, CallExpression: visit, TSAsExpression: visit, TSTypeAssertion: visit };
  },
});
