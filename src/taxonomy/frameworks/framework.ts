import type { ErrorKind } from '../../policy/policy.js';

/** Where an error's status or code stands among the arguments that build it. */
export interface StatusSource {
  /** Each is an argument's index, followed by the keys that lead into it. */
  at: readonly (readonly [argument: number, ...keys: string[]])[];
  /** The status when none is given. */
  otherwise?: number;
}

/** A kind, an HTTP status, or where to read one. */
export type KindSource = ErrorKind | number | StatusSource;

/** A function that throws when it is called. */
export interface Thrower {
  kind: KindSource;
  /** It fails in one way only: on input that it cannot read. */
  parser?: true;
  /** It throws only when its first argument has this key set to `true`. */
  onlyWith?: string;
}

/** A dependency-injection container: it makes instances and hands them to the project's own code. */
export interface Container {
  /** Class decorators that only mark a class, or let the container construct it. */
  constructs: readonly string[];
  /** Those of them that can register the class under another token, each with the index of the argument that does. */
  tokenArguments?: Readonly<Record<string, number>>;
  /** The options in such an argument that give no token. */
  plainOptions?: readonly string[];
  /** Decorators that fill a parameter or a property with what a token stands for. */
  injects: readonly string[];
  /** Functions that give what a token stands for. */
  resolves: readonly string[];
  /** Functions whose options list classes and providers under the keys of `lists`. */
  registers?: readonly string[];
  lists?: readonly string[];
  /** The methods that it calls on an instance by itself. */
  calls: readonly string[];
  /** Whether its decorators on one member leave all the others alone. */
  marksMembers?: true;
}

/** Says that the client's answer can depend on the cause of a library's errors, and where it does not. */
export interface CauseRule {
  /** The error classes whose answer never does. */
  except?: readonly string[];
  /** The answer stays if the cause joins an options object that is there already, and that sets each of these. */
  keys?: readonly string[];
  /** For each class whose options stand in the place of a description, the one that it has by default. */
  descriptions?: Readonly<Record<string, string>>;
}

/**
 * What the plugin knows of one library. Every name is matched together with the package that declares it. `Owner.name`
 * is only the member of that class, interface or module, and `function.name` is only what is no member.
 */
export interface Framework {
  name: string;
  /** A name that ends in `*` is a prefix. */
  packages: readonly string[];
  /** Matches the module that a generated client imports whole, by which its files are known wherever they are written. */
  runtimeOfGenerated?: RegExp;
  /** It is the client of something that can be down, so every call that is waited for can fail for that reason. */
  service?: {
    /** Its calls do their work before they return. */
    isSynchronous?: true;
    /** It asks any address, and so is often used to see whether something is there. */
    isHttp?: true;
    /** Besides those that every client has, such as `close`, the calls that let go of something. */
    releases?: readonly string[];
  };
  /** Calls that fail in another way than the package's others, or than their throwing suggests. */
  failures?: Readonly<Record<string, 'service' | 'probe' | 'release' | 'other'>>;
  /** Functions and classes that give an emitter whose `error` event ends the process if nothing listens. */
  emitters?: readonly string[];
  /** Servers, and functions that make one, whose listener is given such an emitter. */
  acceptors?: readonly string[];
  /** Functions that call back later, and catch nothing. */
  timers?: readonly string[];
  /** Functions that make a server which calls a listener, and catches nothing. */
  listeners?: readonly string[];
  /** Functions that give an HTTP response whatever its status. */
  fetchers?: readonly string[];
  /** Error classes. */
  errors?: Readonly<Record<string, KindSource>>;
  answersWithCause?: CauseRule;
  /** Functions that build an error for the caller to throw. */
  factories?: Readonly<Record<string, KindSource>>;
  throwers?: Readonly<Record<string, Thrower>>;
  /** Functions that throw their argument again if it is one of the framework's signals. */
  signalRethrowers?: readonly string[];
  /** The module that exports those, and the predicates below. */
  signalModule?: string;
  /** Predicates for the framework's signals, each with the functions whose signal it knows. `*` stands for any. */
  signalTests?: Readonly<Record<string, readonly string[]>>;
  /** How to know a function that the framework calls as the top of a unit of work. */
  handlers?: {
    /** It is given to one of these, directly or in an options object. `*` stands for any. */
    callees?: readonly string[];
    /** It has a parameter of one of these types, and a second of the framework's, or else the project never calls it. */
    parameters?: readonly string[];
    /** The same, where the type only carries the request: with no second parameter, the function has to give a response. */
    requests?: readonly string[];
    /** It is declared with one of these types, or its class implements one. */
    types?: readonly string[];
    /** It, or its class, has one of these decorators. */
    decorators?: readonly string[];
    /** It is exported under such a name from such a file, in a project that depends on the framework. */
    exports?: { files: RegExp; names: RegExp };
  };
  /** Functions whose callback must throw to fail. `*` stands for any. */
  mustThrow?: readonly string[];
  /** Functions whose callbacks return their failures, though they have the name of one that must throw. */
  returnsFailures?: readonly string[];
  /** Functions whose promise does not reject. */
  neverRejects?: readonly string[];
  /** Functions whose callback is given the error that a handler threw. */
  errorHandlers?: readonly string[];
  /** Decorators of a class whose `catch` method answers the error classes that they are given. */
  errorFilters?: readonly string[];
  /** Functions, constructors and properties that send their arguments to an HTTP client. */
  responses?: readonly string[];
  container?: Container;
  /** What a middleware gives to one of `relays` under `key`, the later `callbacks` get, and nothing else does. */
  context?: { key: string; relays: readonly string[]; callbacks: readonly string[] };
  /** Functions that only look at an object: they neither keep it nor call its methods. */
  inspects?: readonly string[];
  /** Those of `inspects` that list an object's keys, and so see a new member. */
  listsKeys?: readonly string[];
  /** Functions that replace the member of their first argument which the second names. */
  replacesMember?: readonly string[];
  /** Functions that replace the module which their first argument names. */
  replacesModule?: readonly string[];
  /** Functions that give the module which their first argument names. */
  loadsModule?: readonly string[];
  /** Functions that run a test or its set-up, and have no use for what that returns. */
  runsTests?: readonly string[];
}

const STATUS_OF_NAME = {
  BadRequest: 400,
  Unauthorized: 401,
  PaymentRequired: 402,
  Forbidden: 403,
  NotFound: 404,
  MethodNotAllowed: 405,
  NotAcceptable: 406,
  ProxyAuthenticationRequired: 407,
  RequestTimeout: 408,
  Conflict: 409,
  Gone: 410,
  LengthRequired: 411,
  PreconditionFailed: 412,
  PayloadTooLarge: 413,
  UnsupportedMediaType: 415,
  RangeNotSatisfiable: 416,
  ExpectationFailed: 417,
  ImATeapot: 418,
  MisdirectedRequest: 421,
  UnprocessableEntity: 422,
  Locked: 423,
  FailedDependency: 424,
  TooEarly: 425,
  UpgradeRequired: 426,
  PreconditionRequired: 428,
  TooManyRequests: 429,
  RequestHeaderFieldsTooLarge: 431,
  UnavailableForLegalReasons: 451,
  InternalServerError: 500,
  NotImplemented: 501,
  BadGateway: 502,
  ServiceUnavailable: 503,
  GatewayTimeout: 504,
  HttpVersionNotSupported: 505,
  InsufficientStorage: 507,
};

/** One entry for each HTTP status, under the name that a library gives it. */
export function byStatusName(spell: (name: string) => string): Record<string, number> {
  return Object.fromEntries(Object.entries(STATUS_OF_NAME).map(([name, status]) => [spell(name), status]));
}

export function lowerFirst(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

export function each<Value>(names: string, value: Value): Record<string, Value> {
  return Object.fromEntries(names.split(' ').map((name) => [name, value]));
}

/** The same for plain functions, so that a method of the same name in that package is not meant. */
export function eachFunction<Value>(names: string, value: Value): Record<string, Value> {
  return each(names.replace(/\w+/g, 'function.$&'), value);
}

/** The statuses that tRPC's and GraphQL's codes, and the platform's exception names, stand for. */
export const KIND_OF_CODE: Readonly<Record<string, ErrorKind | number>> = {
  ...byStatusName((name) => name.replace(/(?<=.)[A-Z]/g, '_$&').toUpperCase()),
  ...each('PARSE_ERROR BAD_USER_INPUT GRAPHQL_PARSE_FAILED GRAPHQL_VALIDATION_FAILED', 400),
  UNAUTHENTICATED: 401,
  METHOD_NOT_SUPPORTED: 405,
  TIMEOUT: 408,
  UNPROCESSABLE_CONTENT: 422,
  CLIENT_CLOSED_REQUEST: 499,
  AbortError: 'signal',
  TimeoutError: 'infrastructure',
  NetworkError: 'infrastructure',
  InvalidStateError: 'bug',
};

/** A call that throws on input which it cannot read. */
export const PARSER: Thrower = { kind: 'validation', parser: true };
