import { AST_NODE_TYPES, type TSESTree } from '@typescript-eslint/utils';
import ts from 'typescript';
import { fileAndLineOf } from '../compiler/files/paths.js';
import { isInvocation, type Invocation } from '../compiler/syntax/calls.js';
import { nameOf, withAwait } from '../compiler/syntax/nodes.js';
import type { LossReason } from '../faults/results/checks.js';
import { misusesAt, type Misuse } from '../faults/results/misuses/misuses.js';
import { RESULT_VERDICT } from '../faults/results/verdict.js';
import { sideOfFlag } from '../results/shapes.js';
import { branchOnDropped, callMethod, discardDropped, propagateDropped } from '../rewrite/suggestions/results.js';
import { createRule } from './support/create-rule.js';
import { headOf } from './support/visitors.js';
import {
  isReportedAsFloating,
  isReportedAsAlwaysTrue,
  isReportedAsTemplateValue,
  isReportedAsEmptyBlock,
} from './support/left-to-others.js';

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

const MISUSE_MESSAGES = {
  sent: 'The whole Result of {{source}} goes into this response, so a failure is sent with the status of a success. Check it, and send its value.',
  answered:
    '{{host}} takes whatever a route returns for a success, so a failure of {{source}} is answered with 200. Check it, and return its value.',
  noResponse:
    '{{host}} needs a `Response` from a route, and this returns the Result of {{source}}. Check it, and answer each side.',
  completed:
    '{{host}} takes whatever a job returns for a success, so a failure of {{source}} completes the job, with no retry. Check it, and throw.',
  committed:
    'A transaction commits whatever is returned from it, so this failure keeps the write in {{place}}. Throw to roll back, or check before you write.',
  stringified: 'This turns the whole Result of {{source}} into text, failure or not. Check it, and use its value.',
  uncalled: '`{{name}}` is a method, and is not called, so this is the same for a success and a failure. Call it.',
  emptyBranch:
    'The Result is tested, and nothing is done about its failure. Deal with it, or say in a comment why it may be ignored.',
  errorAsValue: 'This puts an error into a success, so no check for a failure will find it. Return it as a failure.',
};

const MESSAGE_OF_MISUSE: Record<Misuse['kind'], keyof typeof MISUSE_MESSAGES> = {
  body: 'sent',
  response: 'answered',
  'no-response': 'noResponse',
  job: 'completed',
  committed: 'committed',
  json: 'stringified',
  text: 'stringified',
  uncalled: 'uncalled',
  empty: 'emptyBranch',
  'error-as-value': 'errorAsValue',
};

type MessageId =
  'unchecked' | 'mustUse' | 'settled' | 'propagate' | 'branch' | 'discard' | 'callIt' | keyof typeof MISUSE_MESSAGES;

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
      ...MISUSE_MESSAGES,
      callIt: 'Call `{{name}}`.',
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
    // One Result may go into several responses, or be both misused and lost. The code around it is visited first.
    const reported = new Set<ts.Node>();
    const reportLoss = (call: Invocation): void => {
      const fault = !reported.has(call) && file.faultOf(call, RESULT_VERDICT, 'must-use-result');
      if (!fault) return;
      const { node, reason } = fault;
      if (isReportedAsFloating(file, call) || (reason === 'tested' && isReportedAsAlwaysTrue(file, withAwait(call))))
        return;
      const name = nameOf(call.arguments?.some((argument) => argument === node) ? node : call.expression);
      const isDropped = ['dropped', 'voided', 'list', 'tagged'].includes(reason);
      context.report({
        loc: file.locate(node, headOf(node)),
        messageId: reason === 'tagged' ? 'mustUse' : reason === 'settled' ? reason : 'unchecked',
        data: {
          source: name === undefined ? 'this call' : `\`${name}\``,
          problem: reason === 'tagged' || reason === 'settled' ? '' : PROBLEMS[reason],
        },
        suggest: file.suggest(call, () => {
          if (!isDropped || !ts.isCallExpression(call)) return [];
          const discard = allowVoid ? discardDropped(project, call) : undefined;
          return [
            ['propagate', propagateDropped(project, call)],
            ['branch', branchOnDropped(project, call)],
            ['discard', discard?.edit, { means: discard?.means ?? '' }],
          ];
        }),
      });
    };
    const reportMisuse = ({ kind, node, host = '', write }: Misuse): void => {
      if (reported.has(node)) return;
      reported.add(node);
      if (
        (kind === 'uncalled' && isReportedAsAlwaysTrue(file, node.parent)) ||
        (kind === 'text' && isReportedAsTemplateValue(file, node)) ||
        (kind === 'empty' && isReportedAsEmptyBlock(file, node))
      )
        return;
      const name = nameOf(isInvocation(node) ? node.expression : node);
      context.report({
        loc: file.locate(node, kind === 'empty' ? undefined : headOf(node)),
        messageId: MESSAGE_OF_MISUSE[kind],
        data: {
          source: name === undefined ? 'this call' : `\`${name}\``,
          name,
          host,
          place: write && fileAndLineOf(write),
        },
        suggest: file.suggest(node, () =>
          kind === 'uncalled' ? [['callIt', callMethod(project, node), { name: name ?? '' }]] : [],
        ),
      });
    };
    const visit = (visited: TSESTree.Node): void => {
      const node = file.node(visited);
      if (isInvocation(node)) reportLoss(node);
      misusesAt(project, node).forEach(reportMisuse);
    };
    return {
      CallExpression: visit,
      NewExpression: visit,
      AssignmentExpression: visit,
      MemberExpression: (visited) => {
        if (visited.property.type === AST_NODE_TYPES.Identifier && sideOfFlag(visited.property.name)) visit(visited);
      },
      IfStatement: visit,
      TemplateLiteral: visit,
      MethodDefinition: visit,
    };
  },
});
