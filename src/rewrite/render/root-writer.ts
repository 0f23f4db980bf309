import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { declaringStatementOf } from '../../compiler/syntax/functions.js';
import { isFunctionNode, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { contains, enclosingFunction, findOwn } from '../../compiler/syntax/traversal.js';
import { isAnyOrUnknown, isNullish, membersOf } from '../../compiler/types.js';
import type { Wrapper } from '../../flow/results/wrappers.js';
import { IdiomWriter, type Idiom } from '../idioms/idiom.js';
import { completes } from '../plan/completion.js';
import type { PlanGraph } from '../plan/graph.js';
import type { FailurePoint } from '../plan/points.js';
import type { RewrittenUse, Work } from '../plan/work.js';
import { blaming, refuse } from '../refusal.js';
import { FailureModules } from '../result-module/failure-writer.js';
import type { ResultModules } from '../result-module/module-writer.js';
import { failureAssertionAt } from '../tests/failure-assertions.js';
import {
  braces,
  closeElses,
  codeOf,
  hang,
  innerIndent,
  lines,
  replacing,
  slice,
  splice,
  trimCode,
  type Code,
  type Replacement,
} from '../text/code.js';
import type { FileWriter } from '../text/file-writer.js';
import { Namer } from '../text/names.js';
import { indentAt, type Style } from '../text/style.js';
import type { Prelude, RenderContext, SharedContext } from './context.js';
import { withAnchor, writeExpression } from './expressions/expressions.js';
import { chainedCall, rejection } from './expressions/promises.js';
import { isOnlyRethrown, rejectingAgain, valueOrThrow } from './expressions/rethrows.js';
import { routeHeadChanges } from './routes.js';
import { signatureReplacements, successTypeOf } from './signatures.js';
import { writeSplit } from './split/declarations.js';
import { headOfJoined, removalOf, returnTypeOfJoined } from './split/joins.js';
import { parameterChangesOf } from './split/parameters.js';
import { asArrowBody, closingCallOf, emptySuccess, returning } from './statements/returns.js';
import { embedded, isEmbedded, writeStatement } from './statements/statements.js';
import { writeAssertion } from './tests/assertions.js';
import { writeMock } from './tests/mocks.js';
import { nameInPlaceOf, nameOfNewResultVersion, nodeToReplace, writeUse } from './uses.js';

/** Writes the new code of one function or top-level statement. */
export class RootWriter implements RenderContext {
  readonly project: Project;
  readonly graph: PlanGraph;
  readonly modules: ResultModules;
  readonly failureModules: FailureModules;
  readonly inferredSignatures: Set<ts.Node>;
  readonly style: Style;
  names: Namer;
  readonly hoisting = new Set<ts.Node>();
  readonly substitutes = new Map<ts.Node, () => Code>();
  /** The declarations of the wrappers that a join removes. */
  readonly removals = new Map<ts.Node, Wrapper>();
  readonly newBranches = new Map<ts.Node, FailurePoint>();
  /** The writers for the declarations of functions that are split, or that take their wrapper's name. */
  private readonly declarations = new Map<ts.Node, (write: (...head: Replacement[]) => Code) => Code>();
  private readonly changed = new Set<ts.Node>();
  /** The nodes that are to be replaced, and have not been written yet. */
  private readonly pendingUses = new Set<ts.Node>();
  /** For each hoisting statement or arrow body, the call to blame if it cannot be written. */
  private readonly culprits = new Map<ts.Node, ts.Node>();
  private readonly points: readonly FailurePoint[];
  isTypeWritten = false;

  constructor(
    { graph, modules, failureModules, inferredSignatures }: SharedContext,
    readonly writer: FileWriter,
    readonly root: ts.Node,
    private readonly fileNames: Namer,
    { points, signatures, uses }: Work,
  ) {
    this.project = graph.project;
    this.graph = graph;
    this.modules = modules;
    this.failureModules = failureModules;
    this.points = points;
    this.inferredSignatures = inferredSignatures;
    this.style = writer.style;
    this.names = fileNames;
    for (const signature of signatures) this.addSignature(signature);
    for (const use of uses) this.addUse(use);
    for (const point of points) this.addPoint(point);
  }

  private markChanged(node: ts.Node): void {
    for (let inner = node; inner !== this.root.parent && !this.changed.has(inner); inner = inner.parent)
      this.changed.add(inner);
  }

  private addSignature(signature: ts.SignatureDeclaration): void {
    const unit = this.graph.units.get(signature);
    const declaration = declaringStatementOf(signature) ?? signature;
    const joined = unit?.wrappers.find(({ fn }) => fn === signature);
    const body = isFunctionNode(signature) ? [signature.body, ...findOwn(signature.body, ts.isReturnStatement)] : [];
    for (const node of [signature, ...body]) this.markChanged(node);
    if (joined) this.removals.set(declaration, joined);
    const { split } = unit ?? {};
    if (unit && split)
      this.declarations.set(declaration, (write) =>
        blaming(signature, () => writeSplit(this, unit, split, signature, write)),
      );
    if (joined ?? split) this.pendingUses.add(declaration);
  }

  private addUse(use: RewrittenUse): void {
    const { node, unit } = use;
    const joined = unit.wrappers.find(({ resultVersion }) => resultVersion === node);
    const declaration = joined && declaringStatementOf(joined.resultVersion);
    if (declaration) {
      this.markChanged(declaration);
      this.pendingUses.add(declaration);
      this.declarations.set(declaration, (write) =>
        write(headOfJoined(joined), ...returnTypeOfJoined(this, unit, joined)),
      );
    } else if (unit.mocks?.some((mock) => mock === node)) {
      this.replaceLater(node, () => writeMock(this, unit, node));
    } else {
      this.replaceLater(nodeToReplace(node), () => writeUse(this, use));
    }
  }

  private addPoint(point: FailurePoint): void {
    const { node, callee, check, form } = point;
    const assertion = failureAssertionAt(this.graph, point);
    if (assertion) {
      this.replaceLater(assertion.statement, () => writeAssertion(this, point, assertion));
      return;
    }
    const checked = check?.stored && (check.stored.failureTest ?? check.stored.declaration);
    if (checked) this.newBranches.set(checked, point);
    this.markChanged(checked ?? node);
    if (form === 'hoisted' && !isOnlyRethrown(this, point)) this.markHoisting(point);
    const [moved] = callee?.step === 'move' ? callee.wrappers : [];
    if (moved && ts.isCallExpression(node))
      this.replaceLater(nodeToReplace(node.expression), () =>
        nameInPlaceOf(this, node.expression, moved.resultVersion),
      );
    const split = callee?.follows?.split;
    if (split && ts.isCallExpression(node))
      this.replaceLater(nodeToReplace(node.expression), () =>
        blaming(node, () => nameOfNewResultVersion(this, node.expression, split)),
      );
  }

  private markHoisting({ anchor, node }: FailurePoint): void {
    let inner = anchor;
    for (
      ;
      !ts.isStatement(inner) && !(ts.isArrowFunction(inner.parent) && inner.parent.body === inner);
      inner = inner.parent
    ) {
      if (
        ts.isFunctionLike(inner) ||
        ts.isClassElement(inner) ||
        ts.isDecorator(inner) ||
        ts.isCaseClause(inner) ||
        ts.isCatchClause(inner)
      ) {
        refuse('no-room-for-statement', node);
      }
      this.hoisting.add(inner);
    }
    this.hoisting.add(inner);
    this.culprits.set(inner, node);
  }

  private replaceLater(node: ts.Node, write: () => Code): void {
    this.pendingUses.add(node);
    this.substitutes.set(node, () => {
      this.pendingUses.delete(node);
      return write();
    });
  }

  replaceUse(use: ts.Identifier, code: Code): void {
    this.replaceLater(use, () => code);
  }

  private removal(declaration: ts.Node): Replacement {
    this.pendingUses.delete(declaration);
    return removalOf(this, declaration);
  }

  idiom(idiom: Idiom): IdiomWriter {
    const fitting = (this.isTypeWritten ? idiom.forWrittenType : undefined) ?? idiom;
    return new IdiomWriter(this.modules.idiomIn(fitting, this.writer), this.writer, this.root);
  }

  private isChanged(node: ts.Node): boolean {
    return this.changed.has(node) || [...this.substitutes.keys()].some((substituted) => contains(node, substituted));
  }

  private children(node: ts.Node): Replacement[] {
    const parts: Replacement[] = [];
    node.forEachChild((child) => {
      if (!this.isChanged(child)) return;
      if (this.removals.has(child)) {
        parts.push(this.removal(child));
        return;
      }
      const code = isEmbedded(child)
        ? embedded(this, child)
        : ts.isStatement(child) && !ts.isBlock(child)
          ? this.statement(child)
          : this.render(child);
      const isShorthand = ts.isShorthandPropertyAssignment(node) && node.name === child && code !== node.name.text;
      parts.push(replacing(child, isShorthand ? `${node.name.text}: ${code}` : code));
    });
    return parts;
  }

  private point(point: FailurePoint): Code {
    const call = (): Code => splice(point.node, this.children(point.node));
    if (point.form === 'reject' || point.form === 'executor') return rejection(this, point);
    if (point.form === 'hoisted' && !isOnlyRethrown(this, point)) refuse('no-room-for-statement');
    if (point.form === 'hoisted') return valueOrThrow(this, point, withAnchor(point, call()));
    return point.form === 'chained' ? chainedCall(this, point, call()) : rejectingAgain(this, point, call());
  }

  render(node: ts.Node): Code {
    const substitute = this.substitutes.get(node);
    if (substitute) return substitute();
    if (!this.isChanged(node)) return codeOf(node);
    const point = ts.isStatement(node) ? undefined : this.graph.pointAt.get(node);
    if (point?.anchor === node) return blaming(point.node, () => this.point(point));
    if (ts.isBlock(node)) return this.block(node);
    const declare = this.declarations.get(node);
    if (declare) {
      this.pendingUses.delete(node);
      return declare((...head) => this.withHead(node, head));
    }
    // `(await f())` needs no parentheses once it is a call, except after a `new`.
    const inner =
      ts.isParenthesizedExpression(node) && !/\/[/*]/.test(node.getText())
        ? this.graph.pointAt.get(node.expression)
        : undefined;
    const isConstructed =
      inner && ts.findAncestor(node, (outer) => ts.isNewExpression(outer) && contains(outer.expression, node));
    if (inner?.form === 'hoisted' && !isConstructed) return this.render(inner.anchor);
    return ts.isFunctionLike(node) ? this.function(node) : splice(node, this.children(node));
  }

  /** A function's declaration, with other code in the place of its modifiers and its name. */
  private withHead(declaration: ts.Node, head: readonly Replacement[]): Code {
    if (ts.isFunctionLike(declaration)) return this.function(declaration, head);
    const [fn] = findOwn(declaration, isFunctionNode).filter((each) => declaringStatementOf(each) === declaration);
    return splice(declaration, [...head, ...(fn ? [replacing(fn, this.render(fn))] : [])]);
  }

  expression(node: ts.Expression, prelude: Prelude): Code {
    return writeExpression(this, node, prelude);
  }

  statement(node: ts.Statement): Code {
    if (!this.isChanged(node) || this.substitutes.has(node)) return this.render(node);
    const prelude: Prelude = { statements: [], isDirect: true };
    const write = (): Code | undefined => writeStatement(this, node, prelude);
    const culprit = this.culprits.get(node) ?? this.graph.pointAt.get(node)?.node;
    const last = (culprit ? blaming(culprit, write) : write()) ?? this.render(node);
    return lines(this.style, [...prelude.statements, last]);
  }

  body(block: ts.Block): Code {
    const file = block.getSourceFile();
    const base = innerIndent(block);
    let code = '';
    let position = block.getStart() + 1;
    let wasChanged = false;
    for (const statement of block.statements) {
      if (this.removals.has(statement)) {
        const { start, end } = this.removal(statement);
        code += slice(file, position, start, base);
        position = end;
        continue;
      }
      const gap = slice(file, position, statement.getStart(), base);
      const isChanged = this.isChanged(statement);
      const own = hang(this.statement(statement), indentAt(file, statement.getStart()).slice(base.length));
      // In a file without semicolons, the `;` that guards a leading bracket belongs to the previous statement.
      const guardsBracket = code.endsWith('\n;') && gap === '';
      const needsGuard = this.style.semicolon === '' && /^[([`]/.test(own);
      if (guardsBracket && !needsGuard) code = code.slice(0, -1);
      const needsBreak = (isChanged || wasChanged) && !gap.includes('\n') && !guardsBracket && code !== '';
      code += needsBreak ? `${gap.trimEnd()}\n${needsGuard ? ';' : ''}${own}` : gap + own;
      position = statement.end;
      wasChanged = isChanged;
    }
    return trimCode(closeElses(this.style, trimCode(code + slice(file, position, block.end - 1, base))));
  }

  private block(block: ts.Block, ending: Code = ''): Code {
    const body = lines(this.style, [this.body(block), ending]);
    const wasOneLine = !block.getText().includes('\n');
    return wasOneLine && !/\n|\/\//.test(body) && body !== '' ? `{ ${body} }` : braces(this.style, body);
  }

  functionBody(fn: FunctionNode): Code {
    const { body } = fn;
    const { style } = this;
    const unit = this.graph.units.get(fn);
    if (ts.isBlock(body)) {
      const mayBeEmpty =
        unit &&
        membersOf(this.project, successTypeOf(this, unit, fn)).some(
          (type) => (isNullish(type) && !(type.flags & ts.TypeFlags.Null)) || isAnyOrUnknown(type),
        );
      const fallsOff = unit && mayBeEmpty && completes(this.project, body) && !closingCallOf(this, fn);
      return unit || this.isChanged(body)
        ? this.block(body, fallsOff ? `return ${emptySuccess(this, unit)}${style.semicolon}` : '')
        : codeOf(body);
    }
    const prelude: Prelude = { statements: [], isDirect: false };
    const write = (): Code =>
      returning(this, fn, body, prelude, (value) =>
        prelude.statements.length > 0 ? `return ${value}${style.semicolon}` : asArrowBody(value),
      );
    const last = blaming(this.culprits.get(body) ?? fn, write);
    return prelude.statements.length > 0 ? braces(style, lines(style, [...prelude.statements, last])) : last;
  }

  private function(fn: ts.SignatureDeclaration, head: readonly Replacement[] = []): Code {
    const unit = this.graph.units.get(fn);
    const { names, isTypeWritten } = this;
    // A local name only has to be unique in the outermost function, and a top-level one in the whole file.
    if (!enclosingFunction(fn))
      this.names = new Namer(fn, (name) => this.writer.hasAdded(name) || this.fileNames.hasGiven(name));
    const write = (): Replacement[] => {
      const parameters = [...fn.parameters, ...(fn.type && !unit ? [fn.type] : [])]
        .filter((part) => this.isChanged(part))
        .map((part) => replacing(part, this.render(part)));
      if (unit?.split) parameters.push(...parameterChangesOf(this, unit.split, fn));
      const signature = unit ? signatureReplacements(this, unit, fn) : [];
      if (!isFunctionNode(fn)) return [...parameters, ...signature];
      parameters.push(...routeHeadChanges(this, fn, this.points));
      if (unit) this.isTypeWritten = signature.length > 0;
      const code = this.functionBody(fn);
      // A body that has become a block starts on the line of its arrow.
      const arrow =
        ts.isArrowFunction(fn) && !ts.isBlock(fn.body) && code.startsWith('{') ? fn.equalsGreaterThanToken : undefined;
      const isClean = arrow && fn.getSourceFile().text.slice(arrow.end, fn.body.getStart()).trim() === '';
      return [
        ...parameters,
        ...signature,
        isClean ? { start: arrow.end, end: fn.body.end, code: ` ${code}` } : replacing(fn.body, code),
      ];
    };
    const parts = blaming(fn, write);
    this.names = names;
    this.isTypeWritten = isTypeWritten;
    return splice(fn, [...head, ...parts]);
  }

  write(): Code {
    const { root } = this;
    const code = ts.isStatement(root) ? this.statement(root) : this.render(root);
    return this.pendingUses.size === 0 ? code : refuse('use-not-rewritten');
  }
}
