import { PLATFORM } from '../../compiler/packages.js';
import { each, type Framework, type Thrower } from './framework.js';

const PARSER: Thrower = { kind: 'validation', parser: true };
const OUTAGE: Thrower = { kind: 'infrastructure' };

const FILE_OPERATIONS =
  'access appendFile chmod copyFile cp lstat mkdir mkdtemp open opendir readFile readdir readlink realpath rename rm ' +
  'rmdir stat symlink truncate unlink writeFile';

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
      ...each(FILE_OPERATIONS.replace(/\w+/g, '$&Sync'), OUTAGE),
      ...each(FILE_OPERATIONS.replace(/\w+/g, 'fs/promises.$&'), OUTAGE),
      ...each('fetch execSync execFileSync', OUTAGE),
      throwIfAborted: { kind: 'signal' },
    },
    handlers: { callees: ['createServer'], parameters: ['ServerResponse', 'Http2ServerResponse'] },
    responses: ['Response', 'Response.json', 'ServerResponse.end', 'ServerResponse.write'],
    inspects: [
      ...'log info warn error debug trace dir table'.split(' ').map((name) => `Console.${name}`),
      ...'keys hasOwn is isFrozen getOwnPropertyNames'.split(' ').map((name) => `ObjectConstructor.${name}`),
      ...'JSON.stringify structuredClone ArrayConstructor.isArray Boolean util.inspect'.split(' '),
      ...'assert ok equal notEqual strictEqual notStrictEqual deepEqual deepStrictEqual'.split(' '),
    ],
    runsTests: ['test', 'it', 'describe', 'suite', 'before', 'after', 'beforeEach', 'afterEach'],
  },
  {
    name: 'zod',
    packages: ['zod'],
    errors: each('ZodError $ZodError ZodRealError', 'validation'),
    throwers: each('parse parseAsync decode decodeAsync', PARSER),
  },
  {
    name: 'valibot',
    packages: ['valibot'],
    errors: { ValiError: 'validation' },
    throwers: each('parse parseAsync assert', PARSER),
  },
  {
    name: 'yup',
    packages: ['yup'],
    errors: { ValidationError: 'validation' },
    throwers: each('validate validateSync cast', PARSER),
  },
  {
    name: 'a text parser',
    packages: ['yaml', 'js-yaml', 'json5', 'smol-toml'],
    throwers: each('parse load', PARSER),
  },
];
