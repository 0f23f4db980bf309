import { constants } from 'node:os';
import { setImmediate } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Runs synchronous work that Ctrl-C must not cut short. If a signal came, it prints what the work returns, and ends
 * the process by that signal. If the work throws, the command ends with that error instead.
 */
export async function holdingSignals(work: () => string): Promise<void> {
  const received: NodeJS.Signals[] = [];
  const hold = (signal: NodeJS.Signals): void => {
    received.push(signal);
  };
  let outcome: string;
  for (const signal of SIGNALS) process.on(signal, hold);
  try {
    outcome = work();
    // Node delivers a signal when its event loop polls, and there is a poll between any two immediates.
    await setImmediate();
    await setImmediate();
  } finally {
    for (const signal of SIGNALS) process.off(signal, hold);
  }
  const [signal] = received;
  if (signal === undefined) return;
  console.error(`error-policy: stopped by ${signal}; ${outcome}.`);
  // A shell stops its script only if the command died of the signal. Windows has no such death.
  if (process.platform !== 'win32') process.kill(process.pid, signal);
  process.exit(128 + constants.signals[signal]);
}
