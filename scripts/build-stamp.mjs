// Most npm scripts start with a build. A hash of its inputs and its output lets all but the first skip it.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

/** Installing again removes it, so a new compiler or bundler gets a new build. */
const STAMP = 'node_modules/.cache/build-stamp';
const INPUTS = ['src', 'scripts', 'package.json', 'package-lock.json', 'tsconfig.json'];

function filesIn(name) {
  const stats = fs.statSync(name, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [name] : [];
  return fs
    .readdirSync(name)
    .sort()
    .flatMap((entry) => filesIn(path.join(name, entry)));
}

function hashOf(names) {
  const hash = createHash('sha256');
  for (const file of names.flatMap(filesIn)) hash.update(`\0${file}\0`).update(fs.readFileSync(file));
  return hash.digest('hex');
}

// Taken before the build starts, so that a file saved during it is built the next time.
const inputs = hashOf(INPUTS);
const stamp = () => `${inputs} ${hashOf(['dist'])}`;

export function isBuildCurrent() {
  return fs.existsSync(STAMP) && fs.readFileSync(STAMP, 'utf8') === stamp();
}

export function recordBuild() {
  fs.mkdirSync(path.dirname(STAMP), { recursive: true });
  fs.writeFileSync(STAMP, stamp());
}
