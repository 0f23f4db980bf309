import ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { boundNames } from '../../../compiler/references.js';
import { isInvocation } from '../../../compiler/syntax/calls.js';
import { decoratorsOn } from '../../../compiler/syntax/classes.js';
import { declaringStatementOf, namedDeclarationOf } from '../../../compiler/syntax/functions.js';
import { lowerFirst } from '../../../compiler/syntax/letter-case.js';
import { nameOf } from '../../../compiler/syntax/nodes.js';
import { someNode } from '../../../compiler/syntax/traversal.js';
import { isAnyOrUnknown, isNullish, membersOf, typeOf } from '../../../compiler/types.js';
import type { Split } from '../../plan/steps/units.js';
import { refuse } from '../../refusal.js';
import { codeOf, replacing, type Code, type Replacement } from '../../text/code.js';
import { namesReferencedIn, type Namer } from '../../text/names.js';
import { typeText } from '../../text/type-text.js';
import type { RenderContext } from '../context.js';

/** Whether a function's parameters are typed by its variable's annotation, which its Result version lacks. */
function isTypedByDeclaration(fn: ts.SignatureDeclaration): boolean {
  return (
    declaringStatementOf(fn) !== fn && (namedDeclarationOf(fn) as Partial<ts.VariableDeclaration>).type !== undefined
  );
}

function typeOfParameter({ project, writer, root }: RenderContext, parameter: ts.ParameterDeclaration): Code {
  return parameter.type ? codeOf(parameter.type) : typeText(writer, [typeOf(project, parameter)], root, parameter);
}

/** The edits to the parameters of a Result version: their decorators stay with the wrapper, and each needs a type. */
export function parameterChangesOf(context: RenderContext, split: Split, fn: ts.SignatureDeclaration): Replacement[] {
  const undecorated = fn.parameters
    .filter((parameter) => decoratorsOn(parameter).length > 0)
    .map((parameter) => ({
      start: parameter.getStart(),
      end: (parameter.dotDotDotToken ?? parameter.name).getStart(),
      code: '',
    }));
  const untyped =
    isTypedByDeclaration(fn) && !context.style.isJavaScript ? fn.parameters.filter(({ type }) => !type) : [];
  const hasParentheses = fn.getChildren().some(({ kind }) => kind === ts.SyntaxKind.OpenParenToken);
  if (untyped.length > 0 && (!hasParentheses || typeOf(context.project, fn).getCallSignatures()[0]?.typeParameters))
    refuse({ id: 'not-declared-alone', name: split.name });
  const typed = untyped.map((parameter) => {
    const { end } = parameter.questionToken ?? parameter.name;
    return { start: end, end, code: `: ${typeOfParameter(context, parameter)}` };
  });
  return [...undecorated, ...typed];
}

function runsCode(node: ts.Node): boolean {
  return someNode(
    node,
    (inner) =>
      isInvocation(inner) ||
      ts.isPrefixUnaryExpression(inner) ||
      ts.isPostfixUnaryExpression(inner) ||
      ts.isBinaryExpression(inner),
  );
}

/** Whether the wrapper can repeat a default: it must still run once, in order, and use no destructured name. */
function canRepeatDefault(project: Project, { initializer, parent, pos }: ts.ParameterDeclaration): boolean {
  if (!initializer) return true;
  const patterns = parent.parameters.filter((other) => other.pos < pos && !ts.isIdentifier(other.name));
  const referenced = namesReferencedIn(initializer);
  if (patterns.some(({ name }) => boundNames(name).some(({ text }) => referenced.has(text)))) return false;
  if (!runsCode(initializer)) return true;
  // A default that gives `undefined` would run again in the Result version.
  const mayBeUndefined = membersOf(project, typeOf(project, initializer)).some(
    (type) => isNullish(type) || isAnyOrUnknown(type),
  );
  return !mayBeUndefined && !patterns.some(({ name }) => runsCode(name));
}

/** A name for a parameter that was a pattern: that of its type, or a general one. */
function nameOfPattern(names: Namer, { name, type }: ts.ParameterDeclaration): string {
  const typeName = type && ts.isTypeReferenceNode(type) && !type.typeArguments ? nameOf(type.typeName) : undefined;
  const lastWord = typeName && /\p{Lu}\p{Ll}+$/u.exec(typeName)?.[0];
  return names.fresh(lastWord && lowerFirst(lastWord), ts.isArrayBindingPattern(name) ? 'values' : 'options', 'input');
}

/** A rest parameter for all from the first default on. It keeps `length`; the Result version applies the defaults. */
function restParameter(
  context: RenderContext,
  name: string,
  parameters: readonly ts.ParameterDeclaration[],
  names: Namer,
): Code {
  if (context.style.isJavaScript) return `...${name}`;
  const isOptional = ({ initializer, questionToken, dotDotDotToken }: ts.ParameterDeclaration): boolean =>
    !!(initializer ?? questionToken ?? dotDotDotToken);
  const elements = parameters.map((parameter, index) => {
    const label = ts.isIdentifier(parameter.name) ? parameter.name.text : nameOfPattern(names, parameter);
    const type = typeOfParameter(context, parameter);
    if (parameter.dotDotDotToken) return `...${label}: ${type}`;
    if (parameters.slice(index).every(isOptional)) return `${label}?: ${type}`;
    return `${label}: ${type}${parameter.initializer ? ' | undefined' : ''}`;
  });
  return `...${name}: [${elements.join(', ')}]`;
}

/** The edits that turn a function's parameters into its wrapper's, and the arguments that forward them. */
export function forwardedParameters(
  context: RenderContext,
  { fn }: Split,
  names: Namer,
): { replacements: Replacement[]; arguments: Code[] } {
  const { project, style } = context;
  const { parameters } = fn;
  const firstDefault = parameters.findIndex(({ initializer }) => initializer);
  const repeatsAll = parameters.every((parameter) => canRepeatDefault(project, parameter));
  const replacements: Replacement[] = [];
  const given = (repeatsAll ? parameters : parameters.slice(0, firstDefault)).map((parameter) => {
    const spread = parameter.dotDotDotToken ? '...' : '';
    if (ts.isIdentifier(parameter.name)) return spread + parameter.name.text;
    const name = nameOfPattern(names, parameter);
    const needsType = !parameter.type && !style.isJavaScript && !isTypedByDeclaration(fn);
    replacements.push(replacing(parameter.name, needsType ? `${name}: ${typeOfParameter(context, parameter)}` : name));
    return spread + name;
  });
  const rest = repeatsAll ? [] : parameters.slice(firstDefault);
  const [first] = rest;
  if (!first) return { replacements, arguments: given };
  if (rest.some((parameter) => decoratorsOn(parameter).length > 0))
    refuse({ id: 'decorated', name: first.name.getText() });
  const name = names.fresh('rest', 'others');
  // No comma may follow a rest parameter.
  replacements.push({ start: first.getStart(), end: parameters.end, code: restParameter(context, name, rest, names) });
  return { replacements, arguments: [...given, `...${name}`] };
}
