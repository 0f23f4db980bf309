// Compiles into an empty dist/, so that a deleted source file never reaches the package.
import { buildSync } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { isBuildCurrent, recordBuild } from './build-stamp.mjs';
import { bundle } from './bundle.mjs';

const { resolve } = createRequire(import.meta.url);

/** The page carries its layout library, and so its licence. */
function licenceOf(name) {
  const text = readFileSync(path.join(path.dirname(resolve(`${name}/package.json`)), 'LICENSE'), 'utf8');
  return `/*! ${name}\n${text.replaceAll('\r', '')}*/`;
}

if (isBuildCurrent()) process.exit(0);

rmSync('dist', { recursive: true, force: true });
buildSync({
  entryPoints: [
    { in: 'src/page/main.ts', out: 'page' },
    { in: 'src/page/page.css', out: 'page' },
  ],
  outdir: 'dist/page',
  bundle: true,
  minify: true,
  legalComments: 'none',
  banner: { js: ['@dagrejs/dagre', '@dagrejs/graphlib'].map(licenceOf).join('\n') },
});
await bundle();
const declarations = spawnSync(process.execPath, [resolve('typescript/bin/tsc'), '--emitDeclarationOnly'], {
  stdio: 'inherit',
});
if (declarations.status === 0) recordBuild();
process.exitCode = declarations.status ?? 1;
