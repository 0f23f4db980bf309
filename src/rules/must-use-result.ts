import ts from 'typescript';
import { nameOf } from '../compiler/syntax/nodes.js';
import type { LossReason } from '../faults/results/checks.js';
import { RESULT_VERDICT } from '../faults/results/verdict.js';
import { branchOnDropped, discardDropped, propagateDropped } from '../rewrite/suggestions/results.js';
import { createRule } from './support/create-rule.js';
import { headOf } from './support/visitors.js';

const PROBLEMS: Record<Exclude<LossReason, 'settled'>, string> = {
  dropped: 'is dropped',
  voided: 'is discarded with `void`',
  ignored: 'is passed over with no look at its failure',
  tested: 'is tested for truth, and a Result is truthy even when it is a failure',
  'value-only': 'has its value taken and its failure left behind',
  'never-read': 'is stored and never checked',
  overwritten: 'can be overwritten before it is checked',
  'some-path': 'is not checked on every path',
  list: 'is lost in a list that nobody looks into',
  callback: 'is returned to a caller that drops it',
  nested: 'ends up inside another Result, and only the outer one is checked',
  lazy: 'is lazy and is dropped, so it never runs',
};

type MessageId = 'unchecked' | 'mustUse' | 'settled' | 'propagate' | 'branch' | 'discard';

export default createRule<[{ allowVoid: boolean; allowReported: boolean }], MessageId>({
  name: 'must-use-result',
  meta: {
    type: 'problem',
    docs: { description: 'Require the failure of every Result to be looked at, returned or handed on' },
    hasSuggestions: true,
    schema: [
      {
        type: 'object',
        additionalProperties: false,
        properties: {
          allowVoid: { type: 'boolean', description: 'Whether `void` may discard a Result on purpose.' },
          allowReported: {
            type: 'boolean',
            description:
              'Whether a failure may be passed over where it shows all the same: in a log, in a test, or as a missing value.',
          },
        },
      },
    ],
    defaultOptions: [{ allowVoid: true, allowReported: true }],
    messages: {
      unchecked: 'The Result of {{source}} {{problem}}. Check it for a failure, or return it.',
      settled:
        '`allSettled` never rejects, and nothing here reads the reasons that it gives, so a failure leaves no trace. Look at them, or use `Promise.all`.',
      mustUse: 'The answer of {{source}} is dropped, and its author tagged it `@mustUse`. Look at it, or return it.',
      propagate: 'Return the failure to the caller.',
      branch: 'Add a branch for the failure.',
      discard: 'Discard it on purpose, with `{{means}}`.',
    },
  },
  create(context, file) {
    const { project } = file;
    const [{ allowVoid }] = context.options;
    return {
      CallExpression(visited) {
        const call = file.node(visited);
        if (!ts.isCallExpression(call)) return;
        const fault = file.faultOf(call, RESULT_VERDICT, 'must-use-result');
        if (!fault) return;
        const { node, reason } = fault;
        const name = nameOf(call.arguments.some((argument) => argument === node) ? node : call.expression);
        const isDropped = ['dropped', 'voided', 'list', 'tagged'].includes(reason);
        context.report({
          loc: file.locate(node, headOf(node)),
          messageId: reason === 'tagged' ? 'mustUse' : reason === 'settled' ? reason : 'unchecked',
          data: {
            source: name === undefined ? 'this call' : `\`${name}\``,
            problem: reason === 'tagged' || reason === 'settled' ? '' : PROBLEMS[reason],
          },
          suggest: file.suggest(call, () => {
            if (!isDropped) return [];
            const discard = allowVoid ? discardDropped(project, call) : undefined;
            return [
              ['propagate', propagateDropped(project, call)],
              ['branch', branchOnDropped(project, call)],
              ['discard', discard?.edit, { means: discard?.means ?? '' }],
            ];
          }),
        });
      },
    };
  },
});
