import type { ErrorKind } from '../../policy/policy.js';

/** Where an error's status or code is found in the arguments that build it. */
export interface StatusSource {
  /** Access paths: an argument's index, followed by property keys. */
  at: readonly (readonly [argument: number, ...keys: string[]])[];
  /** The status when none is given. */
  otherwise?: number;
}

/** A kind, an HTTP status, or where to read one. */
export type KindSource = ErrorKind | number | StatusSource;

/** A function that throws when it is called. */
export interface Thrower {
  kind: KindSource;
  /** The function throws only on malformed input. */
  parser?: true;
  /** The function throws only when its first argument has this key set to `true`. */
  onlyWith?: string;
  /** The function asks a service when it is given keys that this factory makes, which have this member. */
  remoteKeys?: { factory: string; member: string };
}

/** A dependency-injection container, which creates instances and passes them to the project's code. */
export interface Container {
  /** Class decorators that only mark a class, or let the container construct it. */
  constructs: readonly string[];
  /** The `constructs` that can register the class under another token, each with the index of that argument. */
  tokenArguments?: Readonly<Record<string, number>>;
  /** The options in a token argument that do not name a token. */
  plainOptions?: readonly string[];
  /** Decorators that inject a token's value into a parameter or a property. */
  injects: readonly string[];
  /** Functions that return a token's value. */
  resolves: readonly string[];
  /** Functions whose options list classes and providers under the keys of `lists`. */
  registers?: readonly string[];
  lists?: readonly string[];
  /** The methods that the container itself calls on an instance. */
  calls: readonly string[];
  /** Whether a decorator of the container affects only the member that it is on. */
  marksMembers?: true;
}

/** Marks a library in which an error's `cause` can change the HTTP response, and lists the exceptions. */
export interface CauseRule {
  /** The error classes whose response never depends on the cause. */
  except?: readonly string[];
  /** The response is unchanged if the cause is added to an existing options object that sets all of these keys. */
  keys?: readonly string[];
  /** The default description of each class that takes its options in place of a description. */
  descriptions?: Readonly<Record<string, string>>;
}

/** One argument of an error's constructor: a value, or an options object with these keys. */
export type ErrorArgument = 'status' | 'message' | readonly ('code' | 'statusCode' | 'message' | 'cause')[];

/** How a library's errors are made again from a status, a message and a cause. */
export interface ErrorConstructors {
  module: string;
  /** The export that has the constructors as its members, where they are not exports themselves. */
  holder?: { exported: string; local: string };
  /** The arguments of each class or factory. An error that is given any other is more than plain data. */
  arguments: Readonly<Record<string, readonly ErrorArgument[]>>;
  /** Every factory gives what `new NotFound(message)` gives, for the class that is named after its status. */
  hasClassForEachStatus?: true;
  /** Its factories are not typed to take `undefined`, and with no message use the name of their status. */
  defaultsToStatusName?: true;
  /** The general class, which needs a message, and answers otherwise than the class for its status. */
  general?: string;
  /** The member of an error that holds its status or its code. */
  statusMembers?: readonly string[];
}

/** How a function is handed to the library that runs it. */
export interface Hosted {
  /** It is passed to one of these, directly or as the `handler` option. */
  callees?: readonly string[];
  /** It has one of these decorators. */
  decorators?: readonly string[];
  /** It implements one of these methods of a library's class. */
  methods?: readonly string[];
}

/** How a library is given a hook or a validator that refuses only by a throw, other than as a call's argument. */
export interface Hooks {
  /** It has one of these decorators. */
  decorators?: readonly string[];
  /** It has one of these names, in a class that extends or implements a type of the library. */
  methods?: readonly string[];
  /** It is given to any call of the library under one of these keys. */
  options?: readonly string[];
}

/**
 * What the plugin knows of one library. Every name is matched together with the package that declares it. `Owner.name`
 * matches only a member of that class, interface or module, and `function.name` only a non-member.
 */
export interface Framework {
  name: string;
  /** A name that ends in `*` is a prefix. */
  packages: readonly string[];
  /** Matches the runtime module that a generated client imports as a namespace. Identifies its files in any folder. */
  runtimeOfGenerated?: RegExp;
  /** The library is a client of an external service, so any awaited call can fail with an outage. */
  service?: {
    /** The client's calls are synchronous. */
    isSynchronous?: true;
    /** The client can request any URL, so it is often used to probe whether something exists. */
    isHttp?: true;
    /** The client holds no connection, so its `close` or `release` is a request like any other. */
    isStateless?: true;
    /** Calls that release a resource, besides the common ones such as `close`. */
    releases?: readonly string[];
  };
  /** How particular calls fail, overriding what `service` or `throwers` implies. */
  failures?: Readonly<Record<string, 'service' | 'probe' | 'release' | 'other'>>;
  /** Functions that run a shell command or another program. */
  commands?: readonly string[];
  /** Functions and classes that create an emitter whose `error` event ends the process if nothing listens. */
  emitters?: readonly string[];
  /** Servers and server factories whose listener is passed a socket that behaves like one of the `emitters`. */
  acceptors?: readonly string[];
  /** Functions that call back later, and catch nothing. */
  timers?: readonly string[];
  /** Functions that make a server which calls a listener, and catches nothing. */
  listeners?: readonly string[];
  /** Functions that give an HTTP response whatever its status. */
  fetchers?: readonly string[];
  /** The response of a typed client, whose methods have no declaration and start with `$`. */
  fetchedTypes?: readonly string[];
  /** Error classes. */
  errors?: Readonly<Record<string, KindSource>>;
  errorConstructors?: ErrorConstructors;
  /**
   * The library serves requests. This is how a handler gives it an error with the effect of a throw: as the argument
   * of `next`, as the return value, or only by a throw.
   */
  takesErrorsBy?: 'next' | 'return' | 'throw';
  /** Functions that make a procedure, which is named by its keys in nested routers. */
  procedures?: readonly string[];
  /** The types whose calls and methods only build or send a response. */
  responders?: readonly string[];
  /** Functions that wrap a handler, and give what it throws to `next`. */
  passesErrorsToNext?: readonly string[];
  answersWithCause?: CauseRule;
  /** An error with no message of its own sends the message of its cause to the client. */
  sendsMessageOfCause?: true;
  /** The `responses` that give an `Error` to the error handler, as a throw does. */
  passesErrorsOn?: readonly string[];
  /** Functions that build an error for the caller to throw. */
  factories?: Readonly<Record<string, KindSource>>;
  throwers?: Readonly<Record<string, Thrower>>;
  /** Functions that throw their argument again if it is one of the framework's signals. */
  signalRethrowers?: readonly string[];
  /** The module that exports `signalRethrowers` and `signalTests`. */
  signalModule?: string;
  /** Predicates for the framework's signals, each with the functions whose signal it matches. `*` means any. */
  signalTests?: Readonly<Record<string, readonly string[]>>;
  /** How to recognise a handler: a function that the framework calls as the entry point of a unit of work. */
  handlers?: {
    /** A handler is passed to one of these, directly or in an options object. `*` means any. */
    callees?: readonly string[];
    /** A handler has a parameter of one of these types, and either a second framework parameter or no direct call. */
    parameters?: readonly string[];
    /** Request types. A handler that takes one also needs a second framework parameter, or must return a response. */
    requests?: readonly string[];
    /** A handler is declared with one of these types, or its class implements one. */
    types?: readonly string[];
    /** A handler, or its class, has one of these decorators. */
    decorators?: readonly string[];
    /** A handler is exported under a matching name from a matching file, in a project that depends on the framework. */
    exports?: { files: RegExp; names: RegExp };
  };
  /** The functions whose return value, whatever it is, becomes the body of a response or the result of a completed job. */
  takesReturnValue?: Partial<Record<'response' | 'job', Hosted>>;
  /** Its routes have to return a `Response`, and it makes none of another value. */
  needsResponse?: true;
  /** Its clients get the types of what the server's functions return. */
  hasTypedClient?: true;
  /** The names and strings with which a project registers code that sees every response before it is sent. */
  interceptors?: readonly string[];
  /** Functions whose callback runs in a transaction, where their name does not say so. */
  transactions?: readonly string[];
  /** Functions whose callback must throw to fail. `*` stands for any. */
  mustThrow?: readonly string[];
  hooks?: Hooks;
  /** Functions whose callbacks return their failures, even under a key such as `queryFn`, which usually must throw. */
  returnsFailures?: readonly string[];
  /** Functions whose promise does not reject, but resolves when the work has failed too. */
  neverRejects?: readonly string[];
  /** The option that makes those functions reject after all. */
  rejectsWith?: string;
  /** Completes "To see the failure, ...", for those functions. */
  showsFailure?: string;
  /** The classes that stand for every failure of a client, so that a test for one identifies nothing. */
  wrapsEveryFailure?: readonly string[];
  /** Functions whose callback is given the error that a handler threw. */
  errorHandlers?: readonly string[];
  /** Class decorators that make the class's `catch` method handle the error classes passed to them. */
  errorFilters?: readonly string[];
  /** Functions, constructors and properties that send their arguments to an HTTP client. */
  responses?: readonly string[];
  container?: Container;
  /** A value that a middleware passes to one of `relays` under `key` reaches only the later `callbacks`. */
  context?: { key: string; relays: readonly string[]; callbacks: readonly string[] };
  /** Functions that only look at an object: they neither keep it nor call its methods. */
  inspects?: readonly string[];
  /** The `inspects` that list an object's keys, and so would see a new member. */
  listsKeys?: readonly string[];
  /** Functions that replace the member of their first argument which the second names. */
  replacesMember?: readonly string[];
  /** Functions that replace the module which their first argument names. */
  replacesModule?: readonly string[];
  /** Functions that give the module which their first argument names. */
  loadsModule?: readonly string[];
  /** Functions that run a test or its set-up, and ignore its return value. */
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

/** The name of an HTTP status: `NotFound`. */
export function nameOfStatus(status: number): string | undefined {
  return Object.entries(STATUS_OF_NAME).find(([, other]) => other === status)?.[0];
}

/** The same value for each key of a table. */
export function forKeysOf<Value>(table: object, value: Value): Record<string, Value> {
  return Object.fromEntries(Object.keys(table).map((key) => [key, value]));
}

export function each<Value>(names: string, value: Value): Record<string, Value> {
  return Object.fromEntries(names.split(' ').map((name) => [name, value]));
}

/** Like `each`, but matches only plain functions, not methods of the same name. */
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

/** The names of a library's hooks: each event, before and after. */
export function beforeAndAfter(events: string): string[] {
  return events.split(' ').flatMap((event) => [`before${event}`, `after${event}`]);
}

/** A call that throws one of its framework's signals. */
export const SIGNAL: Thrower = { kind: 'signal' };

/** A call that throws on malformed input. */
export const PARSER: Thrower = { kind: 'validation', parser: true };
