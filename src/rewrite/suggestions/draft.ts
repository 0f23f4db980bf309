import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { enclosingFunction } from '../../compiler/syntax/traversal.js';
import { IdiomWriter, type Idiom } from '../idioms/idiom.js';
import { rootOf } from '../plan/points.js';
import { checkRunsInPlace } from '../proof/signatures/function-text.js';
import { decline, refuse, unlessRefused } from '../refusal.js';
import { tidyUnusedNames } from '../render/leftovers.js';
import {
  braces,
  commentsMissingFrom,
  editFor,
  innerCode,
  lines,
  replacing,
  type Code,
  type Replacement,
} from '../text/code.js';
import { applyEdits, mergeEdits, type Edit } from '../text/edits.js';
import { Writers, type FileWriter } from '../text/file-writer.js';
import { Namer } from '../text/names.js';
import { startsLine, type Style } from '../text/style.js';
import { keepsCompiling } from '../verify/edited-file.js';

/** Builds a small edit to one file. */
export class Draft {
  readonly writer: FileWriter;
  readonly style: Style;
  readonly root: ts.Node;
  readonly names: Namer;
  private readonly verbatims: Edit[] = [];
  /** The files that use a signature which the edit changes. */
  readonly users = new Set<ts.SourceFile>();
  /** Set when the edit is known to add no compiler error, so that it need not be compiled. */
  isProved = false;
  private removesCode = false;

  constructor(
    readonly project: Project,
    at: ts.Node,
  ) {
    this.writer = new Writers(project, false).of(at);
    this.style = this.writer.style;
    this.root = rootOf(at);
    this.names = new Namer(enclosingFunction(at) ? this.root : at.getSourceFile());
  }

  idiom(idiom: Idiom): IdiomWriter {
    return new IdiomWriter(idiom, this.writer, this.root);
  }

  valueName(symbol: ts.Symbol): string {
    return this.writer.nameOfSymbol(symbol, { within: this.root, isType: false });
  }

  insert(position: number, code: Code): void {
    this.writer.replacements.push({ start: position, end: position, code });
  }

  /** An edit whose text is already indented. */
  verbatim(edit: Edit): void {
    this.verbatims.push(edit);
  }

  replace(node: ts.Node, code: Code): void {
    if (commentsMissingFrom(code, node).length > 0) refuse('comment-lost');
    this.replaceRange(replacing(node, code));
  }

  /** Like `replace`, but the comments in the range may go. */
  replaceRange(replacement: Replacement): void {
    this.removesCode = true;
    this.writer.replacements.push(replacement);
  }

  /** Puts several statements in place of one, with braces where only one may stand. */
  replaceStatement(statement: ts.Statement, codes: readonly Code[]): void {
    const { parent } = statement;
    const isInList = ts.isBlock(parent) || ts.isSourceFile(parent) || ts.isCaseOrDefaultClause(parent);
    const code = lines(this.style, codes);
    this.replace(statement, isInList ? code : braces(this.style, code));
  }

  /** Like `replaceStatement`, for code that declares a variable: a `case` needs braces (`no-case-declarations`). */
  replaceWithDeclaration(statement: ts.Statement, codes: readonly Code[]): void {
    if (!ts.isCaseOrDefaultClause(statement.parent)) this.replaceStatement(statement, codes);
    else if (ts.isVariableStatement(statement)) decline('braces would hide its own variable');
    else this.replace(statement, braces(this.style, lines(this.style, codes)));
  }

  /** Puts a statement first in a block. */
  prepend(block: ts.Block, code: Code): void {
    const [first] = block.statements;
    const file = block.getSourceFile();
    if (first && startsLine(file, first.getStart())) {
      this.insert(ts.getLeadingCommentRanges(file.text, first.pos)?.[0]?.pos ?? first.getStart(), `${code}\n`);
    } else {
      this.replace(block, braces(this.style, lines(this.style, [code, innerCode(block)])));
    }
  }

  edits(): Edit[] {
    const { writer, root } = this;
    const { text } = writer.file;
    if (this.removesCode) {
      const inside = writer.replacements
        .filter(({ start }) => start >= root.pos)
        .map((replacement) => editFor(writer.file, replacement));
      const after = applyEdits(
        text.slice(root.pos, root.end),
        inside.map(({ start, end, text: own }) => ({ start: start - root.pos, end: end - root.pos, text: own })),
      );
      tidyUnusedNames(writer, new Map([[root, after]]));
    }
    return [...writer.edits(), ...this.verbatims];
  }
}

/** The edit that `write` drafts. Undefined if `write` refuses, or if the edit would not compile. */
export function draft(project: Project, at: ts.Node, write: (draft: Draft) => void): Edit | undefined {
  return unlessRefused(() => {
    const own = new Draft(project, at);
    const file = at.getSourceFile();
    write(own);
    if (own.writer.imports.additions.length > 0) checkRunsInPlace(project, at);
    const edits = own.edits();
    // `isProved` covers only the statement, and not an import that is added or removed with it.
    const statement = ts.findAncestor(at, ts.isStatement) ?? at;
    const isProved = own.isProved && edits.every(({ start }) => statement.pos <= start && start <= statement.end);
    return isProved || keepsCompiling(project, file, edits, [...own.users]) ? mergeEdits(file.text, edits) : undefined;
  });
}

/** An edit of comments alone, which leaves the compiler nothing to check. */
export function draftComment(project: Project, at: ts.Node, write: (draft: Draft) => void): Edit | undefined {
  return unlessRefused(() => {
    const own = new Draft(project, at);
    write(own);
    return mergeEdits(at.getSourceFile().text, own.edits());
  });
}
