import { each, eachFunction, SIGNAL, type Framework } from './framework.js';

export const WEB_FRAMEWORKS: readonly Framework[] = [
  {
    name: 'Next.js',
    packages: ['next'],
    throwers: eachFunction('redirect permanentRedirect notFound forbidden unauthorized', SIGNAL),
    signalRethrowers: ['unstable_rethrow'],
    signalModule: 'next/navigation',
    signalTests: {
      isNextRouterError: ['*'],
      isRedirectError: ['redirect', 'permanentRedirect'],
      isHTTPAccessFallbackError: ['notFound', 'forbidden', 'unauthorized'],
      isNotFoundError: ['notFound'],
    },
    handlers: {
      parameters: ['NextApiResponse', 'GetServerSidePropsContext'],
      requests: ['NextRequest'],
      types: ['NextApiHandler', 'GetServerSideProps', 'GetStaticProps', 'NextMiddleware'],
      exports: {
        files: /\/(app\/(.*\/)?(route|page|layout)|pages\/.*|middleware|proxy)\.[cm]?[jt]sx?$/,
        names: /^(default|middleware|proxy|generateMetadata|getServerSideProps|getStaticProps|[A-Z]+)$/,
      },
    },
    responses: ['NextResponse', 'json', 'send'],
    takesErrorsBy: 'throw',
    responders: ['NextResponse', 'NextApiResponse'],
  },
  {
    name: 'React Router',
    packages: ['react-router', 'react-router-dom', '@remix-run/*'],
    factories: eachFunction('redirect redirectDocument replace data json', 'signal'),
    // It holds only for what the router has made of a signal, and so for nothing that a loader can catch.
    signalTests: { isRouteErrorResponse: [] },
    handlers: {
      parameters: ['LoaderFunctionArgs', 'ActionFunctionArgs', 'ServerDataFunctionArgs', 'ClientDataFunctionArgs'],
      types: ['LoaderFunction', 'ActionFunction'],
      exports: { files: /\.[cm]?[jt]sx?$/, names: /^(loader|action|clientLoader|clientAction)$/ },
    },
    responses: ['data', 'json'],
    hasTypedClient: true,
    takesErrorsBy: 'throw',
  },
  {
    name: 'SvelteKit',
    packages: ['@sveltejs/kit'],
    // Version 1 returns these for the caller to throw; version 2 throws them.
    factories: eachFunction('redirect error', 'signal'),
    throwers: eachFunction('redirect error invalid', SIGNAL),
    signalModule: '@sveltejs/kit',
    signalTests: { isRedirect: ['redirect'], isHttpError: ['error'], isValidationError: ['invalid'] },
    handlers: {
      parameters: ['RequestEvent', 'ServerLoadEvent', 'LoadEvent'],
      types: ['RequestHandler', 'Handle', 'Load', 'ServerLoad', 'Actions', 'Action'],
      exports: {
        files: /\/(\+(page|layout|server)|hooks)(\.\w+)?\.[jt]s$/,
        names: /^(load|actions|handle\w*|[A-Z]+)$/,
      },
    },
    responses: ['json', 'text', 'error', 'fail'],
    takesErrorsBy: 'throw',
  },
  {
    name: 'TanStack Router',
    packages: ['@tanstack/router-core', '@tanstack/react-router', '@tanstack/solid-router'],
    factories: each('redirect notFound', 'signal'),
    throwers: each('redirect notFound', { kind: 'signal', onlyWith: 'throw' }),
    signalTests: { isRedirect: ['redirect'], isNotFound: ['notFound'] },
    handlers: { callees: ['createRoute', 'createRootRoute', 'createFileRoute'] },
  },
  {
    name: 'Solid Router',
    packages: ['@solidjs/router'],
    factories: eachFunction('redirect', 'signal'),
  },
  {
    name: 'React',
    packages: ['react', 'preact'],
    throwers: eachFunction('use', SIGNAL),
    handlers: {
      callees: ['useEffect', 'useLayoutEffect', 'useEffectEvent', 'useActionState', 'startTransition'],
    },
  },
  {
    name: 'Vue',
    packages: ['vue', '@vue/*'],
    handlers: { callees: ['watch', 'watchEffect'] },
  },
  {
    name: 'TanStack Query',
    packages: ['@tanstack/query-core', '@tanstack/react-query', '@tanstack/vue-query'],
    errors: { CancelledError: 'signal' },
    neverRejects: [
      'invalidateQueries',
      'refetchQueries',
      'resetQueries',
      'cancelQueries',
      'prefetchQuery',
      'prefetchInfiniteQuery',
      'refetch',
      'fetchNextPage',
      'fetchPreviousPage',
    ],
    rejectsWith: 'throwOnError',
    showsFailure: 'pass `{ throwOnError: true }`',
  },
  {
    name: 'next-safe-action',
    packages: ['next-safe-action'],
    handlers: { callees: ['action', 'stateAction'] },
    mustThrow: ['use', 'useValidated', 'createMiddleware'],
    takesErrorsBy: 'throw',
  },
  { name: 'UploadThing', packages: ['uploadthing'], mustThrow: ['middleware'] },
  // A refusal can be `null` too, but any object signs the user in.
  { name: 'Auth.js', packages: ['@auth/core', 'next-auth'], hooks: { options: ['authorize'] } },
  {
    name: 'Better Auth',
    packages: ['better-auth', '@better-auth/*'],
    mustThrow: ['createAuthMiddleware'],
    hooks: { options: ['before'] },
  },
  { name: 'SWR', packages: ['swr'], mustThrow: ['*'] },
  {
    name: 'Redux Toolkit',
    packages: ['@reduxjs/toolkit'],
    mustThrow: ['createAsyncThunk'],
    returnsFailures: ['query', 'mutation', 'infiniteQuery'],
  },
];
