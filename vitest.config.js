import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** The suites that take longest for what they cover. `npm test` leaves them to `npm run test:slow`. */
const SLOW = [
  'tests/{limits,new-rule}.test.ts',
  'tests/cli/{init,writer,writing}.test.ts',
  'tests/rewrite/split/{declarations,moves}.test.ts',
  'tests/rewrite/**/generated-programs.test.ts',
];

export default defineConfig({
  test: {
    exclude: ['**/node_modules/**'],
    // Most tests build a TypeScript program; sharing the worker lets them share the parsed libraries.
    isolate: false,
    // Vitest's default leaves a core free, which on two cores is half of them. Each worker holds its own compiler.
    maxWorkers: Math.min(availableParallelism(), 8),
    // A type check makes many short-lived objects, which a larger young generation collects in fewer passes.
    execArgv: ['--max-semi-space-size=128'],
    chaiConfig: { truncateThreshold: 0 },
    testTimeout: 300_000,
    hookTimeout: 300_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'plugin',
          include: ['tests/**/*.test.ts'],
          exclude: ['tests/{frameworks,next,page}/**', ...SLOW],
        },
      },
      { extends: true, test: { name: 'slow', include: SLOW } },
      // Only these need the frameworks, so only a run that includes them waits for the install.
      {
        extends: true,
        test: {
          name: 'frameworks',
          include: ['tests/frameworks/*.test.ts', 'tests/frameworks/migrations/*.test.ts'],
          globalSetup: 'tests/frameworks/install.ts',
        },
      },
    ],
  },
});
