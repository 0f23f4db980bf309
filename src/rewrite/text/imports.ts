import ts from 'typescript';
import { cached } from '../../compiler/project.js';
import { hasModifier } from '../../compiler/syntax/nodes.js';
import { resultVersionName } from '../../flow/results/wrappers.js';
import { refuse } from '../refusal.js';
import { editFor } from './code.js';
import { insertion, type Edit } from './edits.js';
import { importsOf, specifierOf } from './module-paths.js';
import { indentAt, quoted, startsLine, styleOf } from './style.js';

/** A name that an import declares. */
export type Binding = ts.ImportSpecifier | ts.NamespaceImport | ts.ImportClause;

export function bindingsOf({ importClause: clause }: ts.ImportDeclaration): Binding[] {
  const named = clause?.namedBindings;
  const others = named && (ts.isNamedImports(named) ? named.elements : [named]);
  return [...(clause?.name ? [clause] : []), ...(others ?? [])];
}

export function isTypeOnly(binding: Binding): boolean {
  return ts.isTypeOnlyImportDeclaration(binding);
}

/** Whether a file is an ES module. Adding an import to a script or a CommonJS file would change its module kind. */
export const canImport = cached((file: ts.SourceFile): boolean => {
  const isModuleSyntax = (node: ts.Node): boolean =>
    ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || hasModifier(node, ts.SyntaxKind.ExportKeyword);
  const isCommonJs = (node: ts.Node): boolean =>
    ts.isImportEqualsDeclaration(node) || (ts.isExportAssignment(node) && !!node.isExportEquals);
  if (file.statements.some(isCommonJs)) return false;
  return styleOf(file).isJavaScript ? file.statements.some(isModuleSyntax) : ts.isExternalModule(file);
});

/** An import to add. `imported` is `*` for the whole module. */
interface Addition {
  module: string;
  imported: string;
  local: string;
  isType: boolean;
}

function specifierText({ imported, local, isType }: Listed, marksType: boolean): string {
  return `${isType && marksType ? 'type ' : ''}${imported}${imported === local ? '' : ` as ${local}`}`;
}

function isDefaultValue({ imported, isType }: Addition): boolean {
  return imported === 'default' && !isType;
}

/** Values before types, and each by name. */
function inImportOrder(a: Pick<Addition, 'imported' | 'isType'>, b: Pick<Addition, 'imported' | 'isType'>): number {
  return Number(a.isType) - Number(b.isType) || a.imported.localeCompare(b.imported, 'en');
}

/** Packages before the project's own files, and each by name. */
function inModuleOrder(a: string, b: string): number {
  return Number(a.startsWith('.')) - Number(b.startsWith('.')) || a.localeCompare(b, 'en');
}

type Listed = Pick<Addition, 'imported' | 'local' | 'isType'>;

function listedAs(element: ts.ImportSpecifier): Listed {
  return {
    imported: (element.propertyName ?? element.name).getText(),
    local: element.name.text,
    isType: element.isTypeOnly,
  };
}

/**
 * The element of a list that a new name goes before. In a list that is not sorted, a Result version and its wrapper go
 * side by side, so that a split and its join leave the order as it was.
 */
function elementAfter(elements: readonly ts.ImportSpecifier[], added: Listed): ts.ImportSpecifier | undefined {
  const listed = elements.map(listedAs);
  const isSorted = listed.every((each, index) => index === 0 || inImportOrder(listed[index - 1] ?? each, each) <= 0);
  const isPartner = ({ imported }: Listed): boolean =>
    resultVersionName(imported) === added.imported || resultVersionName(added.imported) === imported;
  const partner = isSorted ? -1 : listed.findIndex(isPartner);
  return partner >= 0 ? elements[partner + 1] : elements.find((element) => inImportOrder(listedAs(element), added) > 0);
}

/** The changes that a rewrite makes to one file's imports. */
export class ImportChanges {
  readonly additions: Addition[] = [];
  /** Imports of a type whose value is now needed too. */
  readonly upgrades = new Set<Binding>();
  readonly removals = new Set<Binding>();

  /** @param isInert Whether the module that a declaration imports has no side effects. */
  constructor(
    private readonly file: ts.SourceFile,
    private readonly isInert: (declaration: ts.ImportDeclaration) => boolean,
  ) {}

  /** The declaration that an addition can join. */
  private hostOf({ module, imported, isType }: Addition): ts.ImportDeclaration | undefined {
    const candidates = importsOf(this.file).filter((declaration) => {
      const clause = declaration.importClause;
      if (!clause || imported === '*' || specifierOf(declaration) !== module) return false;
      const named = clause.namedBindings;
      // `import type` takes a default or a list, and not both.
      if (!named) return !isTypeOnly(clause);
      return ts.isNamedImports(named) && named.elements.length > 0;
    });
    const ofTypes = candidates.find((declaration) => this.staysTypeOnly(declaration));
    const ofValues = candidates.find((declaration) => !this.staysTypeOnly(declaration));
    return isType ? (ofTypes ?? (styleOf(this.file).separatesTypeImports ? undefined : ofValues)) : ofValues;
  }

  private staysTypeOnly(declaration: ts.ImportDeclaration): boolean {
    const clause = declaration.importClause;
    return (
      clause !== undefined &&
      isTypeOnly(clause) &&
      !bindingsOf(declaration).some((binding) => this.upgrades.has(binding))
    );
  }

  /** Whether nothing is left of a declaration. */
  private isDropped(declaration: ts.ImportDeclaration): boolean {
    const bindings = bindingsOf(declaration);
    const isEmptied = bindings.length > 0 && bindings.every((binding) => this.removals.has(binding));
    return (
      isEmptied &&
      !this.additions.some((addition) => this.hostOf(addition) === declaration) &&
      (this.staysTypeOnly(declaration) || this.isInert(declaration))
    );
  }

  private editsOfDeclaration(declaration: ts.ImportDeclaration, added: readonly Addition[]): Edit[] {
    const { file } = this;
    const clause = declaration.importClause;
    const bindings = bindingsOf(declaration);
    const kept = bindings.filter((binding) => !this.removals.has(binding));
    const isUpgraded = bindings.some((binding) => this.upgrades.has(binding));
    if (!clause || (!isUpgraded && added.length === 0 && kept.length === bindings.length)) return [];
    // With nothing left to import, a module that may have effects is still loaded.
    if (kept.length + added.length === 0)
      return [{ start: clause.getStart(), end: declaration.moduleSpecifier.getStart(), text: '' }];

    const isType = (binding: Binding): boolean => isTypeOnly(binding) && !this.upgrades.has(binding);
    const losesLastValue =
      kept.length < bindings.length &&
      kept.every(isType) &&
      added.every((addition) => addition.isType) &&
      this.isInert(declaration);
    const marksTypes = !this.staysTypeOnly(declaration) && !losesLastValue;
    const newDefault = marksTypes && !kept.includes(clause) ? added.find(isDefaultValue) : undefined;
    const named = clause.namedBindings && ts.isNamedImports(clause.namedBindings) ? clause.namedBindings : undefined;
    const elements = named?.elements ?? [];
    const listed = added.filter((addition) => addition !== newDefault).toSorted(inImportOrder);
    const nextOf = (addition: Addition): ts.ImportSpecifier | undefined =>
      elementAfter(elements, { ...addition, isType: addition.isType && marksTypes });
    const texts = [...elements, undefined]
      .flatMap((element) => [
        ...listed.filter((addition) => nextOf(addition) === element),
        ...(element && kept.includes(element) ? [{ ...listedAs(element), isType: isType(element) }] : []),
      ])
      .map((each) => specifierText(each, marksTypes));
    const first = named?.elements[0];
    const last = named?.elements.at(-1);
    const separator =
      first && startsLine(file, first.getStart())
        ? `,${styleOf(file).lineEnd}${indentAt(file, first.getStart())}`
        : ', ';
    // Inserting leaves the comments between the specifiers where they are.
    if (named && last && !isUpgraded && !newDefault && kept.length === bindings.length) {
      return listed.map((addition) => {
        const next = nextOf(addition);
        const text = specifierText(addition, marksTypes);
        return next ? insertion(next.getStart(), text + separator) : insertion(last.end, separator + text);
      });
    }
    if (/\/[/*]/.test(clause.getText())) refuse('comment-in-import');
    const opening = named && first ? file.text.slice(named.getStart(), first.getStart()) : '{ ';
    const closing = named && last ? file.text.slice(last.end, named.end) : ' }';
    const list = texts.length > 0 ? [opening + texts.join(separator) + closing] : [];
    const whole = kept
      .filter((binding) => !ts.isImportSpecifier(binding))
      .map((binding) => (binding === clause ? clause.name : binding)?.getText());
    if (newDefault) whole.unshift(newDefault.local);
    return [
      { start: clause.getStart(), end: clause.end, text: (marksTypes ? '' : 'type ') + [...whole, ...list].join(', ') },
    ];
  }

  private newDeclarations(additions: readonly Addition[]): string[] {
    const style = styleOf(this.file);
    const declare = (clause: string, module: string): string =>
      `import ${clause} from ${quoted(style, module)}${style.semicolon}`;
    const modules = [...new Set(additions.map(({ module }) => module))].sort(inModuleOrder);
    return modules.flatMap((module) => {
      const here = additions.filter((addition) => addition.module === module);
      const named = here.filter((each) => each.imported !== '*' && !isDefaultValue(each)).sort(inImportOrder);
      const groups = style.separatesTypeImports
        ? [named.filter(({ isType }) => !isType), named.filter(({ isType }) => isType)]
        : [named];
      const lists = groups
        .filter((group) => group.length > 0)
        .map((group) => {
          const isAllTypes = group.every(({ isType }) => isType);
          return `${isAllTypes ? 'type ' : ''}{ ${group.map((each) => specifierText(each, !isAllTypes)).join(', ')} }`;
        });
      const wholes = here.filter(({ imported }) => imported === '*').map(({ local }) => `* as ${local}`);
      const defaults = here.filter(isDefaultValue).map(({ local }) => local);
      return [...defaults, ...wholes, ...lists].map((clause) => declare(clause, module));
    });
  }

  /** Where new declarations go in a file that has no imports: below its directives and its heading comments. */
  private topOfFile(): number {
    const { file } = this;
    const first = file.statements.find(
      (node) => !ts.isExpressionStatement(node) || !ts.isStringLiteral(node.expression),
    );
    if (!first) return file.end;
    let position = first.getStart();
    for (const comment of (ts.getLeadingCommentRanges(file.text, first.pos) ?? []).reverse()) {
      const isHeading = /\n\s*\n/.test(file.text.slice(comment.end, position));
      if (
        isHeading ||
        /^\/\/\/|@(ts-(no)?check|jsx|license|file)|eslint-disable\s/.test(file.text.slice(comment.pos, comment.end))
      )
        break;
      position = comment.pos;
    }
    return position;
  }

  /** @param declarations Other statements to put right below the imports. */
  edits(declarations: readonly string[]): Edit[] {
    const { file } = this;
    const all = importsOf(file);
    const existing = all.filter((declaration) => !this.isDropped(declaration));
    const edits = all.flatMap((declaration) => {
      const added = this.additions.filter((addition) => this.hostOf(addition) === declaration);
      if (existing.includes(declaration)) return this.editsOfDeclaration(declaration, added);
      // When no import is left, the blank lines below are removed too.
      const [blanks = ''] =
        (existing.length === 0 ? /^\s*/ : /^[ \t]*\r?\n?/).exec(file.text.slice(declaration.end)) ?? [];
      return { start: declaration.getStart(), end: declaration.end + blanks.length, text: '' };
    });
    const unhosted = this.additions.filter((addition) => !this.hostOf(addition));
    const insert = (position: number, code: string): void =>
      void edits.push(editFor(file, { start: position, end: position, code }));
    const gap = all.findIndex((declaration, index) => index > 0 && declaration.pos !== all[index - 1]?.end);
    const leading = (gap < 0 ? all : all.slice(0, gap)).filter((declaration) => existing.includes(declaration));
    const last = leading.at(-1);
    if (!last) {
      const blocks = [this.newDeclarations(unhosted).join('\n'), ...declarations].filter(Boolean);
      if (blocks.length > 0) insert(this.topOfFile(), `${blocks.join('\n\n')}\n\n`);
      return edits;
    }
    // Packages are imported before the project's own files, unless that would separate an import from its comment.
    const firstOwn = leading.find((declaration) => specifierOf(declaration).startsWith('.'));
    const goesFirst = ({ module }: Addition): boolean =>
      firstOwn !== undefined &&
      !module.startsWith('.') &&
      !/\S[ \t]*\r?\n?[ \t]*$/.test(file.text.slice(firstOwn.pos, firstOwn.getStart()));
    const before = this.newDeclarations(unhosted.filter(goesFirst));
    const after = this.newDeclarations(unhosted.filter((each) => !goesFirst(each)));
    if (firstOwn && before.length > 0) insert(firstOwn.getStart(), `${before.join('\n')}\n`);
    const below = [...after.map((code) => `\n${code}`), ...declarations.map((code) => `\n\n${code}`)].join('');
    const end = ts.getTrailingCommentRanges(file.text, last.end)?.at(-1)?.end ?? last.end;
    if (below !== '') insert(end, /^[ \t]*(\r?\n|$)/.test(file.text.slice(end, end + 80)) ? below : `${below}\n`);
    return edits;
  }
}
