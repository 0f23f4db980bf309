import type ts from 'typescript';
import { cached, type Project } from '../../compiler/project.js';
import type { FunctionNode } from '../../compiler/syntax/nodes.js';

/** Reads one part of a callee's summary. */
export type FactsOf<Fact> = (project: Project, fn: FunctionNode) => readonly Fact[];

/** How one part of a function's summary follows from its code, and from the same part of its callees' summaries. */
export interface Analysis<Fact> {
  /** The nodes of a function that can add a fact, in source order. */
  sitesOf: (project: Project, fn: FunctionNode) => readonly ts.Node[];
  factsAt: (project: Project, site: ts.Node, factsOf: FactsOf<Fact>, fn: FunctionNode) => readonly Fact[];
  /** A summary keeps the nearest fact for each key. There must be finitely many keys. */
  keyOf: (fact: Fact) => unknown;
  /** Whether the remaining sites need not be looked at, which spares their type queries. */
  isEnough?: (facts: ReadonlyMap<unknown, Fact>) => boolean;
}

/** A function whose facts are being collected. */
interface Frame<Fact> {
  fn: FunctionNode;
  facts: Map<unknown, Fact>;
  /** How many of its sites are done. */
  done: number;
  /** Tarjan's numbers: its place among the unsettled functions, and the earliest of them that it leads back to. */
  index: number;
  lowLink: number;
  /** The functions that read its facts before they were settled. */
  readers: Set<Frame<Fact>>;
}

function inSourceOrder<Fact>(frames: Iterable<Frame<Fact>>): Frame<Fact>[] {
  const fileOf = ({ fn }: Frame<Fact>): string => fn.getSourceFile().fileName;
  return [...frames].sort((a, b) => fileOf(a).localeCompare(fileOf(b), 'en') || a.fn.pos - b.fn.pos);
}

/** Solves an analysis bottom up over the call graph. It keeps its own stack, so a call chain may be of any depth. */
class Solver<Fact extends { distance: number }> {
  readonly settled = new Map<FunctionNode, readonly Fact[]>();
  private readonly unsettled: Frame<Fact>[] = [];
  private readonly frames = new Map<FunctionNode, Frame<Fact>>();

  constructor(
    private readonly project: Project,
    private readonly analysis: Analysis<Fact>,
  ) {}

  private enter(fn: FunctionNode): Frame<Fact> {
    const index = this.unsettled.length;
    const frame: Frame<Fact> = { fn, facts: new Map(), done: 0, index, lowLink: index, readers: new Set() };
    this.unsettled.push(frame);
    this.frames.set(fn, frame);
    return frame;
  }

  private add({ facts }: Frame<Fact>, found: readonly Fact[]): void {
    for (const fact of found) {
      const key = this.analysis.keyOf(fact);
      if (fact.distance < (facts.get(key)?.distance ?? Infinity)) facts.set(key, fact);
    }
  }

  /** Takes a function's sites in turn, until one needs a callee that has not been entered. Returns that callee. */
  private advance(frame: Frame<Fact>): FunctionNode | undefined {
    const { project, analysis } = this;
    const needed: FunctionNode[] = [];
    const factsOf: FactsOf<Fact> = (_, callee) => {
      const recursive = this.frames.get(callee);
      recursive?.readers.add(frame);
      if (recursive) frame.lowLink = Math.min(frame.lowLink, recursive.lowLink);
      else if (!this.settled.has(callee)) needed.push(callee);
      return this.settled.get(callee) ?? [];
    };
    const sites = analysis.sitesOf(project, frame.fn);
    for (let site = sites[frame.done]; site && !analysis.isEnough?.(frame.facts); site = sites[++frame.done]) {
      const found = analysis.factsAt(project, site, factsOf, frame.fn);
      if (needed.length > 0) return needed[0];
      this.add(frame, found);
    }
    return undefined;
  }

  /** Iterates mutually recursive functions to their fixpoint, in an order that does not depend on who asked first. */
  private settle(component: readonly Frame<Fact>[]): void {
    const { project, analysis } = this;
    const factsOf: FactsOf<Fact> = (_, fn) => this.settled.get(fn) ?? [...(this.frames.get(fn)?.facts.values() ?? [])];
    const queue = new Set(inSourceOrder(component.filter(({ readers }) => readers.size > 0)));
    for (const frame of queue) {
      queue.delete(frame);
      const known = frame.facts.size;
      for (const site of analysis.sitesOf(project, frame.fn).slice(0, frame.done))
        if (!analysis.isEnough?.(frame.facts)) this.add(frame, analysis.factsAt(project, site, factsOf, frame.fn));
      if (frame.facts.size > known) for (const reader of inSourceOrder(frame.readers)) queue.add(reader);
    }
    for (const { fn, facts } of component) {
      this.settled.set(fn, [...facts.values()]);
      this.frames.delete(fn);
    }
  }

  solve(start: FunctionNode): void {
    const stack = [this.enter(start)];
    for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
      const callee = this.advance(frame);
      if (callee) stack.push(this.enter(callee));
      else if (stack.pop()?.lowLink === frame.index) this.settle(this.unsettled.splice(frame.index));
    }
  }
}

/** Turns an analysis into the function that reads its facts, and works them out when they are first asked for. */
export function solved<Fact extends { distance: number }>(analysis: Analysis<Fact>): FactsOf<Fact> {
  const solverOf = cached((project: Project) => new Solver(project, analysis));
  return (project, fn) => {
    const solver = solverOf(project);
    if (!solver.settled.has(fn)) solver.solve(fn);
    return solver.settled.get(fn) ?? [];
  };
}
