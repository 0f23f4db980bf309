import { fileAndLineOf } from '../compiler/files/paths.js';
import { HANDLER_VERDICT } from '../faults/handlers/verdict.js';
import type { WrongStatus } from '../faults/handlers/wrong-statuses.js';
import { createRule } from './support/create-rule.js';
import { commentSchema } from './support/excuse-options.js';
import { headOf, visitErrorFlow } from './support/visitors.js';
import { describeCall, describeFailure } from './support/wording.js';

function dataOf(fault: WrongStatus): Record<string, string | number> {
  const { status } = fault.answer;
  if (fault.kind === 'outage') return { status, failure: describeFailure(fault.source) };
  if (fault.kind === 'input') return { status, parser: describeCall(fault.parser) };
  return { status, own: fault.status, place: fileAndLineOf(fault.thrown.source) };
}

export default createRule<[{ allowCommented: boolean }], WrongStatus['kind']>({
  name: 'no-wrong-status',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow answering a failure with the HTTP status of another kind' },
    schema: commentSchema('Whether a comment that gives a reason excuses a 4xx for an unidentified error.'),
    defaultOptions: [{ allowCommented: true }],
    messages: {
      outage:
        'If {{failure}}, this answers with {{status}}, so clients take an outage for their own mistake and monitoring sees no error. Keep {{status}} for the errors that you expect, and rethrow the rest.',
      refusal:
        'The {{own}} that {{place}} throws is caught here, and the client gets {{status}} in its place. Rethrow that error before you answer the rest.',
      input:
        "If {{parser}} rejects the request, this answers with {{status}}, so the client's mistake reads as an outage. Answer the parser's error with 400, or validate before the `try`.",
    },
  },
  create(context, file) {
    return visitErrorFlow(file, {
      onHandler(handler) {
        const fault = file.faultOf(handler, HANDLER_VERDICT, 'no-wrong-status');
        if (!fault) return;
        const { node } = fault.answer;
        context.report({ loc: file.locate(node, headOf(node)), messageId: fault.kind, data: dataOf(fault) });
      },
    });
  },
});
