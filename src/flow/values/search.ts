import type ts from 'typescript';
import { append } from '../../compiler/collections.js';
import { cached, type Project } from '../../compiler/project.js';
import { typeOf } from '../../compiler/types.js';
import { mayHold, type AccessPath } from './access-path.js';

/** Past these limits, where a value goes or comes from is unknown. */
const MAX_PATH_LENGTH = 10;
const MAX_PLACES = 50_000;
const MAX_NESTED_SEARCHES = 24;

/** Follows a value from place to place, breadth first, and visits each node once for each access path. */
export abstract class Search {
  private readonly visited = new Map<ts.Node, Set<string>>();
  private readonly containers = new Map<string, ts.Type[]>();
  private readonly queue: (() => void)[] = [];
  private taken = 0;

  /** @param owner The type of the object whose member is being followed, where it is one. */
  constructor(
    readonly project: Project,
    readonly owner: ts.Type | undefined,
  ) {}

  abstract giveUp(node: ts.Node): void;

  visit(node: ts.Node, path: AccessPath, role: string, step: () => void): void {
    const known = this.visited.get(node) ?? new Set<string>();
    const key = [role, ...path].join('\n');
    if (known.has(key)) return;
    this.visited.set(node, known.add(key));
    if (path.length > MAX_PATH_LENGTH || this.queue.length > MAX_PLACES) this.giveUp(node);
    else this.queue.push(step);
  }

  noteContainer(path: AccessPath, type: ts.Type): void {
    append(this.containers, path.join('\n'), type);
  }

  mayHoldAt(node: ts.Node, path: AccessPath): boolean {
    const at = (rest: AccessPath): ts.Type[] => this.containers.get(rest.join('\n')) ?? [];
    return mayHold(this.project, typeOf(this.project, node), path, { owner: this.owner, at });
  }

  /** Like `mayHoldAt`, but for inferred types, which cannot have been upcast. */
  showsAt(node: ts.Node, path: AccessPath): boolean {
    return mayHold(this.project, typeOf(this.project, node), path, { owner: this.owner });
  }

  /** Resumes the search, until it is complete or `isEnough` holds. */
  run(isEnough: () => boolean = () => false): void {
    while (this.taken < this.queue.length && !isEnough()) this.queue[this.taken++]?.();
  }
}

const nestingOf = cached<Project, { depth: number }>(() => ({ depth: 0 }));

/**
 * Remembers the answers of a search that other searches start. One that needs its own answer, or that is nested too
 * deep, gets `unknown`.
 */
export function nestedSearch<Start extends ts.Node, Answer>(
  search: (project: Project, start: Start) => Answer,
  unknown: (start: Start) => Answer,
): (project: Project, start: Start) => Answer {
  const answersOf = cached<Project, Map<Start, Answer>>(() => new Map());
  return (project, start) => {
    const answers = answersOf(project);
    const nesting = nestingOf(project);
    const known = answers.get(start);
    if (known !== undefined || nesting.depth > MAX_NESTED_SEARCHES) return known ?? unknown(start);
    answers.set(start, unknown(start));
    nesting.depth++;
    try {
      const answer = search(project, start);
      answers.set(start, answer);
      return answer;
    } finally {
      nesting.depth--;
    }
  };
}
