import ts from 'typescript';
import { nodesNamed } from '../../compiler/references.js';
import { symbolOf } from '../../compiler/symbols.js';
import { functionName, referencedDeclarationOf } from '../../compiler/syntax/functions.js';
import { nameOf, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { contains } from '../../compiler/syntax/traversal.js';
import { typeOf } from '../../compiler/types.js';
import { isMember } from '../../compiler/uses.js';
import { resultReturnedBy } from '../../results/recognise.js';
import { notAdmittedBy } from '../plan/steps/extensions.js';
import type { Split, Unit } from '../plan/steps/units.js';
import type { RewrittenUse } from '../plan/work.js';
import { filesExportingAllOf } from '../proof/signatures/new-names.js';
import { refuse } from '../refusal.js';
import { codeOf, type Code } from '../text/code.js';
import { exportName } from '../text/file-writer.js';
import { bindingsOf } from '../text/imports.js';
import { importsOf, specifierOf } from '../text/module-paths.js';
import { isDeclaredName } from '../text/names.js';
import { specifierFor } from '../text/specifiers.js';
import { quoted } from '../text/style.js';
import type { RenderContext } from './context.js';
import { failureTypeText } from './plain-failures.js';

/** The part of a use that is rewritten: of `notes.get`, only the `get`. */
export function nodeToReplace(use: ts.Node): ts.Node {
  return ts.isPropertyAccessExpression(use) ? use.name : use;
}

/** The name that redirects a use from a wrapper to its Result version, or back. It is imported if necessary. */
export function nameInPlaceOf({ project, writer, root }: RenderContext, use: ts.Node, neighbour: FunctionNode): Code {
  const declaration = referencedDeclarationOf(neighbour);
  const name = functionName(neighbour) ?? refuse({ id: 'cannot-name', name: 'default' });
  const symbol = (declaration.name && symbolOf(project, declaration.name)) ?? refuse({ id: 'cannot-name', name });
  if (isMember(declaration) && ts.isPropertyAccessExpression(use)) return name;
  if (ts.isIdentifier(use)) {
    const isRecursive =
      contains(neighbour, use) &&
      nodesNamed(root, name).every((node) => node === declaration.name || !isDeclaredName(node));
    return isRecursive ? name : writer.nameOfSymbol(symbol, { within: root, isType: false });
  }
  const exports = ts.isPropertyAccessExpression(use) ? typeOf(project, use.expression).getProperties() : [];
  return exportName(project, exports, symbol) ?? refuse({ id: 'wrapper-not-named', name: use.getText() });
}

/** The name that sends a call to the Result version which this plan adds. It is imported if necessary. */
export function nameOfNewResultVersion(
  { project, writer, root }: RenderContext,
  callee: ts.Expression,
  { fn, name, isExported }: Split,
): Code {
  const home = fn.getSourceFile();
  if (isMember(referencedDeclarationOf(fn)) || (ts.isIdentifier(callee) && writer.file === home)) return name;
  const local = nameOf(ts.isPropertyAccessExpression(callee) ? callee.expression : callee);
  const declaration = importsOf(writer.file).find((each) =>
    bindingsOf(each).some((binding) => binding.name?.text === local),
  );
  const imported = declaration && symbolOf(project, declaration.moduleSpecifier)?.valueDeclaration;
  const exportsIt =
    isExported &&
    declaration !== undefined &&
    [...filesExportingAllOf(project, home)].some((file) => file === imported);
  if (!ts.isIdentifier(callee)) return exportsIt ? name : refuse({ id: 'wrapper-not-named', name: callee.getText() });
  const specifier = exportsIt
    ? specifierOf(declaration)
    : isExported
      ? specifierFor(project, writer.file, home.fileName)
      : undefined;
  return writer.importFrom(specifier ?? refuse({ id: 'cannot-import', name }), name, { within: root, isType: false });
}

/** Keeps `ReturnType<typeof find>` meaning the value that `find` gives when it succeeds. */
function successTypeIn(context: RenderContext, { idiom, givesPromise }: Unit, derived: ts.TypeReferenceNode): Code {
  const key = /^\$\.(\w+)$/.exec(idiom.templates.value)?.[1] ?? refuse('unwritable-type');
  const successOf = (result: Code): Code => `Extract<${result}, { ${key}: unknown }>[${quoted(context.style, key)}]`;
  const isPromise = givesPromise && derived.typeName.getText() !== 'Awaited';
  return isPromise ? `Promise<${successOf(`Awaited<${codeOf(derived)}>`)}>` : successOf(codeOf(derived));
}

function widenedFailureType(context: RenderContext, unit: Unit, argument: ts.Node): Code {
  const { project } = context;
  const fn = unit.signatures[0] as FunctionNode;
  const result = resultReturnedBy(project, fn) ?? refuse('unknown-return-type');
  const added = failureTypeText(context, notAdmittedBy(project, result, unit.failures), fn);
  return result.canFail ? `${codeOf(argument)} | ${added}` : added;
}

export function writeUse(context: RenderContext, { node, unit }: RewrittenUse): Code {
  if (unit.step === 'extend') return widenedFailureType(context, unit, node);
  if (ts.isTypeReferenceNode(node)) return successTypeIn(context, unit, node);
  const [wrapper] = unit.wrappers;
  return wrapper ? nameInPlaceOf(context, node, wrapper.fn) : refuse('use-not-rewritten');
}
