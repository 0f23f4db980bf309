import type { TSESTree } from '@typescript-eslint/utils';
import ts from 'typescript';
import { fileAndLineOf } from '../compiler/files/paths.js';
import { isInvocation } from '../compiler/syntax/calls.js';
import { isFunctionLiteral, isFunctionNode } from '../compiler/syntax/nodes.js';
import { emitterWithoutListenerAt, isUnnamedEmitterWithoutListener } from '../faults/throws/emitters.js';
import { rejectionOfListener, type UncaughtOptions } from '../faults/throws/uncaught.js';
import { UNCAUGHT_VERDICT, VOID_VERDICT } from '../faults/throws/verdict.js';
import { listenForErrors, logRejection } from '../rewrite/suggestions/uncaught.js';
import { createRule } from './support/create-rule.js';
import { headOfThrow, visitErrorFlow } from './support/visitors.js';
import { describeCall, describeFailure } from './support/wording.js';

export default createRule<[UncaughtOptions], 'rejection' | 'listener' | 'thrown' | 'emitter' | 'logIt'>({
  name: 'no-uncaught-error',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow a failure that nothing can catch' },
    hasSuggestions: true,
    schema: [
      {
        type: 'object',
        additionalProperties: false,
        properties: {
          allowLoggedByHost: {
            type: 'boolean',
            description:
              'Whether a `void` promise may reject where that is only logged: in a browser, in an extension, or under an `unhandledRejection` listener.',
          },
        },
      },
    ],
    defaultOptions: [{ allowLoggedByHost: true }],
    messages: {
      rejection:
        'If {{failure}}, this promise rejects with nothing to catch it, which by default ends a Node process. Add a `.catch`.',
      listener:
        'If {{failure}}, this listener rejects with nothing to catch it, which by default ends a Node process. Catch the error in the listener.',
      thrown:
        'This is thrown in {{host}}, where nothing catches it, so it ends a Node process. Deal with it here, or pass it to a callback or a `reject`.',
      emitter: '`{{name}}` has no `error` listener, so its first error ends the process. Add one.',
      logIt: 'Log the error.',
    },
  },
  create(context, file) {
    const { project } = file;
    const visitDeclaration = (visited: TSESTree.Node): void => {
      const node = file.node(visited);
      const declaration = isFunctionLiteral(node) ? node.parameters[0] : node;
      const name = declaration && emitterWithoutListenerAt(project, declaration);
      if (!name) return;
      context.report({
        loc: file.locate(name),
        messageId: 'emitter',
        data: { name: name.getText() },
        suggest: file.suggest(name, () => [['logIt', listenForErrors(project, name.parent as ts.NamedDeclaration)]]),
      });
    };
    return {
      ...visitErrorFlow(file, {
        onThrow(site) {
          const host = file.faultOf(site, UNCAUGHT_VERDICT, 'no-uncaught-error');
          if (host)
            context.report({ loc: file.locate(site.node, headOfThrow(site)), messageId: 'thrown', data: { host } });
        },
      }),
      UnaryExpression(visited) {
        const node = file.node(visited);
        const source = ts.isVoidExpression(node) && file.faultOf(node, VOID_VERDICT, 'no-uncaught-error');
        if (!source) return;
        const { origin, kind } = source;
        context.report({
          loc: file.locate(node, { start: node.getStart(), end: node.getStart() + 'void'.length }),
          messageId: 'rejection',
          data: {
            failure: `${kind === 'own-throw' ? 'the code' : describeCall(origin)} in ${fileAndLineOf(origin)} ${kind === 'own-throw' ? 'throws' : 'fails'}`,
          },
          suggest: file.suggest(node, () => [['logIt', logRejection(project, node)]]),
        });
      },
      VariableDeclarator: visitDeclaration,
      PropertyDefinition: visitDeclaration,
      'CallExpression > :function'(visited: TSESTree.FunctionLike) {
        visitDeclaration(visited);
        const fn = file.node(visited);
        const source = isFunctionNode(fn) && rejectionOfListener(project, fn, context.options[0]);
        if (!source || file.leavesTo('@typescript-eslint/no-misused-promises')) return;
        context.report({
          loc: file.locate(fn, { start: fn.getStart(), end: fn.getStart() + 'async'.length }),
          messageId: 'listener',
          data: { failure: describeFailure(source) },
        });
      },
      'MemberExpression > :matches(CallExpression, NewExpression).object'(visited: TSESTree.Node) {
        const call = file.node(visited);
        if (isInvocation(call) && isUnnamedEmitterWithoutListener(project, call))
          context.report({
            loc: file.locate(call.expression),
            messageId: 'emitter',
            data: { name: `${call.expression.getText()}(...)` },
          });
      },
    };
  },
});
