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

/** What the plugin knows of one library. Every name is matched together with the package that declares it. */
export interface Framework {
  name: string;
  /** A name that ends in `*` is a prefix. */
  packages: readonly string[];
  /** Error classes. */
  errors?: Readonly<Record<string, KindSource>>;
  /** Functions that build an error for the caller to throw. */
  factories?: Readonly<Record<string, KindSource>>;
  throwers?: Readonly<Record<string, Thrower>>;
  /** Functions that throw their argument again if it is one of the framework's signals. */
  signalRethrowers?: readonly string[];
  /** The module that exports those, and the predicates below. */
  signalModule?: string;
  /** Predicates that are true of the framework's signals. */
  signalTests?: readonly string[];
  /** How to know a function that the framework calls as the top of a unit of work. */
  handlers?: {
    /** It is given to one of these, directly or in an options object. `*` stands for any. */
    callees?: readonly string[];
    /** One of its parameters has one of these types. */
    parameters?: readonly string[];
    /** It is declared with one of these types, or its class implements one. */
    types?: readonly string[];
    /** It, or its class, has one of these decorators. */
    decorators?: readonly string[];
    /** It is exported under such a name from such a file, in a project that depends on the framework. */
    exports?: { files: RegExp; names: RegExp };
  };
  /** Functions whose callback must throw to fail. `*` stands for any. */
  mustThrow?: readonly string[];
  /** Functions whose callback is given the error that a handler threw. */
  errorHandlers?: readonly string[];
  /** Functions, constructors and properties that send their arguments to an HTTP client. */
  responses?: readonly string[];
  container?: Container;
  /** What a middleware gives to one of `relays` under `key`, the later `callbacks` get, and nothing else does. */
  context?: { key: string; relays: readonly string[]; callbacks: readonly string[] };
  /** Functions that only look at an object: they neither keep it nor call its methods. */
  inspects?: readonly string[];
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
  RequestTimeout: 408,
  Conflict: 409,
  Gone: 410,
  PreconditionFailed: 412,
  PayloadTooLarge: 413,
  UnsupportedMediaType: 415,
  ImATeapot: 418,
  Misdirected: 421,
  UnprocessableEntity: 422,
  Locked: 423,
  TooManyRequests: 429,
  InternalServerError: 500,
  NotImplemented: 501,
  BadGateway: 502,
  ServiceUnavailable: 503,
  GatewayTimeout: 504,
  HttpVersionNotSupported: 505,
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

/** The statuses that tRPC's and GraphQL's codes, and the platform's exception names, stand for. */
export const KIND_OF_CODE: Readonly<Record<string, ErrorKind | number>> = {
  ...byStatusName((name) => name.replace(/(?<=.)[A-Z]/g, '_$&').toUpperCase()),
  ...each('PARSE_ERROR BAD_USER_INPUT GRAPHQL_PARSE_FAILED GRAPHQL_VALIDATION_FAILED', 400),
  UNAUTHENTICATED: 401,
  METHOD_NOT_SUPPORTED: 405,
  TIMEOUT: 408,
  UNPROCESSABLE_CONTENT: 422,
  PRECONDITION_REQUIRED: 428,
  CLIENT_CLOSED_REQUEST: 499,
  AbortError: 'signal',
  TimeoutError: 'infrastructure',
  NetworkError: 'infrastructure',
  InvalidStateError: 'bug',
};
