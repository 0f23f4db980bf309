import type { Project } from '../compiler/project.js';
import {
  ABSENT,
  asConstant,
  staticMember,
  staticValue,
  type Operand,
  type StaticValue,
} from '../compiler/static-values.js';
import type { ErrorKind } from '../policy/policy.js';
import type { Classification } from './classification.js';
import { KIND_OF_CODE, type Framework, type KindSource, type StatusSource } from './frameworks/framework.js';

const MALFORMED_REQUEST = new Set([400, 411, 413, 414, 415, 422, 431]);
const STATUSES = new Set(Object.values(KIND_OF_CODE));

export function kindOfStatus(status: number): ErrorKind | undefined {
  if (status >= 500) return status <= 501 ? 'bug' : 'infrastructure';
  if (status < 400) return undefined;
  return MALFORMED_REQUEST.has(status) ? 'validation' : 'outcome';
}

/** A static value as an HTTP error status, if it is one. */
export function asStatus(known: StaticValue | undefined): number | undefined {
  const value = asConstant(known)?.value;
  return typeof value === 'number' && STATUSES.has(value) ? value : undefined;
}

/** The kind or the status that a well-known code stands for. */
export function meaningOfCode(code: string): ErrorKind | number | undefined {
  return Object.hasOwn(KIND_OF_CODE, code) ? KIND_OF_CODE[code] : undefined;
}

export function kindOfMeaning(meaning: ErrorKind | number | undefined): ErrorKind | undefined {
  return typeof meaning === 'number' ? kindOfStatus(meaning) : meaning;
}

function readStatus(project: Project, source: StatusSource, given: readonly Operand[]): string | number | undefined {
  let isUnknown = false;
  for (const [index, ...keys] of source.at) {
    const operand = given[index];
    let known = operand ? staticValue(project, operand.node, operand.frame) : ABSENT;
    for (const key of keys) known = staticMember(project, known, key);
    // Options that cannot be evaluated statically may hold any status.
    isUnknown ||= known === undefined;
    const value = asConstant(known)?.value;
    if (value !== undefined) return typeof value === 'boolean' ? undefined : value;
  }
  return isUnknown ? undefined : source.otherwise;
}

/** The status or the code of a library's error that is built from these arguments. */
export function builtInStatus(
  project: Project,
  source: KindSource | undefined,
  given: readonly Operand[] | undefined,
): string | number | undefined {
  if (typeof source === 'object') return given && readStatus(project, source, given);
  return typeof source === 'number' ? source : undefined;
}

/** Classifies a library's error from its table entry and its arguments. */
export function builtInClassification(
  project: Project,
  framework: Framework,
  source: KindSource,
  given: readonly Operand[] | undefined,
): Classification | undefined {
  if (typeof source === 'string') return { kind: source, origin: 'built-in', reason: `known from ${framework.name}` };
  const stated = builtInStatus(project, source, given);
  const meaning = typeof stated === 'string' ? meaningOfCode(stated) : stated;
  const kind = kindOfMeaning(meaning);
  const reason = `by its ${typeof stated === 'number' ? 'status' : 'code'}, ${String(stated)}`;
  return kind && { kind, origin: 'built-in', reason, ...(typeof meaning === 'number' && { status: meaning }) };
}
