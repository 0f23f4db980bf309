import { fileAndLineOf } from '../../compiler/files/paths.js';
import type { Instance } from '../../compiler/instances.js';
import type { Project } from '../../compiler/project.js';
import { declaredName } from '../../compiler/symbols.js';
import { isExpected } from '../../policy/policy.js';
import type { Classification } from '../classification.js';
import { guesses } from '../guesses/index.js';
import { kindOfName, wordsOf } from '../names.js';
import { kindOfMeaning, kindOfStatus, meaningOfCode } from '../statuses.js';
import { spellingOf, statusCarriedBy, type ErrorCode } from './carried.js';
import { mappingsOfClass, mappingsOfCode, type Mapping } from './mappings.js';

/** The status that servers fall back on for an unknown error. */
const FALLBACK_STATUS = 500;
/** 4xx statuses that may also mean an outage. */
const AMBIGUOUS_STATUSES = new Set([408, 424, 499]);

function byClassName({ layers }: Instance): Classification | undefined {
  for (const [index, { symbol }] of layers.entries()) {
    const name = declaredName(symbol);
    const kind = kindOfName(name);
    if (kind) return { kind, origin: 'name', reason: index === 0 ? 'by its name' : `by the name of \`${name}\`` };
  }
  return undefined;
}

function byCodeWords(codes: readonly ErrorCode[]): Classification | undefined {
  for (const code of codes) {
    const spellings = [code.value, code.name].filter((text) => typeof text === 'string');
    const kind = spellings.map((text) => kindOfName(text) ?? kindOfMeaning(meaningOfCode(text))).find(Boolean);
    if (kind) return { kind, origin: 'code', reason: `by its code, ${spellingOf(code)}`, code: spellingOf(code) };
  }
  return undefined;
}

/** Classifies by class name and code. `NOT_FOUND` is an outcome in an `AppError`, but not in a `ConfigError`. */
function byWords(instance: Instance, codes: readonly ErrorCode[]): Classification | undefined {
  const ofClass = byClassName(instance);
  const ofCode = byCodeWords(codes);
  if (!ofCode || ofCode.kind === ofClass?.kind) return ofClass;
  if (!isExpected(ofCode.kind)) return ofCode;
  const subject = instance.layers
    .slice(0, 1)
    .map(({ symbol }) => guesses.generalClass.removeFrom(wordsOf(declaredName(symbol))));
  return (ofClass && !isExpected(ofClass.kind)) || guesses.programPart.matches(subject.join()) ? ofClass : ofCode;
}

/** The first of some mappings, if they agree on whether the error is expected. */
function agreed(mappings: readonly Mapping[]): Mapping | undefined {
  const sorted = mappings.toSorted((a, b) => fileAndLineOf(a.node, '').localeCompare(fileAndLineOf(b.node, ''), 'en'));
  return new Set(mappings.map(({ status }) => status < FALLBACK_STATUS)).size === 1 ? sorted[0] : undefined;
}

type Status = Omit<Classification, 'kind'> & { status: number };

function statusAnswered(project: Project, { layers }: Instance, codes: readonly ErrorCode[]): Status | undefined {
  const answer = (subject: string, { status, node }: Mapping): Status => ({
    status,
    origin: 'handler',
    reason: `by the status ${status} that ${fileAndLineOf(node)} gives ${subject}`,
  });
  for (const code of codes) {
    const mapping = code.key !== undefined && layers[0] && agreed(mappingsOfCode(project, layers[0].symbol, code));
    if (mapping) return { ...answer(spellingOf(code), mapping), code: spellingOf(code) };
  }
  for (const [index, { symbol, declaration }] of layers.entries()) {
    const mappings = declaration ? mappingsOfClass(project, declaration) : [];
    const mapping = agreed(mappings);
    if (mappings.length > 0) return mapping && answer(index === 0 ? 'it' : `\`${declaredName(symbol)}\``, mapping);
  }
  return undefined;
}

/**
 * An error's kind, inferred from the status that the project gives it, or else from its name and codes.
 * @param statusPut A status that is assigned to the error after construction.
 */
export function inferredClassification(
  project: Project,
  instance: Instance,
  codes: readonly ErrorCode[],
  statusPut: number | undefined,
): Classification | undefined {
  const status = statusPut ?? statusCarriedBy(instance);
  const carried: Status | undefined =
    status === undefined ? undefined : { status, origin: 'status', reason: `by its status, ${status}` };
  const answered = statusAnswered(project, instance, codes);
  // A handler's status overrides the error's own if that is absent or 500, or if the handler's is above 500.
  const isOverruled = answered && (!carried || carried.status === FALLBACK_STATUS || answered.status > FALLBACK_STATUS);
  const chosen = isOverruled ? answered : carried;
  const worded = byWords(instance, codes);
  const kind = chosen && kindOfStatus(chosen.status);
  if (!chosen || !kind) return worded;
  // A 500 says only that the error is not expected.
  const isRefined = kind === 'bug' || AMBIGUOUS_STATUSES.has(chosen.status);
  if (isRefined && worded && !isExpected(worded.kind)) return worded;
  const { origin, reason, code } = chosen;
  return { kind, origin, reason, status: chosen.status, ...(code !== undefined && { code }) };
}
