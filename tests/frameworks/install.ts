import { execFileSync } from 'node:child_process';
import { installFixturePackages } from '../support/fixture-packages.js';

/** Prisma's client has no types until it is generated. That takes no engine, so none is downloaded. */
function generatePrismaClient() {
  const unused = process.execPath;
  execFileSync(process.execPath, ['node_modules/prisma/build/index.js', 'generate', '--schema', 'schema.prisma'], {
    cwd: import.meta.dirname,
    env: {
      ...process.env,
      CHECKPOINT_DISABLE: '1',
      PRISMA_SCHEMA_ENGINE_BINARY: unused,
      PRISMA_QUERY_ENGINE_LIBRARY: unused,
    },
  });
}

/** Runs once, so that test files in parallel do not install over each other. */
export function setup() {
  installFixturePackages(import.meta.dirname);
  generatePrismaClient();
}
