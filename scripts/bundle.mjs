// Bundles the plugin and the command line. Every run of ESLint pays for loading the plugin, so it is a few files.
import { build } from 'esbuild';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';

const COMPILER_PACKAGES = /^(typescript|ts-api-utils)$/;

/**
 * Loads the compiler with `require`, and binds each member that is used once. An `import` makes Node scan its 9 MB
 * for exports first, and each `ts.isIdentifier` is then a call of a getter, which takes longer than the test itself.
 */
const bindCompiler = {
  name: 'bind-compiler',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/, namespace: 'file' }, async ({ path }) => ({
      contents: (await readFile(path, 'utf8')).replace(/^import ts from/m, 'import * as ts from'),
      loader: 'ts',
    }));
    bundler.onResolve({ filter: COMPILER_PACKAGES }, ({ path }) => ({ path, namespace: 'bound' }));
    bundler.onLoad({ filter: COMPILER_PACKAGES, namespace: 'bound' }, ({ path }) => ({
      resolveDir: 'src/compiler',
      contents: [
        "import './require-supported.js';",
        "import { createRequire } from 'node:module';",
        `const members = createRequire(import.meta.url)('${path}');`,
        'const member = (name) => members[name];',
        ...Object.keys(createRequire(import.meta.url)(path)).map(
          (name) => `export const ${name} = /* @__PURE__ */ member('${name}');`,
        ),
      ].join('\n'),
    }));
  },
};

export function bundle() {
  return build({
    entryPoints: ['src/index.ts', 'src/cli/bin.ts'],
    outdir: 'dist',
    chunkNames: '[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    packages: 'external',
    sourcemap: true,
    sourcesContent: false,
    plugins: [bindCompiler],
    logOverride: { 'import-is-undefined': 'error' },
  });
}
