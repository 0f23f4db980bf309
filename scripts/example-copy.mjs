import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const repository = path.resolve(import.meta.dirname, '..');

export const original = path.join(repository, 'examples/order-service');

/** Makes a folder's `node_modules` hold this plugin and some of the packages that the repository has installed. */
export function linkPackages(folder, names) {
  const links = [
    ['eslint-plugin-error-policy', repository],
    ...names.map((name) => [name, path.join(repository, 'node_modules', name)]),
  ];
  for (const [name, target] of links) {
    const link = path.join(folder, 'node_modules', name);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    fs.symlinkSync(target, link, 'junction');
  }
}

/** The example service in a temporary folder, ready to be linted and changed. */
export function copyExample() {
  const copy = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'order-service-')));
  fs.cpSync(original, copy, { recursive: true });
  linkPackages(copy, ['eslint', 'typescript', 'neverthrow']);
  return copy;
}
