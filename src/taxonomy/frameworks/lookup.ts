import ts from 'typescript';
import { isOwnCode, namesPackage, packageOf } from '../../compiler/files/packages.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { declarationOfSymbol, declaredName, symbolOf } from '../../compiler/symbols.js';
import { isMemberAccess, nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { CONTAINERS } from './containers.js';
import { DATA_LIBRARIES } from './data.js';
import { EMITTERS } from './emitters.js';
import type { Framework } from './framework.js';
import { HTTP_CLIENTS } from './http-clients.js';
import { JOB_RUNNERS } from './jobs.js';
import { PLATFORMS } from './platform.js';
import { SERVERS } from './servers.js';
import { SERVICE_CLIENTS } from './services.js';
import { TEST_RUNNERS } from './testing.js';
import { VALIDATORS } from './validators.js';
import { WEB_FRAMEWORKS } from './web.js';

export const FRAMEWORKS: readonly Framework[] = [
  ...PLATFORMS,
  ...SERVERS,
  ...WEB_FRAMEWORKS,
  ...DATA_LIBRARIES,
  ...SERVICE_CLIENTS,
  ...HTTP_CLIENTS,
  ...JOB_RUNNERS,
  ...EMITTERS,
  ...VALIDATORS,
  ...CONTAINERS,
  ...TEST_RUNNERS,
];

/** Something that a known library declares. */
export interface Api {
  framework: Framework;
  /** The keys under which a table may list the API, the most specific first. */
  names: readonly string[];
}

function isGeneratedFor(file: ts.SourceFile, runtime: RegExp): boolean {
  return file.statements.some((statement) => {
    const bindings = ts.isImportDeclaration(statement) ? statement.importClause?.namedBindings : undefined;
    return (
      !!bindings && ts.isNamespaceImport(bindings) && runtime.test(nameOf(bindings.parent.parent.moduleSpecifier) ?? '')
    );
  });
}

/** A package's own entry comes before that of its scope: `@nestjs/axios` is a client, and not the server. */
function frameworkOfPackage(name: string | undefined): Framework | undefined {
  if (name === undefined) return undefined;
  return (
    FRAMEWORKS.find(({ packages }) => packages.includes(name)) ??
    FRAMEWORKS.find(({ packages }) => packages.some((pattern) => namesPackage(pattern, name)))
  );
}

/** The library that a file belongs to. */
export const frameworkOfFile = cachedInProject((project: Project, file: ts.SourceFile) => {
  const installed = isOwnCode(project, file) ? undefined : frameworkOfPackage(packageOf(project, file));
  return (
    installed ??
    FRAMEWORKS.find(({ runtimeOfGenerated }) => runtimeOfGenerated && isGeneratedFor(file, runtimeOfGenerated))
  );
});

/** The interface, class, variable or module that a declaration belongs to. */
function ownerName(declaration: ts.Declaration): string | undefined {
  const { parent } = declaration;
  if (ts.isSourceFile(declaration)) return undefined;
  const owner = ts.isModuleBlock(parent) || ts.isTypeLiteralNode(parent) ? parent.parent : parent;
  return nameOf((owner as ts.NamedDeclaration).name)?.replace(/^node:|\$\d+$/, '');
}

export const apiOfSymbol = cachedInProject((project: Project, symbol: ts.Symbol): Api | undefined => {
  const declaration = declarationOfSymbol(symbol);
  const framework = declaration && frameworkOfFile(project, declaration.getSourceFile());
  if (!framework) return undefined;
  const owner = ownerName(declaration);
  const name = declaredName(symbol);
  const isMember = symbol.flags & (ts.SymbolFlags.Method | ts.SymbolFlags.PropertyOrAccessor);
  return {
    framework,
    names: [...(owner ? [`${owner}.${name}`] : []), ...(isMember ? [] : [`function.${name}`]), name],
  };
});

function frameworkImportedFrom(project: Project, name: ts.Node): Framework | undefined {
  const [imported] = project.checker.getSymbolAtLocation(name)?.declarations ?? [];
  const specifier = ts.findAncestor(imported, ts.isImportDeclaration)?.moduleSpecifier;
  const module = specifier && declarationOfSymbol(symbolOf(project, specifier));
  return module && frameworkOfFile(project, module.getSourceFile());
}

/** What a callee, a decorator or a type name refers to, if a known library declares it. */
export function apiOf(project: Project, node: ts.Expression | ts.EntityName): Api | undefined {
  const symbol =
    nameOf(node) === undefined ? undefined : symbolOf(project, ts.isQualifiedName(node) ? node : unwrap(node));
  if (!symbol || symbol.declarations?.length) return symbol && apiOfSymbol(project, symbol);
  // A member of a mapped type has no declaration, so use the framework of its object, or of the module that it is from.
  const framework = isMemberAccess(node)
    ? apiOf(project, node.expression)?.framework
    : frameworkImportedFrom(project, node);
  return framework && { framework, names: [symbol.name] };
}

export function entryFor<Value>(
  api: Api | undefined,
  table: (framework: Framework) => Readonly<Record<string, Value>> | undefined,
): Value | undefined {
  const entries = api && table(api.framework);
  const key = entries && api.names.find((name) => Object.hasOwn(entries, name));
  return key === undefined ? undefined : entries?.[key];
}

export function isListed(api: Api | undefined, list: (framework: Framework) => readonly string[] | undefined): boolean {
  return api !== undefined && (list(api.framework)?.some((name) => name === '*' || api.names.includes(name)) ?? false);
}

/** A table's key, without the `Owner.` prefix. */
export function bareName(key: string): string {
  return key.slice(key.lastIndexOf('.') + 1);
}
