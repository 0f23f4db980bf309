import type { Project } from '../compiler/project.js';
import type { HiddenFailure } from '../faults/handlers/hidden-failures.js';
import { HANDLER_VERDICT } from '../faults/handlers/verdict.js';
import type { Handler } from '../flow/catching/handlers.js';
import { announceInsideTry } from '../rewrite/suggestions/try-blocks.js';
import { createRule } from './support/create-rule.js';
import { HANDLER_EXCUSES, schemaOf, type HandlerOptions } from './support/excuse-options.js';
import { RETHROW_MESSAGES, rethrowOffers } from './support/handler-offers.js';
import { headOfHandler, visitErrorFlow } from './support/visitors.js';
import { describeFailure, describeMistake, describeOutcome, describePlace } from './support/wording.js';

type MessageId =
  'hidden' | 'written' | 'refused' | 'lostWrite' | 'announced' | 'moveInside' | keyof typeof RETHROW_MESSAGES;

const MESSAGE_OF_HARM = {
  answer: 'hidden',
  written: 'written',
  refused: 'refused',
  'lost-write': 'lostWrite',
} as const;

/** What a handler answers, and what that is taken for. */
function describeAnswer(project: Project, handler: Handler, { thrown, harm }: HiddenFailure & { kind: 'hidden' }) {
  const status = harm.kind === 'answer' ? harm.status : undefined;
  const answer = thrown ? `\`${thrown.error.name}\`` : status;
  if (answer === undefined) return { outcome: describeOutcome(handler), mistake: describeMistake(project, handler) };
  const mistake = (status ?? 0) >= 500 ? 'nobody can tell what went wrong' : "an outage reads as the caller's mistake";
  return { outcome: `answers with ${answer}`, mistake };
}

export default createRule<HandlerOptions, MessageId>({
  name: 'no-hidden-failure',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow a handler that makes an outage look like an answer, or a failure like a success' },
    hasSuggestions: true,
    schema: schemaOf(HANDLER_EXCUSES),
    defaultOptions: [HANDLER_EXCUSES],
    messages: {
      ...RETHROW_MESSAGES,
      hidden:
        'If {{failure}}, this {{outcome}} and drops the error, so {{mistake}}. Rethrow what you do not expect, or log it.',
      written:
        'If {{failure}}, this drops the error, and {{place}} then changes data as if it had got an answer. Rethrow what you do not expect.',
      refused:
        'If {{failure}}, this {{outcome}} and drops the error, so {{place}} refuses the caller for an outage. Rethrow what you do not expect.',
      lostWrite:
        'If {{failure}}, the change is lost and this leaves no trace of it{{success}}. Rethrow the error, or log it.',
      announced:
        'If {{failure}}, line {{line}} still announces a success. Announce it only after one, or leave the function here.',
      moveInside: 'Announce the success only if there was one.',
    },
  },
  create(context, file) {
    const { project } = file;
    return visitErrorFlow(file, {
      onHandler(handler) {
        const fault = file.faultOf(handler, HANDLER_VERDICT, 'no-hidden-failure');
        if (!fault) return;
        const loc = file.locate(handler.node, headOfHandler(handler));
        const failure = describeFailure(fault.source);
        if (fault.kind === 'announced') {
          context.report({
            loc,
            messageId: 'announced',
            data: { failure, line: file.locate(fault.announcement).start.line },
            suggest: file.suggest(handler.node, () => [
              ['moveInside', announceInsideTry(project, handler, fault.announcement)],
            ]),
          });
          return;
        }
        const { harm } = fault;
        const at = 'at' in harm ? harm.at : undefined;
        const place = at && describePlace(at, handler.node);
        context.report({
          loc,
          messageId: MESSAGE_OF_HARM[harm.kind],
          data: {
            failure,
            place,
            ...describeAnswer(project, handler, fault),
            success: place ? `, and ${place} announces a success` : '',
          },
          suggest: file.suggest(handler.node, () => rethrowOffers(file, handler)),
        });
      },
    });
  },
});
