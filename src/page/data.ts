/** What sort of place a step is. All but the first two can be where an error ends. */
export type StepType = 'throw' | 'call' | 'handler' | 'boundary' | 'top' | 'floating' | 'unseen';

export type PageKind = 'validation' | 'outcome' | 'infrastructure' | 'bug' | 'signal' | 'unclassified';

/** A place that errors pass. The steps of all errors are one graph, and only a handler tells them apart. */
export interface PageStep {
  type: StepType;
  file: string;
  line: number;
  function: string;
  text: string;
  next: number[];
}

/** What a handler does with one error. */
export interface PageOutcome {
  text: string;
  stops: boolean;
  goesOn: boolean;
}

export interface PageError {
  name: string;
  kind: PageKind;
  reason: string | null;
  code: string | null;
  /** Where the class is declared, or its package. */
  home: string;
  /** The steps of its throws. */
  throws: number[];
  returned: string[];
  caught: string[];
  /** For each handler that it reaches, by its step, an index of `fates`. */
  fates: Record<number, number>;
}

export interface PageBoundary {
  name: string;
  place: string;
  description: string;
  steps: number[];
  /** `error` is an index of `errors`, where the error has throws to draw its ways from. */
  escapes: { name: string; kind: PageKind; error: number | null }[];
}

/** All that the inventory's page is given. */
export interface PageData {
  project: string;
  summary: string;
  errors: PageError[];
  boundaries: PageBoundary[];
  steps: PageStep[];
  fates: PageOutcome[];
}
