import fs from 'node:fs';
import path from 'node:path';

const PRELOAD = path.join(import.meta.dirname, 'interrupt.cjs');

/** The environment of a process that runs `script` just before its nth call of some `fs` functions. */
export function interruptAt(nth, script, calls = ['renameSync']) {
  return { NODE_OPTIONS: `--require ${JSON.stringify(PRELOAD)}`, INTERRUPT: JSON.stringify({ calls, nth, script }) };
}

export const sendSignal = (signal) => `process.kill(process.pid, '${signal}');`;

/** Every file below a folder with its text, and every empty folder, less the installed packages. */
export function treeOf(folder, prefix = '') {
  const entries = fs.readdirSync(folder, { withFileTypes: true }).filter(({ name }) => name !== 'node_modules');
  if (entries.length === 0) return { [prefix]: 'an empty folder' };
  return Object.assign(
    {},
    ...entries.map((entry) => {
      const file = path.join(folder, entry.name);
      const name = prefix + entry.name;
      return entry.isDirectory() ? treeOf(file, `${name}/`) : { [name]: fs.readFileSync(file, 'utf8') };
    }),
  );
}
