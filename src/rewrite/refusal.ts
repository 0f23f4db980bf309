import type ts from 'typescript';
import { fileAndLineOf } from '../compiler/files/paths.js';
import type { Project } from '../compiler/project.js';
import { REASONS, type Obstacle } from './reasons.js';

type Entries = {
  [Group in Obstacle]: {
    [Id in keyof (typeof REASONS)[Group]]: [Id, (typeof REASONS)[Group][Id]];
  }[keyof (typeof REASONS)[Group]];
}[Obstacle];
export type ReasonId = Entries[0];
type KeysIn<Text> = Text extends `${string}{${infer Key}}${infer Rest}` ? Key | KeysIn<Rest> : never;
type WordingOf<Id extends ReasonId> = Extract<Entries, [Id, unknown]>[1];
type KeysOf<Id extends ReasonId> = KeysIn<WordingOf<Id>['text']> | (KeysIn<WordingOf<Id>['wayOut']> & 'remedy');

/** Why a rewrite is not made: an id of the table in `reasons.ts`, and the data that its wording needs. */
export type Reason = { [Id in ReasonId]: { id: Id } & Record<KeysOf<Id>, string> }[ReasonId] & {
  /** The place that blocks the rewrite, where the wording names none. */
  at?: string;
};

/** The ids whose wording needs no data. */
type PlainReasonId = { [Id in ReasonId]: [KeysOf<Id>] extends [never] ? Id : never }[ReasonId];

/**
 * Gives up on a rewrite midway.
 * @errorKind signal
 */
export class Refusal extends Error {
  /** @param culprit What to exclude from the next attempt: a function, a call, a `try` or a throw. */
  constructor(
    readonly reason: Reason,
    readonly culprit?: ts.Node,
  ) {
    super(reason.id);
  }
}

export function refuse(reason: Reason | PlainReasonId, culprit?: ts.Node): never {
  throw new Refusal(typeof reason === 'string' ? ({ id: reason } as Reason) : reason, culprit);
}

/** Gives up on a small suggestion. Users never see why a suggestion is missing, so these refusals share an id. */
export function decline(why: string): never {
  refuse({ id: 'suggestion-declined', why });
}

/** Runs `write`, and returns a refusal as a value. */
export function attempt<Value>(write: () => Value): Value | Refusal {
  try {
    return write();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** Runs `write`, and returns undefined if it refuses. */
export function unlessRefused<Value>(write: () => Value): Value | undefined {
  const written = attempt(write);
  return written instanceof Refusal ? undefined : written;
}

/** Runs `write`, and attributes a refusal that has no culprit yet to `culprit`. */
export function blaming<Value>(culprit: ts.Node, write: () => Value): Value {
  const written = attempt(write);
  return written instanceof Refusal ? refuse(written.reason, written.culprit ?? culprit) : written;
}

/** "src/audit.ts:12" */
export function whereIs({ root }: Project, node: ts.Node): string {
  return fileAndLineOf(node, root);
}

/** A reason that names the place which blocks a rewrite, if it does not name one already. */
export function withPlace(project: Project, reason: Reason, node: ts.Node): Reason {
  return 'place' in reason || reason.at !== undefined ? reason : { ...reason, at: whereIs(project, node) };
}

/** A reason in words, as the commands print it. */
export interface Explanation {
  refusal: ReasonId;
  reason: string;
  obstacle: Obstacle;
  wayOut: string;
}

const WORDINGS = new Map(
  Object.entries(REASONS).flatMap(([obstacle, reasons]) =>
    Object.entries<Entries[1]>(reasons).map(([id, wording]) => [id, { ...wording, obstacle: obstacle as Obstacle }]),
  ),
);

export function explanationOf(reason: Reason): Explanation {
  const { obstacle, text, wayOut } = WORDINGS.get(reason.id) as Entries[1] & { obstacle: Obstacle };
  const valueOf = (_match: string, key: string): string => String((reason as Record<string, unknown>)[key]);
  const sentence = text.replace(/\{(\w+)\}/g, valueOf) + (reason.at ? ` (${reason.at})` : '');
  return { refusal: reason.id, reason: sentence, obstacle, wayOut: wayOut.replace(/\{(remedy)\}/, valueOf) };
}
