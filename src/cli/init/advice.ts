import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { installedFolder } from '../../compiler/files/packages.js';
import { relativePath } from '../../compiler/files/paths.js';
import { name as packageName } from '../../package-info.js';
import { shellWord } from '../../rewrite/text/shell.js';
import { shortPath } from '../../session/messages.js';
import { installedVersion } from '../../session/workspace.js';
import { plural } from '../terminal.js';
import { source } from './config-text.js';
import type { Layout } from './layout.js';

/** The line that gets the policy, in the kind of module that a config is written as. */
function importLine(host: string, file: string): string {
  const specifier = source(`./${relativePath(path.dirname(host), file)}`);
  const parsed = ts.createSourceFile(host, readFileSync(host, 'utf8'), ts.ScriptTarget.Latest);
  return ts.isExternalModule(parsed)
    ? `import policy from ${specifier};`
    : `const policy = require(${specifier}).default;`;
}

const INSTALLERS = { 'pnpm-lock.yaml': 'pnpm add', 'yarn.lock': 'yarn add', 'bun.lock': 'bun add' };

/** What the config needs and the project lacks, or has in a version that will not do. */
function missingIn(root: string): string[] {
  const isBefore = (name: string, version: string): boolean =>
    (installedVersion(name, root) ?? '0').localeCompare(version, 'en', { numeric: true }) < 0;
  const isNative = !isBefore('typescript', '7');
  return [
    ...(isBefore('eslint', '9.22') ? ['eslint@10'] : []),
    ...(isNative || isBefore('typescript', '5.0.4') ? ['typescript@~6.0'] : []),
    ...(isNative ? ['@typescript/native@npm:typescript@7'] : []),
  ];
}

function installAdvice(root: string): string[] {
  const missing = missingIn(root);
  const installer = Object.entries(INSTALLERS).find(([lock]) => existsSync(path.join(root, lock)))?.[1];
  const flags = existsSync(path.join(root, 'pnpm-workspace.yaml')) ? '-D -w' : '-D';
  const command = [installer ?? 'npm install', flags, ...missing].join(' ');
  return [
    // The plugin is not on the npm registry, where its name could be another's package.
    ...(installedFolder(packageName, root) === undefined
      ? [`Install ${packageName} from the git URL or the tarball that you ran it from.`]
      : []),
    ...(missing.length > 0 ? [`Install what the config needs: ${command}`] : []),
  ];
}

function overlapAdvice([first = '', ...others]: readonly string[]): string {
  const rules =
    others.length > 0
      ? `\`${first}\` and ${plural(others.length, 'other rule')} there report`
      : `\`${first}\` there reports`;
  return `${rules} some of the same faults. For one report each, wrap the whole config in \`withoutOverlaps(...)\`, from ${packageName}.`;
}

/** What is left to do before `eslint` lints with the new policy. */
export function adviceFor(root: string, layouts: readonly Layout[]): string[] {
  const imports = layouts.flatMap(({ host, file, typed, base, overlapping }) => {
    if (host === undefined) return [];
    const standsAlone = layouts.length === 1 && typed.length === 0 && base === process.cwd();
    return [
      `${shortPath(host)} is left as it is. To use the policy, put this at its top, and \`...policy\` last in its config:`,
      `  ${importLine(host, file)}`,
      ...(overlapping.length > 0 ? [overlapAdvice(overlapping)] : []),
      ...(standsAlone ? [`Or try it by itself: npx eslint --config ${shellWord(shortPath(file))}`] : []),
    ];
  });
  return [
    ...installAdvice(root),
    ...imports,
    'Lint with `npx eslint`, or with `npx error-policy check` for these rules alone.',
  ];
}
