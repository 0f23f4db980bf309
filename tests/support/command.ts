import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { linkPackages } from '../../scripts/example-copy.mjs';
import { inSandbox, repository } from './sandbox.js';

function runScript(cwd, script, args, env) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [script, ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: Infinity,
    env: { ...process.env, FORCE_COLOR: undefined, ...env },
  });
  return { status, stdout, stderr };
}

/** Runs the command in a process of its own. Where the process is not the subject, `runCli` is much faster. */
export function errorPolicy(cwd, args, env) {
  return runScript(cwd, path.join(repository, 'dist/cli/bin.js'), args, env);
}

export function eslint(cwd, args = []) {
  return runScript(cwd, path.join(repository, 'node_modules/eslint/bin/eslint.js'), args);
}

/** A sandbox in which a config file can import the plugin. */
export function inProject(files, options, use) {
  return inSandbox(files, { compilerOptions: { lib: ['es2022'] }, ...options }, (sandbox) => {
    fs.unlinkSync(sandbox.path('node_modules'));
    linkPackages(sandbox.directory, [
      'eslint',
      'typescript',
      'neverthrow',
      ...(options.dependencies ?? []).filter((name) => name !== 'neverthrow'),
    ]);
    return use(sandbox);
  });
}

export function configWith(policy) {
  return `import errorPolicy, { definePolicy } from 'eslint-plugin-error-policy';
export default [errorPolicy.configs.parser, ...definePolicy(${JSON.stringify(policy)})];\n`;
}

export const SWALLOWS = 'declare function work(): void;\nexport function run() {\n  try { work(); } catch {}\n}\n';
export const FIXABLE = `class ItemNotFound extends Error {}
function price(sku: string): number {
  if (sku !== 'tea') throw new ItemNotFound(sku);
  return 3;
}
export function label(sku: string): string {
  try {
    return String(price(sku));
  } catch (error) {
    if (error instanceof ItemNotFound) return 'none';
    throw error;
  }
}
`;
export const CLEAN = 'export const one = 1;\n';

/** Each finding of a run with `--format json`, as "file:line rule". */
export function findingsOf({ stdout, stderr }, folder) {
  if (!stdout.startsWith('[')) throw new Error(stderr);
  return JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages.map(
      ({ line, ruleId, message }) =>
        `${path.relative(folder, filePath)}:${line} ${ruleId?.replace('error-policy/', '') ?? message}`,
    ),
  );
}
