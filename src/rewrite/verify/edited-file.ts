import ts from 'typescript';
import { addedErrors, errorsIn, onlyErrors } from '../../compiler/diagnostics.js';
import { cached, cachedInProject, type Project } from '../../compiler/project.js';
import { callOn } from '../../compiler/syntax/calls.js';
import { returnedExpressions } from '../../compiler/syntax/functions.js';
import { isFunctionNode, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { specifiersIn } from '../../compiler/syntax/specifiers.js';
import { enclosingFunctions, firstFrom, visitAll } from '../../compiler/syntax/traversal.js';
import { bindSourceFile, canShareFiles, parseLike, programWith } from '../../session/edited-programs.js';
import { errorsAddedNatively } from '../../session/native-compiler.js';
import { applyEdits, type Edit } from '../text/edits.js';
import { linkImport } from './new-imports.js';

// A new program has a new checker, which must work out every type again, and that would take longer than all the rules.
// So the existing checker is given an edited copy of the file. That needs two functions which TypeScript 5.0 to 6.0
// export and do not declare. Where they are missing, a new program is built.

interface Checker extends ts.TypeChecker {
  /** From 5.6 on, it checks only the nodes that it is given. */
  getDiagnostics(file: ts.SourceFile, token: undefined, nodes: readonly ts.Node[]): ts.Diagnostic[];
}

interface BoundFile extends ts.SourceFile {
  path: string;
  resolvedPath: string;
  packageJsonScope?: unknown;
  resolvedModules?: unknown;
  imports: unknown;
  parseDiagnostics: ts.Diagnostic[];
  bindDiagnostics: ts.Diagnostic[];
}

function touches(node: ts.Node, { start, end }: Edit): boolean {
  return start <= node.end && node.pos <= end;
}

/** Whether new text is a part of a node. Where text is only taken out, the nodes on both sides count. */
function holdsEdit(node: ts.Node, edit: Edit): boolean {
  return edit.start === edit.end ? touches(node, edit) : edit.start < node.end && node.getStart() < edit.end;
}

function hasDeclaredType(node: ts.Node): node is FunctionNode {
  return isFunctionNode(node) && node.type !== undefined && ts.isBlock(node.body);
}

/** Whether a change to a function's body cannot change its type: its return type is declared, or it returns no value. */
function isSealed(node: FunctionNode): boolean {
  if (node.type) return ts.isBlock(node.body);
  const isPlain = !node.asteriskToken && !callOn(node) && !ts.isConstructorDeclaration(node);
  return isPlain && returnedExpressions(node).length === 0;
}

/** The smallest statements or members that must be type-checked again. */
function partsAround(file: ts.SourceFile, edit: Edit): ts.Node[] {
  const parts = file.statements
    .slice(Math.max(0, firstFrom(file.statements, edit.start) - 1), firstFrom(file.statements, edit.end + 1))
    .flatMap((statement): readonly ts.Node[] => {
      const members = ts.isClassDeclaration(statement)
        ? statement.members.filter((member) => touches(member, edit))
        : [];
      return members.length > 0 ? members : [statement];
    });
  return parts.map((part) => {
    let least = part;
    visitAll(part, (node) => {
      if (isFunctionNode(node) && node.body.getStart() <= edit.start && edit.end <= node.end && isSealed(node))
        least =
          ts.findAncestor(
            node,
            (outer) => ts.isStatement(outer) || (ts.isClassElement(outer) && ts.isClassLike(outer.parent)),
          ) ?? part;
      return touches(node, edit);
    });
    return least;
  });
}

function partsAt(file: ts.SourceFile, edits: readonly Edit[]): ts.Node[] {
  return [...new Set(edits.flatMap((edit) => partsAround(file, edit)))];
}

/** Edits that empty the function bodies which the checked parts do not depend on, so that there is less to parse. */
function emptiedBodies(file: ts.SourceFile, parts: readonly ts.Node[]): Edit[] {
  const edits: Edit[] = [];
  const around = new Set<ts.Node>(parts.flatMap(enclosingFunctions));
  const own = new Set(parts);
  visitAll(file, (node) => {
    if (own.has(node)) return false;
    if (!ts.isFunctionLike(node) || around.has(node)) return true;
    if (hasDeclaredType(node)) edits.push({ start: node.body.getStart(), end: node.end, text: '{ throw 0; }' });
    return false;
  });
  return edits;
}

/** The ranges of some edits after they and the other edits are applied. */
function spansAfter(edits: readonly Edit[], others: readonly Edit[]): Edit[] {
  const own = new Set(edits);
  let shift = 0;
  return [...edits, ...others]
    .sort((a, b) => a.start - b.start || a.end - b.end)
    .flatMap((edit) => {
      const start = edit.start + shift;
      shift += edit.text.length - (edit.end - edit.start);
      return own.has(edit) ? [{ ...edit, start, end: start + edit.text.length }] : [];
    });
}

/** The parts of an edited declaration that may have a new error. */
type ChangedParts = (declaration: ts.Node) => ts.Node[];

const whole: ChangedParts = (declaration) => [declaration];

let copyCount = 0;

function errorsOfCopy(
  project: Project,
  program: ts.Program,
  original: ts.SourceFile,
  edits: readonly Edit[],
  emptied: readonly Edit[],
  changedIn: ChangedParts = whole,
): ts.Diagnostic[] | undefined {
  // The checker stores errors by file name and resolves imports by path, so the copy gets a new name and the old path.
  const name = original.fileName.replace(/(\.\w+)?$/, `.${++copyCount}$&`);
  const copy = parseLike(original, name, applyEdits(original.text, [...edits, ...emptied])) as BoundFile;
  const known = new Set(specifiersIn(original).map(({ text }) => text));
  const added = specifiersIn(copy).flatMap(({ text, parent }) => (known.has(text) ? [] : [parent]));
  if (!ts.isExternalModule(copy) || !added.every(ts.isImportDeclaration)) return undefined;
  const { path, resolvedPath, packageJsonScope, resolvedModules, imports } = original as BoundFile;
  Object.assign(
    copy,
    { path, resolvedPath, originalFileName: name, packageJsonScope, imports, moduleAugmentations: [] },
    resolvedModules && { resolvedModules },
  );
  if (copy.parseDiagnostics.length > 0) return copy.parseDiagnostics;
  bindSourceFile?.(copy, program.getCompilerOptions());
  if (!added.every((statement) => linkImport(project, program, original, statement))) return undefined;
  const spans = spansAfter(edits, emptied);
  const parts = partsAt(copy, spans)
    .filter((part) => spans.some((span) => holdsEdit(part, span)) && !added.some((each) => each === part))
    .flatMap(changedIn);
  const found = [
    ...copy.bindDiagnostics,
    ...(program.getTypeChecker() as Checker).getDiagnostics(copy, undefined, parts),
  ];
  return onlyErrors(found).filter(({ start = 0 }) => parts.some(({ pos, end }) => pos <= start && start <= end));
}

const fallbackProgramsOf = cached<Project, ts.Program[]>(() => []);

/** The program whose checker checks a file's edited copies: the linted one, or else a small program with that file. */
function checkingProgramOf(project: Project, { fileName }: ts.SourceFile): ts.Program {
  if (canShareFiles(project.program)) return project.program;
  const fallbacks = fallbackProgramsOf(project);
  const known = fallbacks.find((program) => program.getSourceFile(fileName));
  const program = known ?? programWith(project, new Map(), [fileName]);
  if (!known) fallbacks.push(program);
  // Creating the checker binds the files, which sets each node's `parent`.
  program.getTypeChecker();
  return program;
}

/** The errors that some edits add to the functions and statements around them. Undefined if an edited copy cannot tell. */
function errorsNearEdits(
  project: Project,
  file: ts.SourceFile,
  edits: readonly Edit[],
  changedIn: ChangedParts,
): ts.Diagnostic[] | undefined {
  const program = checkingProgramOf(project, file);
  const original = program.getSourceFile(file.fileName);
  if (!original || !canShareFiles(program)) return undefined;
  const parts = partsAt(original, edits);
  // Only a whole program reports an unused `@ts-expect-error`.
  if (parts.some((part) => part.getFullText().includes('@ts-expect-error'))) return undefined;
  const emptied = emptiedBodies(original, parts);
  const errors = errorsOfCopy(project, program, original, edits, emptied, changedIn);
  const unchanged = edits.map(({ start, end }) => ({ start, end, text: original.text.slice(start, end) }));
  return errors && addedErrors(errors, () => errorsOfCopy(project, program, original, unchanged, emptied) ?? []);
}

/** The errors that some edits add to a file, and to others that use it, found by compiling all of them anew. */
function errorsInNewProgram(
  project: Project,
  file: ts.SourceFile,
  edits: readonly Edit[],
  names: readonly string[],
): ts.Diagnostic[] {
  const after = programWith(project, new Map([[file.fileName, applyEdits(file.text, edits)]]), names);
  let before: ts.Program | undefined;
  return names.flatMap((name) =>
    addedErrors(errorsIn(after, name), () => errorsIn((before ??= programWith(project, new Map(), names)), name)),
  );
}

/**
 * The compiler errors that some edits to one file would add. An edited copy's classes differ from the original's, so an
 * error in a copy is confirmed in a new program.
 * @param users The files that use a changed signature, and that the edits do not update.
 */
export function errorsAddedBy(
  project: Project,
  file: ts.SourceFile,
  edits: readonly Edit[],
  users: readonly ts.SourceFile[] = [],
  changedIn: ChangedParts = whole,
): ts.Diagnostic[] {
  const names = [...new Set([file, ...users])].map(({ fileName }) => fileName);
  const native = errorsAddedNatively(project, file, () => applyEdits(file.text, edits), names);
  if (native) return native;
  const isClean = users.length === 0 && errorsNearEdits(project, file, edits, changedIn)?.length === 0;
  return isClean ? [] : errorsInNewProgram(project, file, edits, names);
}

/** Each check reads the file again. Past this many characters for one file, no further suggestion is offered in it. */
const CHECK_BUDGET = 6_000_000;

const answersIn = cachedInProject<ts.SourceFile, Map<string, boolean>>(() => new Map());

/** Whether a suggestion is known to add no compiler error. */
export function keepsCompiling(
  project: Project,
  file: ts.SourceFile,
  edits: readonly Edit[],
  users: readonly ts.SourceFile[] = [],
): boolean {
  const answers = answersIn(project, file);
  const key = JSON.stringify(edits);
  if (!answers.has(key) && answers.size * file.end <= CHECK_BUDGET)
    answers.set(key, errorsAddedBy(project, file, edits, users).length === 0);
  return answers.get(key) ?? false;
}
