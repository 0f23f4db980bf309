import ts from 'typescript';
import type { Project } from '../compiler/project.js';
import { constantValue } from '../compiler/symbols.js';
import { propertyValue } from '../compiler/syntax/nodes.js';
import { writtenValue } from '../compiler/syntax/operators.js';
import { literalValue, typeOf } from '../compiler/types.js';
import type { ErrorKind } from '../policy/policy.js';
import type { Classification } from './classification.js';
import { KIND_OF_CODE, type Framework, type KindSource, type StatusSource } from './frameworks/framework.js';

const MALFORMED_REQUEST = new Set([400, 411, 413, 414, 415, 422, 431]);

function kindOfStatus(status: number): ErrorKind | undefined {
  if (status >= 500) return status <= 501 ? 'bug' : 'infrastructure';
  if (status < 400) return undefined;
  return MALFORMED_REQUEST.has(status) ? 'validation' : 'outcome';
}

function readStatus(
  project: Project,
  source: StatusSource,
  given: readonly ts.Expression[],
): string | number | undefined {
  let isGiven = false;
  for (const [index, ...keys] of source.at) {
    let node = given[index];
    for (const key of keys) {
      const holder = node && constantValue(project, node);
      node = propertyValue(holder, key);
      // Options that are not written out may hold any status.
      isGiven ||= holder !== undefined && !ts.isObjectLiteralExpression(holder) && !ts.isStringLiteralLike(holder);
    }
    if (!node) continue;
    const value = writtenValue(node) ?? literalValue(project, typeOf(project, node));
    return typeof value === 'boolean' ? undefined : value;
  }
  return isGiven ? undefined : source.otherwise;
}

/** The classification of a table entry on an error that is built from these arguments. */
export function builtInClassification(
  project: Project,
  framework: Framework,
  source: KindSource,
  given: readonly ts.Expression[] | undefined,
): Classification | undefined {
  const classification = (kind: ErrorKind | undefined, reason: string): Classification | undefined =>
    kind && { kind, origin: 'built-in', reason };
  if (typeof source === 'string') return classification(source, `known from ${framework.name}`);
  const status = typeof source === 'number' ? source : given && readStatus(project, source, given);
  if (typeof status === 'number') return classification(kindOfStatus(status), `by its status, ${status}`);
  const meaning = status !== undefined && Object.hasOwn(KIND_OF_CODE, status) ? KIND_OF_CODE[status] : undefined;
  return classification(typeof meaning === 'number' ? kindOfStatus(meaning) : meaning, `by its code, ${status}`);
}
