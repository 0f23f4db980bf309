import ts from 'typescript';
import {
  declaringStatementOf,
  referencedDeclarationOf,
  type FunctionDeclarationNode,
} from '../../../compiler/syntax/functions.js';
import { isVisibleOutsideFile } from '../../../compiler/uses.js';
import type { Split, Unit } from '../../plan/steps/units.js';
import { checkNewExport } from '../../proof/signatures/new-names.js';
import { attempt, Refusal, refuse } from '../../refusal.js';
import { codeOf, splice, type Code, type Replacement } from '../../text/code.js';
import type { RenderContext } from '../context.js';
import { signatureReplacements } from '../signatures.js';
import { docOf, endOfHead } from './heads.js';
import { writeWrapper } from './wrappers.js';

/** The modifiers that belong to the old name: they export it, or tie it to a base class. */
const WRAPPER_ONLY_MODIFIERS = [
  ts.SyntaxKind.ExportKeyword,
  ts.SyntaxKind.DefaultKeyword,
  ts.SyntaxKind.OverrideKeyword,
  ts.SyntaxKind.Decorator,
];

/** The head of a declaration, rewritten for its Result version. */
function headOfResultVersion({ name, isExported }: Split, declaration: FunctionDeclarationNode): Replacement {
  const modifiers = ((declaration as ts.HasModifiers).modifiers ?? []).filter(
    ({ kind }) => !WRAPPER_ONLY_MODIFIERS.includes(kind),
  );
  const isVariable = ts.isVariableStatement(declaration) || ts.isExportAssignment(declaration);
  const words = [
    isExported ? 'export' : [],
    modifiers.map((modifier) => modifier.getText()),
    ts.isFunctionDeclaration(declaration) ? 'function' : isVariable ? 'const' : [],
    ts.isExportAssignment(declaration) ? `${name} = ` : name,
  ];
  return { start: declaration.getStart(), end: endOfHead(declaration), code: words.flat().join(' ') };
}

/** The implementation's own signature as one more overload, which is the one that the wrapper calls. */
function lastOverload(context: RenderContext, unit: Unit, split: Split): Code {
  const { fn, declaration } = split;
  const head = headOfResultVersion(split, declaration);
  if (fn.parameters.some(({ initializer }) => initializer)) refuse({ id: 'overloaded', name: unit.name });
  return splice(fn, [
    { ...head, code: head.code.replace('async ', '') },
    ...signatureReplacements(context, unit, fn),
    { start: fn.body.pos, end: fn.end, code: context.style.semicolon },
  ]);
}

/** With no library, the first split declares `Result`. The file exports it, so that other files can reuse it. */
function shareResultType({ project, writer }: RenderContext, { idiom }: Unit, { fn }: Split): void {
  if (!idiom.isBare || !isVisibleOutsideFile(project, referencedDeclarationOf(fn))) return;
  const refusal = attempt(() => {
    checkNewExport(project, writer.file, 'Result');
  });
  if (!(refusal instanceof Refusal)) writer.exportsNewTypes = true;
}

/**
 * The code for one signature of a function that is split. The declaration becomes the Result version where it stands,
 * which keeps the diff small, and the wrapper follows it.
 * @param write Writes the converted declaration under a new head.
 */
export function writeSplit(
  context: RenderContext,
  unit: Unit,
  split: Split,
  signature: ts.SignatureDeclaration,
  write: (head: Replacement) => Code,
): Code {
  const { fn, declaration, overloads } = split;
  const resultVersion = write(headOfResultVersion(split, declaringStatementOf(signature) ?? declaration));
  if (signature !== fn) return resultVersion;
  shareResultType(context, unit, split);
  const wrapper = [
    ...overloads.flatMap((overload) => [...docOf(overload), codeOf(overload)]),
    ...docOf(declaration),
    writeWrapper(context, unit, split),
  ];
  const separator = ts.isObjectLiteralExpression(declaration.parent) ? ',\n\n' : '\n\n';
  return `${overloads.length > 0 ? `${lastOverload(context, unit, split)}\n` : ''}${resultVersion}${separator}${wrapper.join('\n')}`;
}
