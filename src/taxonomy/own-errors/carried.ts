import ts from 'typescript';
import type { Instance } from '../../compiler/instances.js';
import type { Project } from '../../compiler/project.js';
import { referencesTo, variableHolding } from '../../compiler/references.js';
import { asConstant, staticMember, staticValue, type Frame } from '../../compiler/static-values.js';
import { isGlobal } from '../../compiler/symbols.js';
import { callTaking } from '../../compiler/syntax/calls.js';
import { isAssignment, isMemberAccess, nameOf, outermost } from '../../compiler/syntax/nodes.js';
import { guesses } from '../guesses/index.js';
import { asStatus } from '../statuses.js';

/** A code that distinguishes the failures of one class. */
export interface ErrorCode {
  /** The member that holds the code. Absent for the code of a library's error. */
  key?: string;
  value: string | number;
  /** The name of the enum member or the constant that the value came from. */
  name?: string | undefined;
}

/** A code as messages and policies spell it. A numeric code goes by its name, if it has one. */
export function spellingOf({ value, name }: ErrorCode): string {
  return typeof value === 'number' ? (name ?? String(value)) : value;
}

/** The codes that the project's own classes give an error, the likeliest first. */
export function codesCarriedBy(instance: Instance): ErrorCode[] {
  const { keys } = instance;
  return [guesses.codeKey, guesses.reasonKey].flatMap((guess) =>
    keys
      .filter((key) => guess.matches(key))
      .flatMap((key) => {
        const { value, name } = asConstant(instance.member(key)) ?? {};
        // A `reason` often holds a sentence, not a code.
        const isCode = typeof value === 'number' || (typeof value === 'string' && /^[\w.:/-]+$/.test(value));
        return isCode ? { key, value, name } : [];
      }),
  );
}

/** The HTTP status that the project's own classes give an error. */
export function statusCarriedBy(instance: Instance): number | undefined {
  const { keys } = instance;
  return [guesses.statusKey, guesses.codeKey]
    .flatMap((guess) => keys.filter((key) => guess.matches(key)))
    .map((key) => asStatus(instance.member(key)))
    .find((status) => status !== undefined);
}

/** The status assigned to an error after construction: `Object.assign(error, { status })`, `error.status = 404`. */
export function statusPutOn(project: Project, made: ts.Expression, frame: Frame | undefined): number | undefined {
  const variable = variableHolding(project, made);
  const blockOf = (node: ts.Node): ts.Node | undefined => ts.findAncestor(node, ts.isStatement)?.parent;
  const uses = [made, ...(variable ? referencesTo(project, variable) : [])].map(outermost);
  const found = uses.flatMap((use) => {
    const { parent } = use;
    const taken = callTaking(use);
    const given =
      isMemberAccess(parent) &&
      guesses.statusKey.matches(nameOf(parent)) &&
      isAssignment(parent.parent) &&
      parent.parent.left === parent
        ? [staticValue(project, parent.parent.right, frame)]
        : [];
    const sources =
      taken?.index === 0 && isGlobal(project, taken.call.expression, 'Object.assign')
        ? (taken.call.arguments?.slice(1) ?? [])
        : [];
    for (const source of sources) {
      const object = staticValue(project, source, frame);
      const keys = object && 'literal' in object ? object.literal.properties.map(({ name }) => nameOf(name)) : [];
      given.push(
        ...keys.filter((key) => guesses.statusKey.matches(key)).map((key) => staticMember(project, object, key)),
      );
    }
    return given.map((known) => (blockOf(use) === blockOf(made) ? asStatus(known) : undefined));
  });
  return new Set(found).size === 1 ? found[0] : undefined;
}
