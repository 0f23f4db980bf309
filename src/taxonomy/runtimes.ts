import { isBuiltin } from 'node:module';
import path from 'node:path';
import ts from 'typescript';
import { dependenciesOf, namesPackage, packageNameIn } from '../compiler/files/packages.js';
import { cached, cachedInProject, type Project } from '../compiler/project.js';
import { isVariableReference, nodesNamed, nodesNamedInProject } from '../compiler/references.js';
import { functionOf, isGlobal } from '../compiler/symbols.js';
import { callTaking } from '../compiler/syntax/calls.js';
import { nameOf } from '../compiler/syntax/nodes.js';
import { someNode } from '../compiler/syntax/traversal.js';
import { isServerCode } from './entry-points.js';
import { SERVERS } from './frameworks/servers.js';
import { guesses } from './guesses/index.js';
import { isInTestFile } from './specifiers.js';

/** Packages that only browser code imports. */
const VIEW_PACKAGES = [
  'react',
  'react-dom',
  'preact',
  'vue',
  'svelte',
  'solid-js',
  '@angular/*',
  'mobx*',
  'prosemirror-*',
];
const SERVER_PACKAGES = ['server-only', ...SERVERS.flatMap(({ packages }) => packages)];
const PAGE_GLOBALS = ['window', 'document', 'localStorage', 'sessionStorage'];
/** Extension hosts, which log an unhandled rejection and carry on. */
const FORGIVING_HOSTS = ['@types/vscode', 'obsidian'];

function importsOf(file: ts.SourceFile): string[] {
  return file.statements.filter(ts.isImportDeclaration).flatMap(({ moduleSpecifier }) => nameOf(moduleSpecifier) ?? []);
}

/** Whether a file runs in a browser: it has JSX, a UI import or a DOM global, and no Node or server import. */
export const runsInBrowser = cachedInProject((project: Project, file: ts.SourceFile): boolean => {
  const imports = importsOf(file);
  const importsAny = (packages: readonly string[]): boolean =>
    imports.some((specifier) => packages.some((pattern) => namesPackage(pattern, packageNameIn(specifier))));
  if (imports.some(isBuiltin) || importsAny(SERVER_PACKAGES) || file.statements.some(isServerCode)) return false;
  const isUsed = (name: string): boolean =>
    nodesNamed(file, name).some((node) => isVariableReference(node) && isGlobal(project, node, name));
  return file.languageVariant === ts.LanguageVariant.JSX || importsAny(VIEW_PACKAGES) || PAGE_GLOBALS.some(isUsed);
});

/** Whether the project listens for unhandled rejections, and does not end the process on one. */
const logsUnhandledRejections = cached((project: Project): boolean =>
  nodesNamedInProject(project, 'unhandledRejection').some((event) => {
    const listener = callTaking(event)?.call.arguments?.[1];
    const code = listener && functionOf(project, listener)?.body;
    const endsProcess = (node: ts.Node): boolean =>
      ts.isThrowStatement(node) || (ts.isCallExpression(node) && guesses.endsProcess.matches(nameOf(node.expression)));
    return !!code && !someNode(code, endsProcess) && !isInTestFile(project, event);
  }),
);

/** Whether a file's runtime only logs an unhandled rejection, and does not exit. */
export function survivesRejections(project: Project, file: ts.SourceFile): boolean {
  return (
    runsInBrowser(project, file) ||
    dependenciesOf(project, path.dirname(file.fileName)).some((name) => FORGIVING_HOSTS.includes(name)) ||
    logsUnhandledRejections(project)
  );
}
