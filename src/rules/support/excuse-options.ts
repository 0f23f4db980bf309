import type { JSONSchema } from '@typescript-eslint/utils';
import type { Excuses } from '../../faults/handlers/excuses.js';

const DESCRIPTIONS: Record<keyof Excuses, string> = {
  allowAdaptersAndBoundaries: 'Whether an adapter, or a boundary that reports what it caught, is excused.',
  allowCommented: 'Whether a comment that gives a reason, in the handler or just above its statement, excuses it.',
  allowProbesAndReleases: 'Whether it is excused where nothing can fail but a probe or a release.',
  allowReported:
    'Whether it is excused for recording the error and going on to the next item, for showing it to a person, where a callee has reported it, or once its work is called off.',
  allowLogged: 'Whether it is excused for recording the whole error before it throws another.',
  allowMessageOnly: "Whether it is enough for the new error to keep the caught one's message.",
  allowIdentified:
    "Whether any new error may stand for one that is identified, by a test or as bad input, and an expected error for any failure but a service's.",
};

/** The excuses that every rule on handlers takes, as `recommended` has them. */
export const HANDLER_EXCUSES = {
  allowAdaptersAndBoundaries: true,
  allowCommented: true,
  allowProbesAndReleases: true,
  allowReported: true,
};

export type HandlerOptions = [typeof HANDLER_EXCUSES];

/** The schema for some of the excuses. */
export function schemaOf(excuses: Partial<Excuses>): JSONSchema.JSONSchema4[] {
  const properties = Object.entries(DESCRIPTIONS)
    .filter(([name]) => name in excuses)
    .map(([name, description]) => [name, { type: 'boolean', description }] as const);
  return [{ type: 'object', additionalProperties: false, properties: Object.fromEntries(properties) }];
}

/** The schema of a rule whose only excuse is a comment. */
export function commentSchema(description: string): JSONSchema.JSONSchema4[] {
  return [
    { type: 'object', additionalProperties: false, properties: { allowCommented: { type: 'boolean', description } } },
  ];
}
