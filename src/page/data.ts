/** The type of a step on a propagation path. An error can end at any type except `throw` and `call`. */
export type StepType = 'throw' | 'call' | 'handler' | 'boundary' | 'top' | 'floating' | 'unseen';

export type PageKind = 'validation' | 'outcome' | 'infrastructure' | 'bug' | 'signal' | 'unclassified';

/** A node of the propagation graph. All errors share one graph, and differ only in what each handler does with them. */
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
  /** The indexes in `steps` of the error's throws. */
  throws: number[];
  returned: string[];
  caught: string[];
  /** Maps the step of each handler that the error reaches to its outcome, as an index into `PageData.outcomes`. */
  outcomes: Record<number, number>;
}

export interface PageBoundary {
  name: string;
  place: string;
  description: string;
  steps: number[];
  /** `error` is an index into `errors`, or null if the error has no throws to draw paths from. */
  escapes: { name: string; kind: PageKind; error: number | null }[];
}

/** The data that is embedded in the inventory page. */
export interface PageData {
  project: string;
  summary: string;
  errors: PageError[];
  boundaries: PageBoundary[];
  steps: PageStep[];
  outcomes: PageOutcome[];
}
