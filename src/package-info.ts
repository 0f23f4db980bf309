import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);
// By the package's own name, since the build decides which file this code ends up in.
const manifest = require.resolve('eslint-plugin-error-policy/package.json');

/** Where the package is installed. */
export const packageFolder = path.dirname(manifest);

export const { name, version } = require(manifest) as { name: string; version: string };
