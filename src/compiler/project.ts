import type ts from 'typescript';
import type { Policy } from '../policy/policy.js';

/** One program under one policy. Every analysis takes it first, and every cache dies with it. */
export interface Project {
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  readonly policy: Policy;
  /** The folder that the policy's globs and paths start from. */
  readonly root: string;
  /** A slot for each use of `cachedInProject`. */
  readonly answers: (Map<unknown, unknown> | undefined)[];
}

const projects = new WeakMap<ts.Program, Map<string, Project>>();

export function projectOf(program: ts.Program, policy: Policy, root: string): Project {
  let byPolicy = projects.get(program);
  if (!byPolicy) projects.set(program, (byPolicy = new Map<string, Project>()));
  const key = JSON.stringify([root, policy]);
  let project = byPolicy.get(key);
  if (!project)
    byPolicy.set(key, (project = { program, checker: program.getTypeChecker(), policy, root, answers: [] }));
  return project;
}

/** Remembers an answer for as long as the object that it is about lives. */
export function cached<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const answers = new WeakMap<Key, Value>();
  return (key) => {
    const known = answers.get(key);
    if (known !== undefined || answers.has(key)) return known as Value;
    const answer = compute(key);
    answers.set(key, answer);
    return answer;
  };
}

/** Marks a cached `undefined`, so that one look-up tells it from a missing entry. */
const NOTHING = Symbol('nothing');
let slots = 0;

/** Remembers an answer that depends on the program or the policy, so an edit anywhere discards it. */
export function cachedInProject<Key, Value>(
  compute: (project: Project, key: Key) => Value,
): (project: Project, key: Key) => Value {
  const slot = slots++;
  return (project, key) => {
    const answers = (project.answers[slot] ??= new Map()) as Map<Key, Value | typeof NOTHING>;
    const known = answers.get(key);
    if (known !== undefined) return (known === NOTHING ? undefined : known) as Value;
    const answer = compute(project, key);
    answers.set(key, answer === undefined ? NOTHING : answer);
    return answer;
  };
}
