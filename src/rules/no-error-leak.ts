import type { TSESTree } from '@typescript-eslint/utils';
import type ts from 'typescript';
import { isFunctionNode } from '../compiler/syntax/nodes.js';
import { leaksInErrorHandler } from '../faults/handlers/leaks.js';
import { LEAK_VERDICT } from '../faults/handlers/verdict.js';
import { replaceLeak } from '../rewrite/suggestions/handlers.js';
import { createRule } from './support/create-rule.js';
import { visitErrorFlow } from './support/visitors.js';

export default createRule({
  name: 'no-error-leak',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow sending an unidentified error, or its message or stack, to an HTTP client' },
    hasSuggestions: true,
    schema: [],
    messages: {
      leak: 'This sends an unidentified error to the client, and it may hold queries, paths or secrets. Log it, and answer with a fixed text.',
      fixedText: 'Send a fixed text, and log the error if nothing else reads it.',
    },
  },
  create(context, file) {
    const { project } = file;
    const reported = new Set<ts.Node>();
    const report = (leaks: readonly ts.Node[]): void => {
      for (const leak of leaks.filter((node) => !reported.has(node))) {
        reported.add(leak);
        context.report({
          loc: file.locate(leak),
          messageId: 'leak',
          suggest: file.suggest(leak, () => [['fixedText', replaceLeak(project, leak)]]),
        });
      }
    };
    return {
      ...visitErrorFlow(file, {
        onHandler(handler) {
          if (handler.body?.getSourceFile() === handler.node.getSourceFile())
            report(file.faultOf(handler, LEAK_VERDICT, 'no-error-leak') ?? []);
        },
      }),
      ':function'(visited: TSESTree.FunctionLike) {
        const fn = file.node(visited);
        if (isFunctionNode(fn)) report(leaksInErrorHandler(project, fn));
      },
    };
  },
});
