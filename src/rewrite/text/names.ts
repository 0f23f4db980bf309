import ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import { boundNames, isVariableReference, nodesNamed } from '../../compiler/references.js';
import { upperFirst } from '../../compiler/syntax/letter-case.js';
import { isMemberAccess } from '../../compiler/syntax/nodes.js';
import { findAll } from '../../compiler/syntax/traversal.js';
import { isMember } from '../../compiler/uses.js';

/** Whether an identifier declares something that later code can name. */
export function isDeclaredName(node: ts.Node): node is ts.Identifier {
  const { parent } = node;
  if (!ts.isIdentifier(node) || (parent as ts.NamedDeclaration).name !== node) return false;
  return (
    !isMember(parent) &&
    !isMemberAccess(parent) &&
    !ts.isJsxAttribute(parent) &&
    !ts.isExportSpecifier(parent) &&
    !ts.isEnumMember(parent)
  );
}

function namesWhere(root: ts.Node, test: (node: ts.Node) => node is ts.Identifier): Set<string> {
  return new Set(findAll(root, test).map(({ text }) => text));
}

export function namesDeclaredIn(root: ts.Node): Set<string> {
  return namesWhere(root, isDeclaredName);
}

/** The names that a statement declares in its own block. */
export function namesDeclaredBy(statement: ts.Statement): ts.Identifier[] {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name));
  const { name } = statement as ts.DeclarationStatement;
  return name && ts.isIdentifier(name) ? [name] : [];
}

export function namesReferencedIn(root: ts.Node): Set<string> {
  return namesWhere(root, isVariableReference);
}

const RESERVED = new Set(
  (
    'arguments await break case catch class const continue debugger default delete do else enum eval export extends ' +
    'false finally for function if implements import in instanceof interface let new null package private protected ' +
    'public return static super switch this throw true try typeof undefined var void while with yield'
  ).split(' '),
);

const ORDINALS = 'second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth'.split(' ');

/** Hands out names for new variables that clash with nothing in a scope. */
export class Namer {
  private readonly given = new Set<string>();
  private readonly inner = new Map<ts.Node, Namer>();
  private readonly lastNumber = new Map<string, number>();

  constructor(
    private readonly scope: ts.Node,
    private readonly isReserved: (name: string) => boolean = () => false,
  ) {}

  /** The names for a block that needs to share none with its siblings, such as one test among many. */
  within(block: ts.Node): Namer {
    return getOrCreate(
      this.inner,
      block,
      () => new Namer(block, (name) => this.isReserved(name) || this.given.has(name)),
    );
  }

  hasGiven(name: string): boolean {
    return this.given.has(name);
  }

  private isFree(name: string): boolean {
    const isInUse = (node: ts.Node): boolean => isVariableReference(node) || isDeclaredName(node);
    return (
      !this.given.has(name) &&
      !RESERVED.has(name) &&
      !this.isReserved(name) &&
      !nodesNamed(this.scope, name).some(isInUse)
    );
  }

  /** The first free candidate, or the last with an ordinal. It is not reserved: a parameter has its own scope. */
  parameter(...candidates: (string | undefined)[]): string {
    const usable = candidates
      .flatMap((candidate) => candidate?.replace(/^[#_]+/, '') ?? [])
      .filter((candidate) => /^[\p{ID_Start}$][\p{ID_Continue}$]*$/u.test(candidate));
    const stem = usable.at(-1) ?? 'value';
    let name = [...usable, ...ORDINALS.map((ordinal) => ordinal + upperFirst(stem))].find((candidate) =>
      this.isFree(candidate),
    );
    for (let number = (this.lastNumber.get(stem) ?? ORDINALS.length + 1) + 1; name === undefined; number++) {
      if (this.isFree(`${stem}${number}`)) name = `${stem}${number}`;
      this.lastNumber.set(stem, number);
    }
    return name;
  }

  /** Like `parameter`, but for a variable, so the name is reserved. */
  fresh(...candidates: (string | undefined)[]): string {
    const name = this.parameter(...candidates);
    this.given.add(name);
    return name;
  }
}
