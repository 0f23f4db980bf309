import ts from 'typescript';
import { referencesTo } from '../../../compiler/references.js';
import { isConstant } from '../../../compiler/symbols.js';
import { callOn } from '../../../compiler/syntax/calls.js';
import { isUsing } from '../../../compiler/syntax/nodes.js';
import { enclosingFunction } from '../../../compiler/syntax/traversal.js';
import { typeOf } from '../../../compiler/types.js';
import type { FailurePoint } from '../../plan/points.js';
import type { RenderContext } from '../context.js';

/** With more uses than this, a variable for the value reads better than repeating `.value`. */
const MAX_USES = 2;

/**
 * The uses of the variable in `const note = await notes.get(id)`, if it can hold the Result in place of the value, so
 * that they become `note.value`.
 */
export function usesOfReusableVariable(
  { project, graph, root }: RenderContext,
  point: FailurePoint,
): ts.Identifier[] | undefined {
  const { anchor, callee, fn } = point;
  const declaration = anchor.parent;
  if (!fn || !isConstant(declaration) || declaration.type || !ts.isIdentifier(declaration.name)) return undefined;
  const list = declaration.parent;
  const isAlone =
    ts.isVariableDeclarationList(list) &&
    list.declarations.length === 1 &&
    ts.isVariableStatement(list.parent) &&
    !isUsing(list);
  const isProperty = /^\$\.\w+$/.test(callee?.idiom.templates.value ?? '');
  const { stop, ending } = graph.propagations.get(point) ?? {};
  if (!isAlone || !isProperty || (stop && !ending) || root.getText().includes('@ts-')) return undefined;
  const uses = referencesTo(project, declaration.name);
  const isPlain = (use: ts.Identifier): boolean =>
    enclosingFunction(use) === fn &&
    use.pos > declaration.end &&
    // The use is not narrowed, and is not a callee, a template tag or a JSX tag.
    typeOf(project, use) === typeOf(project, declaration.name) &&
    !callOn(use) &&
    !ts.isTaggedTemplateExpression(use.parent) &&
    !ts.isJsxOpeningLikeElement(use.parent) &&
    !ts.findAncestor(use, ts.isTypeNode);
  return uses.length <= MAX_USES && uses.every(isPlain) ? uses : undefined;
}
