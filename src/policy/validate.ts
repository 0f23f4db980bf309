import { closest } from 'fastest-levenshtein';
import { inspect } from 'node:util';
import { AUTOFIX_LEVELS, ERROR_KINDS, PRESET_NAMES, RESULT_LIBRARY_NAMES, type Policy } from './policy.js';

/**
 * The plugin is set up wrongly, and nothing can be linted until that is mended.
 * @errorKind infrastructure
 */
export class SetupError extends Error {
  override name = 'SetupError';
}

type Check = (value: unknown, path: string) => void;

function fail(path: string, problem: string): never {
  throw new SetupError(`error-policy: ${path} ${problem}`);
}

function show(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'string') return JSON.stringify(value);
  if (value instanceof RegExp || typeof value !== 'object' || value === null) return inspect(value);
  return Array.isArray(value) ? 'an array' : 'an object';
}

/** The choice that was probably meant: one that the word abbreviates, or else the closest in spelling. */
export function nearestChoice(given: string, choices: readonly string[]): string {
  const word = given.toLowerCase();
  const lowered = choices.map((choice) => choice.toLowerCase());
  const nearest = lowered.find((choice) => word.length > 2 && choice.startsWith(word)) ?? closest(word, lowered);
  return choices[lowered.indexOf(nearest)] ?? nearest;
}

function suggestChoice(given: string, choices: readonly string[]): string {
  return `Did you mean "${nearestChoice(given, choices)}"? The choices are: ${choices.join(', ')}.`;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof RegExp);
}

const text: Check = (value, path) => {
  if (typeof value !== 'string' || value === '') fail(path, `must be a non-empty string, not ${show(value)}.`);
};

const flag: Check = (value, path) => {
  if (typeof value !== 'boolean') fail(path, `must be true or false, not ${show(value)}.`);
};

function oneOf(choices: readonly string[]): Check {
  return (value, path) => {
    if (choices.some((choice) => choice === value)) return;
    fail(path, `cannot be ${show(value)}. ${suggestChoice(typeof value === 'string' ? value : '', choices)}`);
  };
}

function listOf(item: Check): Check {
  return (value, path) => {
    if (!Array.isArray(value)) fail(path, `must be an array, not ${show(value)}.`);
    value.forEach((entry, index) => {
      item(entry, `${path}[${index}]`);
    });
  };
}

function record(fields: Record<string, Check>, required: readonly string[] = []): Check {
  return (value, path) => {
    if (!isRecord(value)) fail(path, `must be an object, not ${show(value)}.`);
    for (const [key, entry] of Object.entries(value)) {
      const check = Object.hasOwn(fields, key) ? fields[key] : undefined;
      if (!check) fail(path, `has an unknown key "${key}". ${suggestChoice(key, Object.keys(fields))}`);
      if (entry !== undefined) check(entry, `${path}.${key}`);
    }
    const missing = required.find((key) => value[key] === undefined);
    if (missing) fail(path, `needs the key "${missing}".`);
  };
}

function oneOrMany(item: Check): Check {
  return (value, path) => {
    (Array.isArray(value) ? listOf(item) : item)(value, path);
  };
}

const origin = oneOf(['file', 'lib', 'package']);
const oneCode: Check = (value, path) => {
  if (!Number.isFinite(value) && (typeof value !== 'string' || value === ''))
    fail(path, `must be a non-empty string or a number, not ${show(value)}.`);
};
const SPECIFIER_FIELDS = { from: origin, name: oneOrMany(text), path: text, package: text, code: oneOrMany(oneCode) };

const specifier: Check = (value, path) => {
  if (!isRecord(value)) {
    if (typeof value === 'string' && value !== '') return;
    fail(path, `must be a class's name in quotes, or { from, name }, not ${show(value)}.`);
  }
  const isCodeAlone = value.code !== undefined && value.from === undefined;
  record(SPECIFIER_FIELDS, isCodeAlone ? [] : ['from', 'name'])(value, path);
  if (value.from === 'package' && value.package === undefined) fail(path, 'needs the key "package".');
  if (value.from !== 'package' && value.package !== undefined)
    fail(path, `has "package", which needs from: "package".`);
  if (value.from !== 'file' && value.path !== undefined) fail(path, `has "path", which needs from: "file".`);
};

const ownResult = record({ from: text, type: text, ok: text, err: text }, ['from', 'type', 'ok', 'err']);

const POLICY_FIELDS: Record<keyof Policy, Check> = {
  errors: record(Object.fromEntries(ERROR_KINDS.map((kind) => [kind, listOf(specifier)]))),
  boundaries: listOf(text),
  adapters: listOf(text),
  infer: flag,
  result: (value, path) => {
    (isRecord(value) ? ownResult : oneOf([...RESULT_LIBRARY_NAMES, 'plain']))(value, path);
  },
  autofix: oneOf(AUTOFIX_LEVELS),
};

function rejectContradictions({ errors = {} }: Policy, path: string): void {
  const kinds = new Map<string, string>();
  for (const kind of ERROR_KINDS) {
    for (const entry of errors[kind] ?? []) {
      const singles = typeof entry === 'string' ? [entry] : [entry.code].flat().map((code) => ({ ...entry, code }));
      for (const key of singles.map((single) => JSON.stringify(single))) {
        const other = kinds.get(key) ?? kind;
        if (other !== kind) fail(`${path}.errors`, `lists ${key} as both "${other}" and "${kind}". Keep one.`);
        kinds.set(key, kind);
      }
    }
  }
}

/** Checks what was found under `settings['error-policy']`. */
export function assertPolicy(value: unknown): asserts value is Policy {
  const path = `settings['error-policy']`;
  record(POLICY_FIELDS)(value, path);
  rejectContradictions(value as Policy, path);
}

/** Checks the argument of `definePolicy`. */
export function assertPolicyOptions(value: unknown): void {
  record({ preset: oneOf(PRESET_NAMES), files: listOf(oneOrMany(text)), ...POLICY_FIELDS })(value, 'policy');
  rejectContradictions(value as Policy, 'policy');
}
