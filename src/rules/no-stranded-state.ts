import type { TSESTree } from '@typescript-eslint/utils';
import ts from 'typescript';
import { fileAndLineOf } from '../compiler/files/paths.js';
import { isFunctionNode } from '../compiler/syntax/nodes.js';
import { skippedResetsIn } from '../faults/throws/stranded-state.js';
import { resetInFinally } from '../rewrite/suggestions/try-blocks.js';
import { createRule } from './support/create-rule.js';

function describeStep(node: ts.Node): string {
  if (ts.isAwaitExpression(node)) return '`await`';
  if (ts.isYieldExpression(node)) return '`yield*`';
  return ts.isThrowStatement(node) || ts.isReturnStatement(node) ? 'check' : 'call';
}

export default createRule({
  name: 'no-stranded-state',
  meta: {
    type: 'problem',
    docs: { description: 'Require a flag, counter, lock or handle to be reset on the paths that fail too' },
    hasSuggestions: true,
    schema: [],
    messages: {
      stranded: 'If the {{what}} in {{place}} fails, `{{name}}` is never {{undone}}. Do that in a `finally`.',
      useFinally: 'Move the reset into a `finally`.',
    },
  },
  create(context, file) {
    const { project } = file;
    return {
      ':function'(visited: TSESTree.FunctionLike) {
        const fn = file.node(visited);
        for (const skipped of isFunctionNode(fn) ? skippedResetsIn(project, fn) : []) {
          const { set, change, skippedBy } = skipped;
          context.report({
            loc: file.locate(ts.isVariableDeclaration(set) ? set.name : set),
            messageId: 'stranded',
            data: {
              what: describeStep(skippedBy),
              place: fileAndLineOf(skippedBy),
              name: change.name,
              undone: change.key.startsWith('handle') ? 'released' : 'reset',
            },
            suggest: file.suggest(set, () => [['useFinally', resetInFinally(project, skipped)]]),
          });
        }
      },
    };
  },
});
