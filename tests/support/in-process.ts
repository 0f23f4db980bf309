// Runs the built command, or ESLint's, in the test's own process. A new process spends seconds loading the compiler.
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';
import ts from 'typescript';
import { vi } from 'vitest';
import { repository } from './sandbox.js';

const require = createRequire(import.meta.url);
const nativeImport = require('./native-import.cjs');
const { clearCaches } = require('@typescript-eslint/parser');

// TypeScript remembers the first working directory that it sees, which must not be a sandbox that is then removed.
ts.sys.getCurrentDirectory();

const dist = path.join(repository, 'dist');
let runs = 0;
let isRunning = false;

function captureOutput() {
  const output = { stdout: '', stderr: '' };
  const spies = Object.entries({ stdout: 'log', stderr: 'error' }).flatMap(([stream, method]) => {
    const write = (text) => {
      output[stream] += text;
      return true;
    };
    return [
      vi.spyOn(process[stream], 'write').mockImplementation(write),
      vi.spyOn(console, method).mockImplementation((...parts) => write(`${format(...parts)}\n`)),
    ];
  });
  return { output, restore: () => spies.forEach((spy) => spy.mockRestore()) };
}

/** Gives `main` the folder, arguments and environment of a process of its own, and puts everything back afterwards. */
async function asProcess(cwd, argv, env, main) {
  if (isRunning) throw new Error('Commands share the working directory, so await one before the next starts.');
  isRunning = true;
  const before = { cwd: process.cwd(), argv: process.argv };
  const listeners = process.stdout.listeners('error');
  const { output, restore } = captureOutput();
  try {
    for (const [name, value] of Object.entries({ FORCE_COLOR: undefined, ...env })) vi.stubEnv(name, value);
    process.chdir(cwd);
    process.argv = [process.execPath, ...argv];
    const status = await main();
    return { status, ...output };
  } finally {
    restore();
    vi.unstubAllEnvs();
    process.chdir(before.cwd);
    process.argv = before.argv;
    process.exitCode = undefined;
    for (const listener of process.stdout.listeners('error'))
      if (!listeners.includes(listener)) process.stdout.off('error', listener);
    clearCaches();
    isRunning = false;
  }
}

export function runCli(cwd, args, env) {
  const bin = path.join(dist, 'cli/bin.js');
  return asProcess(cwd, [bin, ...args], env, async () => {
    // A new query makes Node evaluate the script again.
    await nativeImport(`${pathToFileURL(bin).href}?run=${++runs}`);
    return process.exitCode;
  });
}

export function runEslint(cwd, args = []) {
  const folder = path.join(repository, 'node_modules/eslint');
  return asProcess(cwd, [path.join(folder, 'bin/eslint.js'), ...args], {}, () =>
    require(path.join(folder, 'lib/cli.js')).execute(process.argv),
  );
}

/** Maps a list through an async function, one item at a time. */
export async function inTurn(items, run) {
  const results = [];
  for (const item of items) results.push(await run(item));
  return results;
}
