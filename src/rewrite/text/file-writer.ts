import ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import { exportsOfFile } from '../../compiler/files/modules.js';
import { isOwnCode, manifestOf, packageNameIn } from '../../compiler/files/packages.js';
import { cached, cachedInProject, type Project } from '../../compiler/project.js';
import { isVariableReference, nodesNamed, nodesNamedInProject, scopeOf } from '../../compiler/references.js';
import { declarationOf, declarationOfSymbol, declaredName, symbolOf, resolveAlias } from '../../compiler/symbols.js';
import { upperFirst } from '../../compiler/syntax/letter-case.js';
import { nameOf } from '../../compiler/syntax/nodes.js';
import { contains } from '../../compiler/syntax/traversal.js';
import { attempt, Refusal, refuse } from '../refusal.js';
import { editFor, type Replacement } from './code.js';
import { insertion, trimEdit, type Edit } from './edits.js';
import { bindingsOf, canImport, ImportChanges, isTypeOnly, type Binding } from './imports.js';
import { exportsOfImport, importsOf, loadsWithoutEffect, realSpecifierOf, specifierOf } from './module-paths.js';
import { isDeclaredName } from './names.js';
import { specifierFor } from './specifiers.js';
import { quoted, styleOf, type Style } from './style.js';

/** Where and how a name is used. */
export interface NameUse {
  /** The function or top-level statement that is being written. A name declared anywhere in it counts as taken. */
  within: ts.Node;
  isType: boolean;
}

/** Whether a new top-level name would clash with one that is there, or capture a global. */
const clashesAtTopLevel = cachedInProject((project: Project, file: ts.SourceFile) => {
  const clashes = (node: ts.Node): boolean =>
    isDeclaredName(node)
      ? scopeOf(node) === file
      : isVariableReference(node) && declarationOf(project, node)?.getSourceFile() !== file;
  return cached((nameNodes: readonly ts.Node[]) => nameNodes.some(clashes));
});

/** The name under which a symbol is among some exports. */
export function exportName(project: Project, exports: readonly ts.Symbol[], symbol: ts.Symbol): string | undefined {
  return exports.find((each) => resolveAlias(project, each) === symbol)?.name;
}

/** Whether a file declares one of the project's own symbols, or can import it. */
export function canName(project: Project, file: ts.SourceFile, symbol: ts.Symbol): boolean {
  const home = declarationOfSymbol(symbol)?.getSourceFile();
  if (home === file || !home || !canImport(file)) return home === file;
  return (
    importsOf(file).some((each) => exportName(project, exportsOfImport(project, each), symbol) !== undefined) ||
    (exportName(project, exportsOfFile(project, home), symbol) !== undefined &&
      specifierFor(project, file, home.fileName) !== undefined)
  );
}

/** The writers of all the files that one rewrite touches. */
export class Writers {
  readonly byFile = new Map<ts.SourceFile, FileWriter>();

  constructor(
    readonly project: Project,
    /** A migration may export a class so that another file can name it, and its outcome is type-checked. */
    readonly isMigration: boolean,
  ) {}

  of(node: ts.Node): FileWriter {
    const file = node.getSourceFile();
    return getOrCreate(this.byFile, file, () => new FileWriter(this, file));
  }
}

/** Gathers the edits to one file, and finds or imports the names that they need. */
export class FileWriter {
  readonly project: Project;
  readonly style: Style;
  readonly imports: ImportChanges;
  readonly replacements: Replacement[] = [];
  private readonly declarations = new Map<string, string>();
  private readonly exported = new Set<ts.Node>();
  /** Whether a type that the rewrite declares is exported, so that the next file can share it. */
  exportsNewTypes = false;

  constructor(
    readonly writers: Writers,
    readonly file: ts.SourceFile,
  ) {
    this.project = writers.project;
    this.style = styleOf(file);
    this.imports = new ImportChanges(file, (declaration) => loadsWithoutEffect(this.project, declaration));
  }

  /** Runs `write`, and rolls back the imports that it added if it refuses. */
  tentatively<Value>(write: () => Value): Value {
    const { length } = this.imports.additions;
    const written = attempt(write);
    if (!(written instanceof Refusal)) return written;
    this.imports.additions.length = length;
    throw written;
  }

  hasAdded(name: string): boolean {
    return this.declarations.has(name) || this.imports.additions.some(({ local }) => local === name);
  }

  private isShadowed(name: string, within: ts.Node): boolean {
    return nodesNamed(within, name).some((node) => isDeclaredName(node) && scopeOf(node) !== this.file);
  }

  private isTaken(name: string, within: ts.Node): boolean {
    return (
      this.hasAdded(name) ||
      this.isShadowed(name, within) ||
      clashesAtTopLevel(this.project, this.file)(nodesNamed(this.file, name))
    );
  }

  private freeName(name: string, within: ts.Node): string {
    const prefix = /^or[A-Z]/.test(name) ? 'value' : /^to[A-Z]/.test(name) ? 'failure' : 'to';
    const stem = /^[a-z]/.test(name) ? prefix + upperFirst(name) : `${name}Type`;
    for (let number = 0; ; number++) {
      const candidate = number === 0 ? name : number === 1 ? stem : `${stem}${number}`;
      if (!this.isTaken(candidate, within)) return candidate;
    }
  }

  /** The local name of an import that is there already. */
  private reuse(bindings: readonly Binding[], { within, isType }: NameUse): string | undefined {
    const usable = bindings.filter(({ name }) => name && !this.isShadowed(name.text, within));
    const binding = usable.find((each) => !isTypeOnly(each)) ?? usable[0];
    if (binding && !isType && isTypeOnly(binding)) this.imports.upgrades.add(binding);
    return binding?.name?.text;
  }

  private add(module: string, imported: string, preferredName: string, use: NameUse): string {
    if (this.style.isJavaScript && use.isType)
      return `import(${quoted(this.style, module)})${imported === '*' ? '' : `.${imported}`}`;
    if (!canImport(this.file)) refuse({ id: 'not-a-module', name: imported });
    // Match by name: an import that is a type in one place and a value in another has no single symbol.
    const written = importsOf(this.file)
      .filter((declaration) => specifierOf(declaration) === module)
      .flatMap(bindingsOf)
      .filter((binding) =>
        ts.isImportSpecifier(binding)
          ? nameOf(binding.propertyName ?? binding.name) === imported
          : ts.isImportClause(binding) && imported === 'default',
      );
    const reused = this.reuse(written, use);
    if (reused) return reused;
    const earlier = this.imports.additions.find(
      (each) => each.module === module && each.imported === imported && !this.isShadowed(each.local, use.within),
    );
    if (earlier) earlier.isType &&= use.isType;
    else
      this.imports.additions.push({
        module,
        imported,
        local: this.freeName(preferredName, use.within),
        isType: use.isType,
      });
    return (earlier ?? this.imports.additions.at(-1))?.local ?? preferredName;
  }

  /**
   * How to write something that a package exports.
   * @param modules The spellings of its module; the first is the one to add.
   * @param namespace The name for a namespace import, if the library is usually imported that way.
   */
  fromPackage(modules: readonly string[], name: string, use: NameUse, namespace?: string): string {
    const [preferred = ''] = modules;
    const packageName = packageNameIn(preferred);
    const exact = importsOf(this.file).filter((declaration) =>
      modules.includes(realSpecifierOf(this.project, declaration)),
    );
    // A type or a namespace is the same under any of the package's paths; a function such as `left` is not.
    const related = /^[A-Z]/.test(name)
      ? importsOf(this.file).filter((each) => packageNameIn(realSpecifierOf(this.project, each)) === packageName)
      : exact;
    const isWanted = (binding: Binding): boolean =>
      ts.isImportSpecifier(binding)
        ? nameOf(binding.propertyName ?? binding.name) === name
        : binding.name?.text === name &&
          !exact.some((each) => ts.isNamespaceImport(binding) && contains(each, binding));
    const direct = this.reuse(related.flatMap(bindingsOf).filter(isWanted), use);
    if (direct) return direct;
    const whole = this.reuse(exact.flatMap(bindingsOf).filter(ts.isNamespaceImport), use);
    if (whole) return `${whole}.${name}`;
    const [known] = exact;
    if (namespace && !known)
      return `${this.add(preferred, '*', namespace, { ...use, isType: use.isType && this.style.isJavaScript })}.${name}`;
    return this.add(known ? specifierOf(known) : preferred, name, name, use);
  }

  /** How to write something that a module does not export yet. */
  importFrom(module: string, name: string, use: NameUse, local = name): string {
    return this.add(module, name, local, use);
  }

  /** How to write a class, a type or a function, wherever it is declared. */
  nameOfSymbol(symbol: ts.Symbol, use: NameUse): string {
    const { project, file } = this;
    const name = declaredName(symbol);
    const declaration = declarationOfSymbol(symbol) ?? refuse({ id: 'undeclared-name', name });
    const imports = importsOf(file);
    const imported = this.reuse(
      imports.flatMap(bindingsOf).filter((each) => each.name && symbolOf(project, each.name) === symbol),
      use,
    );
    if (imported) return imported;
    const visible = project.checker.resolveName(
      name,
      use.within,
      use.isType ? ts.SymbolFlags.Type : ts.SymbolFlags.Value,
      false,
    );
    const isInScope = visible && project.checker.getExportSymbolOfSymbol(visible) === symbol;
    if (
      isInScope &&
      (use.isType || !contains(use.within, declaration)) &&
      (use.isType || !nodesNamed(use.within, name).some(isDeclaredName))
    )
      return name;

    for (const existing of imports) {
      const exported = exportName(project, exportsOfImport(project, existing), symbol);
      if (exported === undefined) continue;
      const whole = this.reuse(bindingsOf(existing).filter(ts.isNamespaceImport), use);
      return whole ? `${whole}.${exported}` : this.add(specifierOf(existing), exported, name, use);
    }
    return this.importAnew(symbol, declaration, use);
  }

  private importAnew(symbol: ts.Symbol, declaration: ts.Declaration, use: NameUse): string {
    const { project, file } = this;
    const name = declaredName(symbol);
    const home = declaration.getSourceFile();
    const specifier = isOwnCode(project, home) ? specifierFor(project, file, home.fileName) : undefined;
    if (specifier === undefined) {
      const module = packageSpecifierOf(project, symbol, file);
      return module ? this.add(module, name, name, use) : refuse({ id: 'cannot-import', name });
    }
    let exported = home === file ? undefined : exportName(project, exportsOfFile(project, home), symbol);
    if (
      exported === undefined &&
      home !== file &&
      this.writers.isMigration &&
      declaration.parent === home &&
      ts.isExternalModule(home)
    ) {
      this.writers.of(home).exported.add(declaration);
      exported = name;
    }
    return this.add(specifier, exported ?? refuse({ id: 'cannot-name', name }), name, use);
  }

  /** Declares a type at the top of the file, once. Gives undefined where its name is taken. */
  declareType(name: string, declaration: string, within: ts.Node): string | undefined {
    if (this.declarations.has(name)) return name;
    if (this.style.isJavaScript || !ts.isExternalModule(this.file) || this.isTaken(name, within)) return undefined;
    this.declarations.set(name, declaration);
    return name;
  }

  edits(): Edit[] {
    const { file } = this;
    return [
      ...this.imports.edits(
        [...this.declarations.values()].map((code) => (this.exportsNewTypes ? `export ${code}` : code)),
      ),
      ...[...this.exported].map((declaration) => insertion(declaration.getStart(), 'export ')),
      ...this.replacements.map((replacement) => trimEdit(file.text, editFor(file, replacement))),
    ];
  }
}

/** The package specifier under which some file of the same package imports a symbol by its own name. */
function packageSpecifierOf(project: Project, symbol: ts.Symbol, user: ts.SourceFile): string | undefined {
  const manifest = manifestOf(project, user.fileName);
  return nodesNamedInProject(project, declaredName(symbol))
    .filter((node) => manifestOf(project, node.getSourceFile().fileName) === manifest)
    .filter((node) => ts.isImportSpecifier(node.parent) && symbolOf(project, node) === symbol)
    .flatMap((node) => ts.findAncestor(node, ts.isImportDeclaration) ?? [])
    .map(specifierOf)
    .find((specifier) => !specifier.startsWith('.'));
}
