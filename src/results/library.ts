/** Where a payload is found: the index of a type argument, or the name of a property. */
export type Slot = number | string;

/**
 * How to write one kind of Result. In the templates, `$` is the operand, `$T` and `$E` are the success and failure
 * types, and `{name}` is something that `imports` provides.
 */
export interface Templates {
  /** The module that `{name}` comes from. */
  module: string;
  /** For ES modules, where `module` type-checks but does not load. */
  esModule?: string;
  /** The usual name of a namespace import of the module. */
  namespace?: string;
  /** `type {Name}` marks a name that is only a type. */
  type: string;
  ok: string;
  err: string;
  isErr: string;
  /** Defaults to the negation of `isErr`. */
  isOk?: string;
  value: string;
  error: string;
  /** Returns the value, or throws the failure's error unwrapped. */
  rethrow?: string;
  /** A failure's type says nothing of the success, so it can be returned as it is from any function. */
  passesFailures?: true;
  /** The library's own promise of a Result. */
  async?: { type: string; ok: string; err: string; fromPromise: string };
  /** The failure has no type, so code that reads it keeps its `instanceof`. */
  untypedError?: true;
  /** Only an `Error` can be a failure. */
  needsErrorInstance?: true;
  /** The compiler infers a usable type from the constructors alone. */
  infers?: true;
  /** The values are plain data, and survive serialisation. */
  isPlainData?: true;
  /** The constructors' types depend on their argument, so they cannot be given a type parameter's value. */
  needsConcreteTypes?: true;
}

/** What the plugin knows of one Result library. A type is matched by its declared name and its package. */
export interface ResultLibrary {
  /** The package, and the name of the library in a policy. */
  name: string;
  /** The files that declare the Result, where the package has other types of the same names. */
  files?: RegExp;
  /** A file that only this entry's version of the package has. */
  marker?: string;
  successes?: readonly string[];
  failures?: readonly string[];
  /** Types that stand for both sides. */
  either?: readonly string[];
  /** Types that start their work at once and can be awaited. */
  thenables?: readonly string[];
  /** Types that do nothing until they are run, each with the index of its failure type. */
  lazy?: Readonly<Record<string, number>>;
  error: Slot;
  value: Slot;
  /** Members that expose the payloads, where `error` and `value` are type argument indexes. */
  valueKey?: string;
  errorKey?: string;
  /** Members and functions that pass the failure to a callback, and return a Result. */
  failureTaps?: readonly string[];
  /** Members and functions that deal with the failure, though the type does not show it. */
  recoveries?: readonly string[];
  /** Members and functions that throw on a failure, unless given more than this many arguments besides the Result. */
  unwraps?: Readonly<Record<string, number>>;
  /**
   * Functions that make a failure of what a promise or a function throws. Most can be given a callback for that, as
   * the next argument or in `{ try, catch }`.
   */
  errorMappers?: readonly string[];
  /** The `errorMappers` whose callback comes before the work. */
  takesMapperFirst?: readonly string[];
  /** The success is the bare value, so any union with one of the `failures` in it is a Result. */
  hasBareValue?: true;
  /** Functions that build a failure from their first argument. */
  failureConstructors?: readonly string[];
  successConstructors?: readonly string[];
  templates?: Templates;
}
