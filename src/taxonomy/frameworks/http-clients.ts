import { each, PARSER, type Framework } from './framework.js';

const FETCHES = ['fetch', '_fetch', 'unfetch'];

/** Clients that can request any URL. */
export const HTTP_CLIENTS: readonly Framework[] = [
  {
    name: 'axios',
    packages: ['axios'],
    service: { isHttp: true },
    errors: { CanceledError: 'signal', AxiosError: 'infrastructure' },
    wrapsEveryFailure: ['AxiosError'],
  },
  // Its calls give observables, which nothing awaits directly.
  { name: 'axios', packages: ['@nestjs/axios'], service: { isHttp: true, isSynchronous: true } },
  {
    name: 'an HTTP client',
    packages: ['got', 'ky', 'ofetch', 'superagent', 'wretch', 'gaxios'],
    service: { isHttp: true },
  },
  {
    name: '`fetch`',
    packages: ['node-fetch', 'cross-fetch', 'isomorphic-fetch', 'isomorphic-unfetch', 'unfetch', 'make-fetch-happen'],
    failures: each(FETCHES.join(' '), 'service'),
    throwers: each('Body.json BodyMixin.json', PARSER),
    fetchers: FETCHES,
  },
  {
    name: 'undici',
    packages: ['undici'],
    failures: each('fetch request stream', 'service'),
    throwers: each('Body.json BodyMixin.json BodyReadable.json', PARSER),
    fetchers: ['fetch', 'request'],
  },
];
