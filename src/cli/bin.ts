#!/usr/bin/env node

/** Describes a failure in one sentence. A stack trace is printed only on request. */
function describe(error: unknown): string {
  if (!(error instanceof Error)) return `error-policy: ${String(error)}`;
  if (process.env.DEBUG === 'error-policy') return error.stack ?? error.message;
  const missing = /Cannot find (?:module|package) '(typescript|eslint)[/']/.exec(error.message)?.[1];
  if (missing) return `error-policy: ${missing} is not installed; run: npm install -D eslint typescript@~6.0`;
  if (error.name === 'SetupError') return error.message;
  return `error-policy: ${error.message.trim()} (DEBUG=error-policy prints where this happened.)`;
}

process.stdout.once('error', (error: NodeJS.ErrnoException) => {
  // Each later write fails in the same way.
  process.stdout.on('error', () => undefined);
  // `error-policy inventory | head` closes the pipe early, which is no failure.
  if (error.code === 'EPIPE') return;
  const cause = error.code === 'ENOSPC' ? 'the disk is full' : error.message;
  console.error(`error-policy: the output could not be written: ${cause}.`);
  process.on('exit', () => (process.exitCode = 2));
});

try {
  // Imported late, so that a missing or unusable peer dependency is described in the same way.
  const { run } = await import('./commands.js');
  process.exitCode = await run(process.argv);
} catch (error) {
  console.error(describe(error));
  process.exitCode = 2;
}

export {};
