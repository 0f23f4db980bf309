import { lowerFirst, upperFirst } from '../../compiler/syntax/letter-case.js';
import { byStatusName, each, eachFunction, forKeysOf, PARSER, type Framework, type StatusSource } from './framework.js';

export const METHODS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options', 'all'];
const ROUTES = [...METHODS, 'use'];
const HOCUSPOCUS_HOOKS = ['onAuthenticate', 'onConnect', 'beforeHandleMessage'];
const FIRST_ARGUMENT: StatusSource = { at: [[0]], otherwise: 500 };
const H3_STATUS: StatusSource = {
  at: [
    [0, 'statusCode'],
    [0, 'status'],
    [1, 'status'],
  ],
  otherwise: 500,
};

const NEST_DESCRIPTIONS = {
  ...Object.fromEntries(
    (
      'Bad Gateway,Bad Request,Conflict,Forbidden,Gateway Timeout,Gone,Internal Server Error,Method Not Allowed,' +
      'Misdirected,Not Acceptable,Not Found,Not Implemented,Payload Too Large,Precondition Failed,Request Timeout,' +
      'Service Unavailable,Unauthorized,Unprocessable Entity,Unsupported Media Type'
    )
      .split(',')
      .map((description) => [`${description.replaceAll(' ', '')}Exception`, description]),
  ),
  HttpVersionNotSupportedException: 'HTTP Version Not Supported',
  ImATeapotException: "I'm a teapot",
};

const BOOM_FACTORIES = {
  badRequest: 400,
  unauthorized: 401,
  paymentRequired: 402,
  forbidden: 403,
  notFound: 404,
  methodNotAllowed: 405,
  notAcceptable: 406,
  proxyAuthRequired: 407,
  clientTimeout: 408,
  conflict: 409,
  resourceGone: 410,
  lengthRequired: 411,
  preconditionFailed: 412,
  entityTooLarge: 413,
  uriTooLong: 414,
  unsupportedMediaType: 415,
  rangeNotSatisfiable: 416,
  expectationFailed: 417,
  teapot: 418,
  badData: 422,
  locked: 423,
  failedDependency: 424,
  tooEarly: 425,
  preconditionRequired: 428,
  tooManyRequests: 429,
  illegal: 451,
  internal: 500,
  badImplementation: 500,
  notImplemented: 501,
  badGateway: 502,
  serverUnavailable: 503,
  gatewayTimeout: 504,
};

export const SERVERS: readonly Framework[] = [
  {
    name: 'Express',
    packages: ['express', 'express-serve-static-core'],
    handlers: {
      callees: [...ROUTES, 'param'],
      parameters: ['Response', 'NextFunction'],
      types: ['RequestHandler', 'ErrorRequestHandler', 'Handler'],
    },
    responses: ['send', 'json', 'jsonp', 'render'],
    interceptors: ['json replacer'],
    takesErrorsBy: 'next',
    responders: ['Response', 'NextFunction'],
  },
  { name: 'express-async-handler', packages: ['express-async-handler'], passesErrorsToNext: ['*'] },
  {
    name: 'Fastify',
    packages: ['fastify', '@fastify/sensible'],
    factories: { ...byStatusName(lowerFirst), uriTooLong: 414, imateapot: 418, createError: FIRST_ARGUMENT },
    handlers: {
      callees: [...ROUTES, 'route', 'addHook', 'setErrorHandler', 'setNotFoundHandler'],
      parameters: ['FastifyReply'],
      requests: ['FastifyRequest'],
      types: ['RouteHandler', 'RouteHandlerMethod'],
    },
    takesReturnValue: { response: { callees: [...METHODS, 'route'] } },
    interceptors: ['preSerialization', 'onSend', 'setReplySerializer', 'setSerializerCompiler'],
    errorHandlers: ['setErrorHandler'],
    responses: ['send'],
    passesErrorsOn: ['send'],
    takesErrorsBy: 'return',
    errorConstructors: {
      module: '@fastify/sensible',
      holder: { exported: 'httpErrors', local: 'httpErrors' },
      arguments: forKeysOf(byStatusName(lowerFirst), ['message']),
      defaultsToStatusName: true,
      statusMembers: ['status', 'statusCode'],
    },
    responders: ['FastifyReply'],
  },
  {
    name: 'Koa',
    packages: ['koa', '@koa/router', 'koa-router'],
    throwers: { throw: { kind: FIRST_ARGUMENT } },
    handlers: {
      callees: ROUTES,
      parameters: ['Context', 'ParameterizedContext', 'ExtendableContext', 'RouterContext'],
      types: ['Middleware'],
    },
    responses: ['body'],
    interceptors: ['use'],
    takesErrorsBy: 'throw',
  },
  {
    name: 'Hono',
    packages: ['hono'],
    errors: { HTTPException: FIRST_ARGUMENT },
    throwers: { 'HonoRequest.json': PARSER },
    handlers: {
      callees: [...ROUTES, 'on', 'onError', 'notFound', 'createMiddleware', 'createHandlers', 'validator'],
      parameters: ['Context'],
      types: ['Handler', 'MiddlewareHandler', 'ErrorHandler'],
    },
    takesReturnValue: { response: { callees: METHODS } },
    fetchedTypes: ['ClientResponse'],
    neverRejects: ['next'],
    showsFailure: 'read `c.error` after it',
    needsResponse: true,
    errorHandlers: ['onError'],
    responses: ['Context.json', 'Context.text', 'Context.html', 'Context.body', 'Context.newResponse', 'HTTPException'],
    takesErrorsBy: 'throw',
    errorConstructors: {
      module: 'hono/http-exception',
      arguments: { HTTPException: ['status', ['message', 'cause']] },
      statusMembers: ['status'],
    },
    responders: ['Context'],
  },
  {
    name: 'NestJS',
    packages: ['@nestjs/*'],
    errors: { ...byStatusName((name) => `${name}Exception`), MisdirectedException: 421, HttpException: { at: [[1]] } },
    handlers: {
      callees: ['createParamDecorator'],
      parameters: ['ExecutionContext', 'ArgumentsHost', 'ArgumentMetadata'],
      decorators: (
        'Controller Resolver WebSocketGateway Catch Cron Interval Timeout OnEvent MessagePattern EventPattern ' +
        'Processor Process'
      ).split(' '),
      types: [
        'CanActivate',
        'PipeTransform',
        'NestInterceptor',
        'NestMiddleware',
        'ExceptionFilter',
        'PassportStrategy',
        'AuthGuard',
      ],
    },
    container: {
      constructs: (
        'Injectable Controller Resolver Module Global SetMetadata UseGuards UseInterceptors UsePipes UseFilters ' +
        'ApiTags ApiBearerAuth'
      ).split(' '),
      injects: ['Inject'],
      resolves: ['get', 'resolve'],
      registers: ['Module', 'createTestingModule'],
      lists: ['providers', 'controllers', 'exports'],
      calls: (
        'onModuleInit onApplicationBootstrap onModuleDestroy beforeApplicationShutdown onApplicationShutdown ' +
        'configure canActivate intercept transform use catch'
      ).split(' '),
      marksMembers: true,
    },
    takesReturnValue: {
      response: { decorators: METHODS.map(upperFirst) },
      job: { decorators: ['Process'], methods: ['WorkerHost.process'] },
    },
    interceptors: ['NestInterceptor'],
    errorFilters: ['Catch'],
    // Up to version 11, options with no `description` drop the body's `error` field.
    answersWithCause: { except: ['HttpException'], keys: [], descriptions: NEST_DESCRIPTIONS },
    responses: ['HttpException', ...Object.keys(byStatusName((name) => `${name}Exception`))],
    takesErrorsBy: 'throw',
    errorConstructors: {
      module: '@nestjs/common',
      arguments: {
        ...forKeysOf(NEST_DESCRIPTIONS, ['message', ['cause']]),
        HttpException: ['message', 'status', ['cause']],
      },
      general: 'HttpException',
    },
  },
  {
    name: 'tRPC',
    packages: ['@trpc/server'],
    errors: { TRPCError: { at: [[0, 'code']] } },
    handlers: { callees: ['query', 'mutation', 'subscription', 'use', 'middleware', 'input', 'unstable_pipe'] },
    procedures: ['query', 'mutation', 'subscription'],
    responses: ['TRPCError'],
    hasTypedClient: true,
    neverRejects: ['next'],
    showsFailure: 'read the `ok` of what it gives',
    takesReturnValue: { response: { callees: ['query', 'mutation'] } },
    interceptors: ['middleware', 'use', 'transformer', 'registerClass', 'registerCustom'],
    answersWithCause: { keys: ['message'] },
    sendsMessageOfCause: true,
    hooks: { options: ['createContext'] },
    context: {
      key: 'ctx',
      relays: ['next'],
      callbacks: ['query', 'mutation', 'subscription', 'use', 'middleware', 'create', 'unstable_pipe'],
    },
    takesErrorsBy: 'throw',
    errorConstructors: {
      module: '@trpc/server',
      arguments: { TRPCError: [['code', 'message', 'cause']] },
      statusMembers: ['code'],
    },
  },
  {
    name: 'h3',
    packages: ['h3', 'nuxt', 'nitropack'],
    errors: { HTTPError: H3_STATUS },
    factories: { createError: H3_STATUS },
    // Version 2's `HTTPError` takes a missing status, message or headers from the cause.
    answersWithCause: { except: ['H3Error'] },
    handlers: {
      callees: ['defineEventHandler', 'eventHandler', 'defineHandler', 'defineMiddleware', ...ROUTES],
      parameters: ['H3Event'],
    },
    takesReturnValue: { response: { callees: ['defineEventHandler', 'eventHandler', 'defineHandler'] } },
    interceptors: ['onBeforeResponse', 'beforeResponse', 'onResponse'],
    takesErrorsBy: 'throw',
    errorConstructors: {
      module: 'h3',
      arguments: { createError: [['statusCode', 'message', 'cause']] },
      statusMembers: ['statusCode'],
    },
  },
  {
    name: 'GraphQL',
    packages: ['graphql', '@apollo/server', 'graphql-yoga'],
    errors: { GraphQLError: { at: [[1, 'extensions', 'code']] } },
    // Version 17 makes the cause the `originalError`, by which a server decides whether to mask this one.
    answersWithCause: {},
    throwers: eachFunction('parse parseValue parseType buildSchema', PARSER),
    handlers: {
      callees: ['GraphQLObjectType', 'GraphQLScalarType', 'ApolloServer', 'createSchema'],
      parameters: ['GraphQLResolveInfo'],
      types: ['GraphQLFieldResolver'],
    },
    hooks: { options: ['context'] },
    takesErrorsBy: 'throw',
  },
  {
    name: 'http-errors',
    packages: ['http-errors'],
    factories: {
      ...byStatusName((name) => name),
      ...Object.fromEntries(Object.values(byStatusName((name) => name)).map((status) => [status, status])),
      URITooLong: 414,
      HTTPVersionNotSupported: 505,
      createHttpError: FIRST_ARGUMENT,
    },
    errorConstructors: {
      module: 'http-errors',
      holder: { exported: 'default', local: 'createError' },
      arguments: {
        ...forKeysOf(
          byStatusName((name) => name),
          ['message'],
        ),
        createHttpError: ['status', 'message'],
      },
      hasClassForEachStatus: true,
      statusMembers: ['status', 'statusCode'],
    },
  },
  {
    name: 'Boom',
    packages: ['@hapi/boom'],
    errors: { Boom: { at: [[1, 'statusCode']], otherwise: 500 } },
    factories: BOOM_FACTORIES,
    errorConstructors: { module: '@hapi/boom', arguments: forKeysOf(BOOM_FACTORIES, ['message']) },
  },
  {
    name: 'hapi',
    packages: ['@hapi/hapi'],
    handlers: {
      callees: ['route', 'ext', 'scheme', 'strategy'],
      parameters: ['ResponseToolkit'],
      types: ['ServerRoute'],
    },
    responses: ['ResponseToolkit.response'],
    takesReturnValue: { response: { callees: ['route'] } },
    interceptors: ['onPreResponse', 'onPostHandler'],
    takesErrorsBy: 'throw',
    responders: ['ResponseToolkit', 'ResponseObject'],
  },
  {
    name: 'AWS Lambda',
    packages: ['aws-lambda'],
    handlers: {
      parameters: ['Context', 'APIGatewayProxyEventBase', 'APIGatewayProxyEventV2WithRequestContext', 'SQSEvent'],
      types: ['Handler', 'APIGatewayProxyHandler', 'APIGatewayProxyHandlerV2', 'SQSHandler'],
    },
    takesErrorsBy: 'throw',
  },
  {
    name: 'Azure Functions',
    packages: ['@azure/functions'],
    throwers: each('HttpRequest.json HttpRequest.formData', PARSER),
    handlers: {
      callees: [...METHODS, 'deleteRequest', 'http', 'timer'],
      parameters: ['InvocationContext'],
      types: ['HttpHandler'],
    },
  },
  {
    name: 'Google Cloud Functions',
    packages: ['@google-cloud/functions-framework'],
    handlers: { callees: ['http', 'cloudEvent'], types: ['HttpFunction'] },
  },
  {
    name: 'Hocuspocus',
    packages: ['@hocuspocus/server'],
    hooks: { methods: HOCUSPOCUS_HOOKS, options: HOCUSPOCUS_HOOKS },
  },
  { name: 'Feathers', packages: ['@feathersjs/feathers'], mustThrow: ['hooks'] },
  {
    name: 'prom-client',
    packages: ['prom-client'],
    handlers: { callees: ['Gauge', 'Counter', 'Histogram', 'Summary'] },
  },
  {
    name: 'a command line',
    packages: ['commander', 'yargs', 'cac'],
    handlers: { callees: ['action', 'command'] },
    mustThrow: ['argParser', 'option', 'requiredOption', 'argument', 'check', 'coerce', 'hook', 'middleware'],
  },
];
