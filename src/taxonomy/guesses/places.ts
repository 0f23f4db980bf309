import { defineGuesses, oneOf, words } from './guess.js';

/** Which functions are boundaries, and which must throw. */
export const PLACE_GUESSES = defineGuesses({
  httpMethod: {
    means: 'A function that handles a request, if it returns a `Response`',
    pattern: /^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/,
  },
  requestHandler: {
    means: 'The request handler of a server with no framework, if its signature has a response type',
    pattern: /^[_#]?(handle|process|execute|serve)\w*Request$/,
  },
  mainFunction: {
    means: "A program's entry point, if it is called at the top level of a module",
    pattern: oneOf(['main']),
  },
  subscribes: {
    means: 'A call whose callback is run by an event or a timer',
    pattern:
      /^(on|once|on[A-Z]\w*|subscribe|add(Event)?Listener|prepend(Once)?Listener|set(Timeout|Interval|Immediate)|nextTick|queueMicrotask|schedule(Job)?|CronJob|register\w*Command|request(AnimationFrame|IdleCallback)|\w+Observer)$/,
  },
  eventSlot: {
    means: 'A property whose function is run by an event',
    pattern: /^on([A-Z]\w*|(?!ce$|ly|e$|line$|board)[a-z]+)$/,
  },
  transaction: {
    means: 'The words of a callee or a decorator whose function must throw to roll back',
    pattern: /\b(transact\w*|tx|trx|savepoint|unit of work|atomic(ally)?)\b/,
  },
  retryHelper: {
    means: 'The words of a callee or a decorator whose function must throw to be tried again',
    pattern: /\b(retry|retries|retrying|retryable|back ?off)\b/,
  },
  collectionMethod: {
    means: "A method that is neither a transaction nor a retry, whatever its receiver's name",
    pattern: /^(then|catch|finally|map|flatMap|forEach|filter|find|some|every|reduce|sort)$/,
  },
  runMethod: {
    means: "A method whose receiver's name says whether it is a transaction or a retry",
    pattern: /^(execute|run|do|start|begin)$/,
  },
  queryFunction: {
    means: 'An option whose function must throw to fail',
    pattern: oneOf(['queryFn', 'mutationFn']),
  },
  assertionFunction: {
    means: 'A function whose job is to report a bug',
    pattern: /^_?(assert|invariant|unreachable|panic)/,
  },
  boundaryFolder: {
    means: 'A folder that `init` proposes as a boundary, if every function in it is one',
    pattern: /^(controllers?|routes?|routers?|handlers|resolvers|middlewares?|jobs|workers|consumers|bin|cli)$/,
  },
  adapterFolder: {
    means: 'A folder that `init` proposes as an adapter, if every function in it returns a Result',
    pattern: /^(adapters?|gateways?)$/,
  },
  resolverMap: {
    means: 'A property whose functions are GraphQL resolvers',
    pattern: oneOf(['Query', 'Mutation', 'Subscription']),
  },
  requestPart: {
    means: 'A part of a request that holds what the client sent',
    pattern: oneOf([
      'body',
      'query',
      'params',
      'param',
      'searchParams',
      'payload',
      'json',
      'formData',
      'parseBody',
      'readBody',
      'getQuery',
    ]),
  },
  webhookCheck: {
    means: "A call that checks the signature of a webhook's request",
    pattern: /webhooks?\.(constructEvent(Async)?|verify|unwrap)$/i,
  },
  connectionTest: {
    means: 'The words of a route, or of its function, whose answer is whether a connection works',
    pattern: words(
      'test|ping|health|healthz|probe|diagnose|(check|verify|validate) (\\w+ )?(connection|credentials?|config\\w*|key)',
    ),
  },
  handlerParameterType: {
    means: 'A parameter type that makes a function worth a look when `migrate` searches for routes',
    pattern: /Req|Res(?!ult)|Reply|Context|Ctx|Event|Args/,
  },
  responseType: {
    means: "A response type in a request handler's signature",
    pattern: /Response|Reply/,
  },
  promisesToThrow: {
    means: 'A function that throws because its caller asked for that',
    pattern: /^[_#]?(throw(If|Unless|On|When)|assert)([A-Z]|$)|Or(Throw|Fail)|^orThrow$/,
  },
  testCase: {
    means: 'A call whose callback is one test',
    pattern: /^(it|test)(\.(only|skip|concurrent|each))*$/,
  },
  testAssertion: {
    means: 'A call with which a test checks what has happened',
    pattern: /^(expect|assert)(\.|$)/,
  },
  startUp: {
    means: 'A function that starts a program, whose failure is meant to end it',
    pattern: /^(main|bootstrap|boot|run|start(Server|App)?)$/,
  },
  middlewareParameters: {
    means: 'The parameters of a middleware that a factory returns',
    pattern: /^_?req(uest)?,_?res(ponse)?,next$/,
  },
});
