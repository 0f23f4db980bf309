import { PLATFORM } from '../../compiler/files/packages.js';
import { each, eachFunction, PARSER, type Framework, type Thrower } from './framework.js';

const OUTAGE: Thrower = { kind: 'infrastructure' };

const FILE_OPERATIONS =
  'access appendFile chmod copyFile cp lstat mkdir mkdtemp open opendir readFile readdir readlink realpath rename rm ' +
  'rmdir stat symlink truncate unlink writeFile';

const PROBES = 'access stat lstat realpath readlink readdir opendir';
const RELEASES = 'rm rmdir unlink';

const inBothForms = (names: string): string => names.replace(/\w+/g, '$&Sync fs/promises.$&');

export const PLATFORMS: readonly Framework[] = [
  {
    name: 'the platform',
    packages: [PLATFORM, 'node', 'undici-types', 'bun-types', '@cloudflare/workers-types'],
    errors: {
      ...each('TypeError RangeError ReferenceError EvalError URIError AssertionError', 'bug' as const),
      Response: 'signal',
      DOMException: { at: [[1]] },
    },
    throwers: {
      ...each('JSON.parse URL RegExp BigInt atob decodeURI decodeURIComponent', PARSER),
      ...each('Body.json BodyMixin.json Body.formData', PARSER),
      ...each(inBothForms(FILE_OPERATIONS), OUTAGE),
      ...each('fetch execSync execFileSync', OUTAGE),
      throwIfAborted: { kind: 'signal' },
    },
    failures: {
      fetch: 'service',
      ...each(inBothForms(PROBES), 'probe'),
      ...each(inBothForms(RELEASES), 'release'),
      'realpathSync.native': 'probe',
      closeSync: 'release',
    },
    emitters: [
      ...'function.spawn function.fork worker_threads.Worker function.createReadStream function.createWriteStream'.split(
        ' ',
      ),
      ...'net.connect net.createConnection net.Socket tls.connect dgram.createSocket'.split(' '),
      ...'http.request http.get https.request https.get http2.connect'.split(' '),
    ],
    commands: Object.keys(eachFunction('exec execFile spawn execSync execFileSync spawnSync', true)),
    acceptors: ['net.createServer', 'net.Server', 'tls.createServer'],
    timers: ['setTimeout', 'setInterval', 'setImmediate', 'nextTick', 'queueMicrotask', 'requestAnimationFrame'],
    listeners: ['createServer', 'createSecureServer'],
    fetchers: ['fetch'],
    handlers: {
      callees: ['createServer', 'FinalizationRegistry'],
      parameters: ['ServerResponse', 'Http2ServerResponse'],
    },
    responses: ['Response', 'Response.json', 'ServerResponse.end', 'ServerResponse.write'],
    inspects: [
      ...'log info warn error debug trace dir table'.split(' ').map((name) => `Console.${name}`),
      ...'keys hasOwn is isFrozen getOwnPropertyNames'.split(' ').map((name) => `ObjectConstructor.${name}`),
      ...'JSON.stringify structuredClone ArrayConstructor.isArray Boolean util.inspect'.split(' '),
      ...'assert ok equal notEqual strictEqual notStrictEqual deepEqual deepStrictEqual throws rejects'.split(' '),
    ],
    listsKeys: ['ObjectConstructor.keys', 'ObjectConstructor.getOwnPropertyNames'],
    replacesMember: ['MockTracker.method'],
    runsTests: ['test', 'it', 'describe', 'suite', 'before', 'after', 'beforeEach', 'afterEach'],
  },
  {
    name: 'a shell',
    packages: ['execa', 'tinyexec', 'nano-spawn', 'node-ssh'],
    commands: ['execa', 'execaSync', 'execaCommand', 'exec', 'execCommand', 'spawn'],
  },
  {
    name: 'fs-extra',
    packages: ['fs-extra', 'graceful-fs'],
    failures: {
      ...each(`${PROBES} pathExists`.replace(/\w+/g, '$& $&Sync'), 'probe' as const),
      ...each(`${RELEASES} remove`.replace(/\w+/g, '$& $&Sync'), 'release' as const),
    },
  },
];
