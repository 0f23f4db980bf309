import path from 'node:path';
import ts from 'typescript';
import { append } from '../../compiler/collections.js';
import { declarationsExportedBy, resolveModule } from '../../compiler/files/modules.js';
import { ownFiles } from '../../compiler/files/own-files.js';
import { isOwnCode } from '../../compiler/files/packages.js';
import { withoutExtension } from '../../compiler/files/paths.js';
import { cached, cachedInProject, type Project } from '../../compiler/project.js';
import { nameIndexOf, nodesNamedInProject } from '../../compiler/references.js';
import { constantValue, symbolOf } from '../../compiler/symbols.js';
import { callTaking } from '../../compiler/syntax/calls.js';
import { isMemberAccess, nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { specifiersIn } from '../../compiler/syntax/specifiers.js';
import { findAll } from '../../compiler/syntax/traversal.js';
import { isModulePlumbing } from '../../compiler/uses.js';
import { apiOf, FRAMEWORKS, isListed } from '../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { ANY_KEY, CALL, type AccessPath } from './access-path.js';

/** A place where a whole module is a value, with the steps from it to one of its exports. */
export interface ModuleUse {
  node: ts.Node;
  steps: AccessPath;
  /** Why the module cannot be followed from there: "replaces its module". */
  lost?: string | undefined;
}

const LOADERS = new Set([
  ...['require', 'glob', 'context'],
  ...FRAMEWORKS.flatMap(({ replacesModule = [], loadsModule = [] }) => [...replacesModule, ...loadsModule]),
]);
const MAY_LOAD = new RegExp(`\\b(import|${[...LOADERS].join('|')})\\s*[(<]`);

/** The calls that may load a module, by syntax alone. */
const loadingCallsIn = cached((file: ts.SourceFile): ts.CallExpression[] =>
  (MAY_LOAD.test(file.text) ? findAll(file, ts.isCallExpression) : []).filter(
    ({ expression, arguments: given }) =>
      given.length > 0 && (expression.kind === ts.SyntaxKind.ImportKeyword || LOADERS.has(nameOf(expression) ?? '')),
  ),
);

function roleOf(project: Project, { expression }: ts.CallExpression): 'loads' | 'gathers' | 'replaces' | undefined {
  const text = expression.getText();
  if (text === 'import' || text === 'require') return 'loads';
  if (text === 'import.meta.glob' || text === 'require.context') return 'gathers';
  const api = apiOf(project, expression);
  if (isListed(api, ({ loadsModule }) => loadsModule)) return 'loads';
  // A test runner's globals often have no types.
  const isUntyped = !api && guesses.moduleMocker.matches(text);
  return isUntyped || isListed(api, ({ replacesModule }) => replacesModule) ? 'replaces' : undefined;
}

/** The text that a computed specifier is known to start with. */
function startOf(project: Project, specifier: ts.Expression): string {
  const node = constantValue(project, specifier);
  if (ts.isStringLiteralLike(node)) return node.text.replace(/[*{[(!][^]*/, '');
  if (ts.isTemplateExpression(node)) return node.head.text;
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken
    ? startOf(project, node.left)
    : '';
}

function loadsNoCode(specifier: ts.Expression): boolean {
  return guesses.dataImport.matches(specifier.getText());
}

interface Load {
  call: ts.CallExpression;
  role: 'loads' | 'gathers' | 'replaces';
  mayLoad: (file: ts.SourceFile) => boolean;
  /** The one file that it loads, where the specifier is written out. */
  file?: ts.SourceFile | undefined;
}

const loadsOf = cached((project: Project): Load[] =>
  ownFiles(project)
    .flatMap(loadingCallsIn)
    .flatMap((call): Load[] => {
      const role = roleOf(project, call);
      const [first] = call.arguments;
      // `vi.mock(import('./module'))`
      const inner = first && ts.isCallExpression(first) && roleOf(project, first) ? first.arguments[0] : first;
      if (!role || !inner || loadsNoCode(inner)) return [];
      const specifier = constantValue(project, inner);
      const from = call.getSourceFile();
      if (ts.isStringLiteralLike(specifier) && role !== 'gathers') {
        const resolved = resolveModule(project, specifier.text, from.fileName);
        const file =
          moduleAt(project, specifier) ??
          (resolved === undefined ? undefined : project.program.getSourceFile(resolved));
        return file && isOwnCode(project, file) ? [{ call, role, file, mayLoad: (other) => other === file }] : [];
      }
      const start = startOf(project, specifier);
      const prefix = start.startsWith('.') ? path.posix.join(path.posix.dirname(from.fileName), start) : '';
      return [{ call, role, mayLoad: ({ fileName }) => fileName.startsWith(withoutExtension(prefix)) }];
    }),
);

/** The names under which modules are imported or exported whole. */
const wholeModuleNames = cached((project: Project): Set<string> => {
  const nameIn = (statement: ts.Statement): ts.Node | undefined => {
    if (ts.isImportEqualsDeclaration(statement)) return statement.name;
    const clause = ts.isImportDeclaration(statement)
      ? statement.importClause?.namedBindings
      : ts.isExportDeclaration(statement)
        ? statement.exportClause
        : undefined;
    return clause && (ts.isNamespaceImport(clause) || ts.isNamespaceExport(clause)) ? clause.name : undefined;
  };
  const names = ownFiles(project).flatMap(({ statements }) => statements.flatMap((node) => nameIn(node) ?? []));
  return new Set(names.filter((name) => moduleAt(project, name)).flatMap((name) => nameOf(name) ?? []));
});

function moduleAt(project: Project, node: ts.Node): ts.SourceFile | undefined {
  const file = symbolOf(project, node)?.valueDeclaration;
  return file && ts.isSourceFile(file) && isOwnCode(project, file) ? file : undefined;
}

/** The expressions that name a whole module, and do more than read one of its exports by name. */
const namedModulesOf = cached((project: Project): [ts.Node, ts.SourceFile][] => {
  const found: [ts.Node, ts.SourceFile][] = [];
  const names = new Set(wholeModuleNames(project));
  for (const name of names) {
    for (const nameNode of nodesNamedInProject(project, name)) {
      const { parent } = nameNode;
      const node = ts.isPropertyAccessExpression(parent) && parent.name === nameNode ? parent : nameNode;
      const isNamedRead =
        (isMemberAccess(node.parent) && nameOf(node.parent) !== undefined) || ts.isQualifiedName(parent);
      const file = isNamedRead || !ts.isIdentifier(nameNode) ? undefined : moduleAt(project, node);
      const isDeclared =
        ts.isNamespaceImport(parent) || ts.isNamespaceExport(parent) || ts.isImportEqualsDeclaration(parent);
      if (!file || isDeclared) continue;
      if (isModulePlumbing(nameNode) && !ts.isExportAssignment(parent))
        names.add(nameOf((parent as ts.NamedDeclaration).name) ?? name);
      else found.push([node, file]);
    }
  }
  return found;
});

/** Whether any module is loaded by a call, so that its top level may run inside another's `try`. */
export function loadsModulesLate(project: Project): boolean {
  return loadsOf(project).some(({ role }) => role !== 'replaces');
}

/** The call with which a test puts a mock in the place of a module that exports a declaration. */
export function mockOfModuleWith(project: Project, declaration: ts.NamedDeclaration): ts.Node | undefined {
  const mocks = new Set<ts.Node>(loadsOf(project).flatMap(({ role, call }) => (role === 'replaces' ? call : [])));
  return moduleUsesOf(project, declaration).find(({ node }) => mocks.has(node))?.node;
}

/** Whether a test may put a mock in a module's place. */
export function isReplaced(project: Project, file: ts.SourceFile): boolean {
  return loadsOf(project).some(({ role, mayLoad }) => role === 'replaces' && mayLoad(file));
}

/** A file's name, with its folder where the name is as common as `index`. A build changes the rest of the path. */
function shortNameOf(file: string): string {
  return /([^/]*\/index|[^/]*)$/.exec(withoutExtension(file))?.[0] ?? file;
}

const scriptPathsIn = cached((file: ts.SourceFile): ts.StringLiteralLike[] =>
  [...nameIndexOf(file)]
    .flatMap(([text, nodes]) => (guesses.scriptPath.matches(text) ? nodes : []))
    .filter(ts.isStringLiteralLike)
    // A bare file name with no path is often only a logger's name.
    .filter(
      (node) => node.text.startsWith('.') || guesses.pathBuilder.matches(nameOf(callTaking(node)?.call.expression)),
    )
    .filter(
      (node) => !specifiersIn(file).includes(node) && !loadingCallsIn(file).includes(node.parent as ts.CallExpression),
    ),
);

/** The strings that name a script and import nothing, as a worker pool or a task runner is given. */
const pathsNamedIn = cached((project: Project): Map<string, ts.Node[]> => {
  const paths = new Map<string, ts.Node[]>();
  for (const node of ownFiles(project).flatMap(scriptPathsIn)) append(paths, shortNameOf(node.text), node);
  return paths;
});

/** Where a module that exports a declaration is used whole, or loaded by its path. */
export const moduleUsesOf = cachedInProject((project: Project, declaration: ts.NamedDeclaration): ModuleUse[] => {
  const stepsFrom = (file: ts.SourceFile): AccessPath[] => declarationsExportedBy(project, file).get(declaration) ?? [];
  const named = namedModulesOf(project).flatMap(([node, file]) => stepsFrom(file).map((steps) => ({ node, steps })));
  // Only its own file, and those that pass on another's exports, can export it.
  const exporters = (): ts.SourceFile[] =>
    ownFiles(project).filter(
      (file) => file === declaration.getSourceFile() || file.statements.some(ts.isExportDeclaration),
    );
  const loaded = loadsOf(project).flatMap(({ call, role, mayLoad, file }) =>
    (file ? [file] : exporters().filter(mayLoad)).flatMap(stepsFrom).flatMap((steps) =>
      (role === 'gathers'
        ? [
            [ANY_KEY, ...steps],
            [ANY_KEY, CALL, ...steps],
            [CALL, ...steps],
          ]
        : [steps]
      ).map((all) => ({
        node: call,
        steps: all,
        lost: role === 'replaces' ? 'replaces its module' : undefined,
      })),
    ),
  );
  const home = declaration.getSourceFile();
  const spelled = (pathsNamedIn(project).get(shortNameOf(home.fileName)) ?? []).flatMap((node) =>
    stepsFrom(home).map((steps) => ({ node, steps, lost: 'names its file for a library to load' })),
  );
  return [...named, ...loaded, ...spelled];
});

/** What a path names in a module, which an expression is or loads. Undefined where it is no known module. */
export function exportsAt(
  project: Project,
  expression: ts.Expression,
  wanted: AccessPath,
): [ts.Node, AccessPath][] | undefined {
  const node = unwrap(expression);
  const file = ts.isCallExpression(node)
    ? loadsOf(project).find(({ call }) => call === node)?.file
    : moduleAt(project, node);
  return (
    file &&
    [...declarationsExportedBy(project, file)]
      .flatMap(([declaration, all]) => all.map((steps) => [declaration, steps] as const))
      .filter(([, steps]) => steps.every((step, index) => wanted[index] === step || wanted[index] === ANY_KEY))
      .map(([declaration, steps]) => [declaration, wanted.slice(steps.length)])
  );
}
