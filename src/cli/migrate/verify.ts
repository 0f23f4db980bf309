import ts from 'typescript';
import { append } from '../../compiler/collections.js';
import type { Project } from '../../compiler/project.js';
import { ownFiles, spellingsIn } from '../../compiler/references.js';
import { symbolOf } from '../../compiler/symbols.js';
import type { Barred } from '../../rewrite/plan/graph.js';
import { barWork, workByRoot, type Plan } from '../../rewrite/planner.js';
import type { Edit } from '../../rewrite/text/edits.js';

function errorsIn(program: ts.Program, fileName: string): ts.Diagnostic[] {
  const file = program.getSourceFile(fileName);
  const all = file ? [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)] : [];
  return all.filter(({ category }) => category === ts.DiagnosticCategory.Error);
}

/** The errors in some files that were not there before. An old error may have moved, or name other types now. */
export function newErrors(before: ts.Program, after: ts.Program, fileNames: Iterable<string>): ts.Diagnostic[] {
  const messageOf = ({ messageText }: ts.Diagnostic): string => ts.flattenDiagnosticMessageText(messageText, ' ');
  const lineOf = ({ file, start = 0 }: ts.Diagnostic): string | undefined =>
    file?.text.slice(file.text.lastIndexOf('\n', start) + 1, file.getLineEndOfPosition(start));
  const isSame = (a: ts.Diagnostic, b: ts.Diagnostic): boolean =>
    a.code === b.code && (messageOf(a) === messageOf(b) || lineOf(a) === lineOf(b));
  return [...fileNames].flatMap((fileName) => {
    const errors = errorsIn(after, fileName);
    const old = errors.length > 0 ? errorsIn(before, fileName) : [];
    return errors.filter((error) => {
      const index = old.findIndex((other) => isSame(other, error));
      if (index >= 0) old.splice(index, 1);
      return index < 0;
    });
  });
}

/** The other files whose types a change to some files can reach. */
export function dependantsOf(project: Project, changed: readonly ts.SourceFile[]): string[] {
  const files = ownFiles(project);
  if (!changed.every(ts.isExternalModule))
    return files.filter((file) => !changed.includes(file)).map(({ fileName }) => fileName);
  const importers = new Map<ts.Node | undefined, ts.SourceFile[]>();
  for (const file of files) {
    const specifiers = [...spellingsIn(file).values()].flat().filter(isModuleSpecifier);
    for (const module of specifiers.map((specifier) => symbolOf(project, specifier)?.valueDeclaration)) {
      append(importers, module, file);
    }
  }
  const reached = new Set(changed);
  for (const file of reached) for (const importer of importers.get(file) ?? []) reached.add(importer);
  return [...reached].slice(changed.length).map(({ fileName }) => fileName);
}

function isModuleSpecifier(node: ts.Node): boolean {
  const { parent } = node;
  const isDynamic = ts.isCallExpression(parent) && /^(import|require)$/.test(parent.expression.getText());
  return (
    ts.isStringLiteralLike(node) &&
    (ts.isImportDeclaration(parent) ||
      ts.isExportDeclaration(parent) ||
      ts.isImportTypeNode(parent.parent) ||
      ts.isExternalModuleReference(parent) ||
      isDynamic)
  );
}

function positionBefore(edits: readonly Edit[], position: number): number {
  let shift = 0;
  for (const { start, end, text } of [...edits].sort((a, b) => a.start - b.start)) {
    if (position < start + shift) break;
    if (position < start + shift + text.length) return start;
    shift += text.length - (end - start);
  }
  return position - shift;
}

/** Bars the conversions that brought on some errors: those at the error, else those that its file knows, else all. */
export function barCauses({ graph, edits }: Plan, errors: readonly ts.Diagnostic[], barred: Barred): void {
  const all = [...workByRoot(graph)];
  for (const error of errors) {
    const file = error.file && graph.project.program.getSourceFile(error.file.fileName);
    const position = positionBefore((file && edits.get(file)) ?? [], error.start ?? 0);
    const inFile = all.filter(([root]) => root.getSourceFile() === file);
    const atError = inFile.filter(([root]) => root.pos <= position && position <= root.end);
    const named = all.filter(([, { signatures }]) =>
      signatures.some((signature) => file && spellingsIn(file).has(graph.units.get(signature)?.name ?? '')),
    );
    const [first] = ts.flattenDiagnosticMessageText(error.messageText, '\n').split('\n');
    for (const [, work] of [atError, inFile, named].find((suspects) => suspects.length > 0) ?? all) {
      barWork(barred, work, `converting it would add a compiler error: ${first?.replace(/\.$/, '')}`);
    }
  }
}
