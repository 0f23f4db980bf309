import fs from 'node:fs';
import path from 'node:path';

const generated = path.join(import.meta.dirname, 'node_modules/.generated-prisma');

/** Prisma writes its client among a project's own files. */
export const PRISMA_CLIENT = Object.fromEntries(
  fs
    .readdirSync(generated, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => [path.join('generated', name), fs.readFileSync(path.join(generated, name), 'utf8')]),
);
