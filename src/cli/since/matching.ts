import type { Linter } from 'eslint';
import { distance } from 'fastest-levenshtein';
import ts from 'typescript';
import { append } from '../../compiler/collections.js';
import { isFunctionLiteral, nameOf } from '../../compiler/syntax/nodes.js';
import { isMember } from '../../compiler/uses.js';
import { parseSource } from './outline.js';

/** A finding, with what identifies it after its code has moved. */
export interface PlacedFinding {
  fileName: string;
  message: Linter.LintMessage;
  /** The functions and members around it, outermost first. */
  scope: string;
  /** The underlined code. */
  head: string;
  /** The statement that it is in; for a `catch`, the whole `try`. */
  statement: string;
}

/** Code without what a formatter changes. */
export function withoutLayout(code: string): string {
  return code.replace(/[\s;,()]/g, '').replace(/["`]/g, "'");
}

/** The name of a declaration, or the first string that a call gives along with a callback, such as a route's path. */
function scopeNameOf(node: ts.Node, child: ts.Node): string | undefined {
  if (ts.isCallExpression(node))
    return isFunctionLiteral(child) ? node.arguments.find(ts.isStringLiteralLike)?.text : undefined;
  const isScope = ts.isFunctionLike(node) || ts.isClassLike(node) || isMember(node) || ts.isVariableDeclaration(node);
  return isScope ? nameOf((node as ts.NamedDeclaration).name) : undefined;
}

export function placeFindings(
  fileName: string,
  text: string,
  messages: readonly Linter.LintMessage[],
): PlacedFinding[] {
  if (messages.length === 0) return [];
  const file = parseSource(fileName, text);
  const lineStarts = file.getLineStarts();
  const positionAt = (line: number, column: number): number => (lineStarts[line - 1] ?? 0) + column - 1;
  return messages.map((message) => {
    const { line, column, endLine = line, endColumn = column, ruleId } = message;
    const start = positionAt(line, column);
    const path: ts.Node[] = [];
    const childAt = (parent: ts.Node): ts.Node | undefined =>
      parent.forEachChild((child) => (child.pos <= start && start < child.end ? child : undefined));
    for (let node = childAt(file); node; node = childAt(node)) path.push(node);
    const innermostFunction = path.findLastIndex(ts.isFunctionLike);
    const scopes = path
      .slice(0, innermostFunction + 1)
      .map((node, index) => scopeNameOf(node, path[index + 1] ?? node));
    const statement = path.findLast((node) => ts.isStatement(node) && !ts.isBlock(node));
    return {
      fileName,
      message,
      scope: scopes.filter(Boolean).join('.'),
      head: ruleId === null ? message.message : withoutLayout(text.slice(start, positionAt(endLine, endColumn))),
      statement: ruleId === null ? '' : withoutLayout(statement?.getText() ?? ''),
    };
  });
}

/** The share of a statement that may be edited while it moves to another function, for it to count as the same one. */
const MAX_EDITED_SHARE = 0.2;

function isAlike({ statement: a }: PlacedFinding, { statement: b }: PlacedFinding): boolean {
  const allowed = MAX_EDITED_SHARE * Math.max(a.length, b.length);
  return Math.abs(a.length - b.length) <= allowed && distance(a, b) <= allowed;
}

/**
 * Pairs each finding with an old one of its rule, the surest pairs first, and gives those that are left over.
 * An old finding accounts for one new one, so a copy is new.
 * @param isGone Whether an old finding's file has been deleted or renamed.
 */
export function withoutOld(
  findings: readonly PlacedFinding[],
  old: readonly PlacedFinding[],
  isGone: (fileName: string) => boolean,
): PlacedFinding[] {
  const isSamePlace = (a: PlacedFinding, b: PlacedFinding): boolean =>
    a.scope === b.scope && (a.fileName === b.fileName || isGone(b.fileName));
  const pairings: ((finding: PlacedFinding, earlier: PlacedFinding) => boolean)[] = [
    (a, b) => a.fileName === b.fileName && a.scope === b.scope && a.statement === b.statement && a.head === b.head,
    (a, b) => a.scope === b.scope && a.statement === b.statement && a.head === b.head,
    (a, b) => a.statement === b.statement && a.head === b.head,
    (a, b) => isSamePlace(a, b) && isAlike(a, b),
    (a, b) => isSamePlace(a, b) && a.head === b.head,
    (a, b) => a.head === b.head && isAlike(a, b),
  ];
  const unpaired = new Map<string | null, PlacedFinding[]>();
  for (const each of old) append(unpaired, each.message.ruleId, each);
  let left = [...findings];
  for (const isPair of pairings) {
    left = left.filter((finding) => {
      const candidates = unpaired.get(finding.message.ruleId) ?? [];
      const index = candidates.findIndex((earlier) => isPair(finding, earlier));
      if (index >= 0) candidates.splice(index, 1);
      return index < 0;
    });
  }
  return left;
}
