import ts from 'typescript';
import { isWritten, nodesNamed, referencesTo } from '../../../compiler/references.js';
import type { TryCatch } from '../../../compiler/syntax/control.js';
import { isUsing } from '../../../compiler/syntax/nodes.js';
import { contains } from '../../../compiler/syntax/traversal.js';
import { decline } from '../../refusal.js';
import { codeOf, innerCode, slice, type Code, type Replacement } from '../../text/code.js';
import { namesDeclaredBy } from '../../text/names.js';
import type { Draft } from '../draft.js';
import { variablesSetBy } from '../leftovers.js';

/** Whether the statements of a `try` block mean the same with no braces around them. */
function canStandBare({ tryBlock, parent }: TryCatch): boolean {
  const names = tryBlock.statements.flatMap(namesDeclaredBy);
  const scope = ts.isFunctionLike(parent.parent) ? parent.parent : parent;
  const isMentionedOutside = ({ text }: ts.Identifier): boolean =>
    nodesNamed(scope, text).some((node) => !contains(tryBlock, node));
  if (ts.isCaseOrDefaultClause(parent)) return names.length === 0;
  return (
    (ts.isBlock(parent) || ts.isSourceFile(parent)) &&
    !tryBlock.statements.some(isUsing) &&
    !names.some(isMentionedOutside)
  );
}

/** `let total; try { total = ... }` becomes one `const`, since the variable is then assigned only once (`prefer-const`). */
function mergeDeclaration(own: Draft, statement: TryCatch): { start: number; code: Code } | undefined {
  const { project } = own;
  const { tryBlock, parent } = statement;
  const [only, ...others] = [...variablesSetBy(project, statement)].filter(
    ([name]) =>
      ts.isVariableDeclaration(name.parent) &&
      !name.parent.initializer &&
      name.parent.parent.parent.parent === parent &&
      referencesTo(project, name).filter(isWritten).length === 1,
  );
  if (!only) return undefined;
  const [name, { left, parent: assignment }] = only;
  const list = name.parent.parent as ts.VariableDeclarationList;
  const isJustAbove = list.parent.end === statement.pos && statement.getFullText().trim() === statement.getText();
  if (others.length > 0 || list.declarations.length > 1 || !isJustAbove || list.parent.getStart() !== list.getStart())
    decline('a `let` would be left that is assigned once');
  const { type } = name.parent as ts.VariableDeclaration;
  const before = innerCode(tryBlock, undefined, assignment.getStart());
  const declared = `const ${name.text}${type ? `: ${codeOf(type)}` : ''} ${innerCode(tryBlock, left.end)}`;
  return { start: list.getStart(), code: before === '' ? declared : `${before}\n${declared}` };
}

function withoutCatch(own: Draft, statement: TryCatch): Replacement {
  const { tryBlock, catchClause, finallyBlock, end } = statement;
  const start = statement.getStart();
  if (finallyBlock) return { start: tryBlock.end, end: catchClause.end, code: '' };
  if (tryBlock.statements.length === 0) decline('nothing would be left');
  if (!canStandBare(statement))
    return { start, end, code: slice(statement.getSourceFile(), tryBlock.getStart(), tryBlock.end) };
  const { start: from, code } = mergeDeclaration(own, statement) ?? { start, code: innerCode(tryBlock) };
  // Without the braces, the code must not be parsed as one statement with its neighbours.
  const mayRunOn = own.style.semicolon === '' && /^[([`+-]/.test(code);
  const isLastOnLine = /^[ \t]*(\r?\n|$)/.test(statement.getSourceFile().text.slice(end, end + 80));
  return { start: from, end, code: `${mayRunOn ? ';' : ''}${code}${isLastOnLine || code.endsWith(';') ? '' : '\n'}` };
}

/** Removes a catch clause with its comments, and the `try` too unless it has a `finally`. */
export function removeCatchClause(own: Draft, statement: TryCatch): void {
  own.replaceRange(withoutCatch(own, statement));
}
