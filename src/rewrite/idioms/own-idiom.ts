import { isTupleTypeReference } from 'ts-api-utils';
import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { declarationOfSymbol, declaredName, symbolOf } from '../../compiler/symbols.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { unwrap } from '../../compiler/syntax/nodes.js';
import { isNever, isNullish, literalValue, membersOf, propertyType } from '../../compiler/types.js';
import { isVisibleOutsideFile } from '../../compiler/uses.js';
import type { Templates } from '../../results/library.js';
import { isConstructorName } from '../../results/operations.js';
import { resultOf, type ResultType } from '../../results/recognise.js';
import { literalAt, presenceAt, type Side } from '../../results/shapes.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { FAILURE_FLAGS, SUCCESS_FLAGS, TAG_KEYS } from '../../taxonomy/guesses/result-shapes.js';
import { PLAIN, type Idiom } from './idiom.js';

function access(key: string): string {
  return /^\d$/.test(key) ? `$[${key}]` : `$.${key}`;
}

function failureTest(project: Project, { failures, successes, errorKey }: ResultType): string | undefined {
  const [failure] = failures;
  if (!failure) return undefined;
  for (const key of [...FAILURE_FLAGS, ...SUCCESS_FLAGS, ...TAG_KEYS]) {
    const value = literalAt(project, failure, key);
    const tellsApart =
      failures.every((member) => literalAt(project, member, key) === value) &&
      successes.every((member) => member.getProperty(key));
    if (typeof value === 'boolean' && tellsApart) return `${value ? '' : '!'}$.${key}`;
    if (typeof value === 'string' && tellsApart && /^\w+$/.test(value)) return `$.${key} === '${value}'`;
  }
  const flag = [...FAILURE_FLAGS.filter((key) => key.startsWith('is')), ...SUCCESS_FLAGS].find((key) =>
    failure.getProperty(key),
  );
  if (flag) {
    const isMethod = (propertyType(project, failure, flag)?.getCallSignatures().length ?? 0) > 0;
    return `${SUCCESS_FLAGS.includes(flag) ? '!' : ''}$.${flag}${isMethod ? '()' : ''}`;
  }
  if (errorKey === undefined) return undefined;
  return successes.every((member) => member.getProperty(errorKey)) ? access(errorKey) : `'${errorKey}' in $`;
}

function reader(project: Project, member: ts.Type | undefined, key: string | undefined): string {
  if (!member || key === undefined) return '';
  const isMethod =
    ((member.getProperty(key)?.flags ?? 0) & ts.SymbolFlags.Method) !== 0 &&
    presenceAt(project, member, key) === 'present';
  return access(key) + (isMethod ? '()' : '');
}

function constantText(project: Project, type: ts.Type): string | undefined {
  const [only, ...others] = membersOf(project, type);
  if (!only || others.length > 0 || only.flags & ts.TypeFlags.EnumLike) return undefined;
  const value = literalValue(project, only);
  if (typeof value === 'string') return /^\w+$/.test(value) ? `'${value}'` : undefined;
  return value !== undefined
    ? String(value)
    : isNullish(only)
      ? only.flags & ts.TypeFlags.Null
        ? 'null'
        : 'undefined'
      : undefined;
}

/** The template for an object or a tuple literal, if every member but the payload is a constant. */
function literalTemplate(project: Project, members: readonly ts.Type[], payloadKey: string | undefined): string {
  const [member] = members;
  if (!member || members.length > 1 || (member.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) return '';
  const isTuple = isTupleTypeReference(member);
  const required = member
    .getProperties()
    .filter(({ flags, name }) => name === payloadKey || !(flags & ts.SymbolFlags.Optional));
  const keys = required.map(({ name }) => name).filter((name) => !isTuple || /^\d$/.test(name));
  const values = keys.map((key) =>
    key === payloadKey ? '$' : constantText(project, propertyType(project, member, key) ?? member),
  );
  if (values.includes(undefined) || !values.includes('$')) return '';
  return isTuple ? `[${values.join(', ')}]` : `{ ${keys.map((key, index) => `${key}: ${values[index]}`).join(', ')} }`;
}

/** The functions, classes and objects that a file declares at its top level. */
const valuesDeclaredIn = cachedInProject((project: Project, file: ts.SourceFile): ts.Symbol[] =>
  file.statements
    .flatMap((node): readonly ts.Node[] => (ts.isVariableStatement(node) ? node.declarationList.declarations : [node]))
    .flatMap((node) => {
      const { name } = node as ts.NamedDeclaration;
      const value = ts.isVariableDeclaration(node) && node.initializer ? unwrap(node.initializer) : undefined;
      // Typing a value that a call builds, such as a schema, is costly, and no constructor is made that way.
      const symbol =
        name && ts.isIdentifier(name) && !(value && isInvocation(value)) ? symbolOf(project, name) : undefined;
      return symbol && symbol.flags & ts.SymbolFlags.Value ? symbol : [];
    }),
);

function homeOf(member: ts.Type | undefined): ts.Declaration | undefined {
  return declarationOfSymbol(member?.getSymbol());
}

/** Whether a signature takes a single payload of any type, and returns the given side of the Result. */
function builds(project: Project, signature: ts.Signature, result: ResultType, side: Side): boolean {
  const sideOf = (of: ResultType | undefined): ts.Type | undefined =>
    (side === 'success' ? of?.successes : of?.failures)?.[0];
  const [first, second] =
    signature.declaration && !ts.isJSDocSignature(signature.declaration) ? signature.declaration.parameters : [];
  const built = resultOf(project, signature.getReturnType());
  const payload = first && membersOf(project, project.checker.getTypeAtLocation(first));
  const takesAnything = payload?.some(
    (type) => type.flags & (ts.TypeFlags.Unknown | ts.TypeFlags.TypeParameter) || type.getSymbol()?.name === 'Error',
  );
  const needsMore = second !== undefined && !second.questionToken && !second.initializer;
  return !!takesAnything && !needsMore && built?.form === 'settled' && homeOf(sideOf(built)) === homeOf(sideOf(result));
}

function constructorTemplate(
  project: Project,
  result: ResultType,
  side: Side,
  candidates: readonly ts.Symbol[],
): [string, ts.Symbol] | undefined {
  const fits = (signatures: readonly ts.Signature[]): boolean =>
    signatures.some((signature) => builds(project, signature, result, side));
  const found = candidates.flatMap((symbol): [string, ts.Symbol][] => {
    const name = declaredName(symbol);
    const type = project.checker.getTypeOfSymbol(symbol);
    if (isConstructorName(name, side) && fits(type.getCallSignatures())) return [[`{${name}}($)`, symbol]];
    const isBuilder = (member: ts.Symbol): boolean =>
      isConstructorName(member.name, side) && fits(project.checker.getTypeOfSymbol(member).getCallSignatures());
    const method = type.getProperties().find(isBuilder);
    if (method) return [[`{${name}}.${method.name}($)`, symbol]];
    return isConstructorName(name, side) && fits(type.getConstructSignatures()) ? [[`new {${name}}($)`, symbol]] : [];
  });
  return found.find(([template]) => !template.startsWith('new ')) ?? found[0];
}

/** Whether a function's Result has its argument's type on one side, and nothing on the other. */
function infersExactly(project: Project, symbol: ts.Symbol): boolean {
  const signatures = project.checker.getTypeOfSymbol(symbol).getCallSignatures();
  const isExact = (signature: ts.Signature): boolean => {
    const open = signature.getTypeParameters()?.filter((parameter) => !isNever(parameter.getDefault() ?? parameter));
    return open?.length === 1 && !/\b(any|unknown)\b/.test(project.checker.typeToString(signature.getReturnType()));
  };
  return signatures.length > 0 && signatures.every(isExact);
}

/** `Name<$T, $E>` for a generic type with a parameter for each side. */
function typeTemplate(
  project: Project,
  alias: ts.Symbol | undefined,
): Pick<Idiom, 'errorConstraint'> & { text: string } {
  const declaration = alias?.declarations?.find(
    (node) => ts.isTypeAliasDeclaration(node) || ts.isClassDeclaration(node),
  );
  const parameters = declaration?.typeParameters ?? [];
  const errorIndex = parameters.findIndex(({ name }) => guesses.errorTypeParameter.matches(name.text));
  if (!alias || parameters.length !== 2 || errorIndex < 0 || parameters[1 - errorIndex]?.constraint)
    return { text: '' };
  const constraint = parameters[errorIndex]?.constraint;
  return {
    text: `type {${declaredName(alias)}}<${errorIndex === 0 ? '$E, $T' : '$T, $E'}>`,
    errorConstraint: constraint && project.checker.getTypeFromTypeNode(constraint),
  };
}

/**
 * How to write a Result that is known by its shape. A template is empty where there is no way to write that part.
 * @param alias The generic type that names the Result.
 * @param user The file that will hold the code, whose own constructors count too.
 */
export function ownIdiom(
  project: Project,
  result: ResultType,
  alias: ts.Symbol | undefined,
  user: ts.SourceFile,
): Idiom {
  const home = homeOf(result.failures[0]) ?? declarationOfSymbol(alias);
  const files = new Set([home?.getSourceFile() ?? user, declarationOfSymbol(alias)?.getSourceFile() ?? user, user]);
  const isReachable = (symbol: ts.Symbol, file: ts.SourceFile): boolean =>
    file === user || isVisibleOutsideFile(project, declarationOfSymbol(symbol) ?? file);
  const candidates = [...files].flatMap((file) =>
    valuesDeclaredIn(project, file).filter((symbol) => isReachable(symbol, file)),
  );
  const symbols = new Map(alias ? [[declaredName(alias), alias]] : []);
  const constructor = (side: Side, members: ts.Type[], key: string | undefined): string => {
    const [template, symbol] = constructorTemplate(project, result, side, candidates) ?? [];
    if (symbol) symbols.set(declaredName(symbol), symbol);
    return template ?? literalTemplate(project, members, key);
  };
  const { text, errorConstraint } = typeTemplate(project, alias);
  const isPlainData = result.failures.every((member) => !((member.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class));
  const templates: Templates = {
    module: '',
    type: text,
    ok: constructor('success', result.successes, result.valueKey),
    err: constructor('failure', result.failures, result.errorKey),
    isErr: failureTest(project, result) ?? '',
    value: reader(project, result.successes[0], result.valueKey),
    error: reader(project, result.failures[0], result.errorKey),
    ...(isPlainData && { isPlainData }),
  };
  const isPlain =
    literalTemplate(project, result.successes, result.valueKey) === PLAIN.templates.ok &&
    literalTemplate(project, result.failures, result.errorKey) === PLAIN.templates.err;
  const builders = [...symbols.values()].filter((symbol) => symbol !== alias);
  if (isPlain) templates.passesFailures = true;
  if (builders.length === 2 && builders.every((symbol) => infersExactly(project, symbol))) templates.infers = true;
  return {
    id: isPlain ? PLAIN.id : `${home?.getSourceFile().fileName}:${home?.pos}`,
    templates,
    symbols,
    errorConstraint,
  };
}
