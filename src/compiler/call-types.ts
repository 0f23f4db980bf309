import ts from 'typescript';
import type { Project } from './project.js';
import { roughTypesOf } from './rough-types.js';
import { symbolOf } from './symbols.js';
import { nameOf } from './syntax/nodes.js';

// To type a call, the checker types all of its arguments first, though most calls give the same type whatever they get.

/** The class that a callee is a static member of. */
function classBefore(project: Project, callee: ts.Expression): ts.Symbol | undefined {
  const owner = ts.isPropertyAccessExpression(callee) && ts.isIdentifier(callee.expression) && callee.expression;
  const symbol = owner ? symbolOf(project, owner) : undefined;
  return symbol && symbol.flags & ts.SymbolFlags.Class ? symbol : undefined;
}

/** Whether a signature has the form `from<T extends typeof Base>(this: T, ...): InstanceType<T>`. */
function makesOwnClass({ declaration }: ts.Signature): boolean {
  if (!declaration || ts.isJSDocSignature(declaration)) return false;
  const named = (node: ts.Node | undefined): string | undefined =>
    node && ts.isTypeReferenceNode(node) ? nameOf(node.typeName) : undefined;
  const { type, typeParameters } = declaration;
  const [self, ...others] = declaration.parameters;
  const name = typeParameters?.length === 1 ? typeParameters[0]?.name.text : undefined;
  if (name === undefined || nameOf(self?.name) !== 'this' || named(self?.type) !== name) return false;
  const isMade = !!type && ts.isTypeReferenceNode(type) && named(type) === 'InstanceType';
  return isMade && named(type.typeArguments?.[0]) === name && !others.some((each) => each.getText().includes(name));
}

function typeGivenBy(project: Project, signature: ts.Signature, owner: ts.Symbol | undefined): ts.Type | undefined {
  if (!signature.typeParameters) return signature.getReturnType();
  const declaration = owner?.valueDeclaration;
  const isPlainClass = !!declaration && ts.isClassDeclaration(declaration) && !declaration.typeParameters;
  return isPlainClass && makesOwnClass(signature) ? project.checker.getDeclaredTypeOfSymbol(owner) : undefined;
}

/** The overloads of a called function or static method. Unlike a variable or a property, neither can be narrowed. */
function fixedSignaturesOf(project: Project, call: ts.CallExpression): readonly ts.Signature[] {
  const { expression: callee } = call;
  if (ts.isOptionalChain(call) || call.typeArguments || nameOf(callee) === 'require') return [];
  const kind = ts.isIdentifier(callee)
    ? ts.SymbolFlags.Function
    : classBefore(project, callee) && ts.SymbolFlags.Method;
  const isFixed = kind !== undefined && ((symbolOf(project, callee)?.flags ?? 0) & kind) !== 0;
  const [type, ...others] = (isFixed ? roughTypesOf(project, callee) : undefined) ?? [];
  return type && others.length === 0 ? type.getCallSignatures() : [];
}

/** The type of a call of a function or a static method, if its overloads agree and it does not depend on arguments. */
export function declaredTypeOfCall(project: Project, call: ts.CallExpression): ts.Type | undefined {
  const [given, ...rivals] = fixedSignaturesOf(project, call).map((signature) =>
    typeGivenBy(project, signature, classBefore(project, call.expression)),
  );
  return rivals.every((rival) => rival === given) ? given : undefined;
}

/** The resolved signature of a call. Skips overload resolution if there is only one, and it is not generic. */
export function resolvedSignatureOf(project: Project, call: ts.CallExpression): ts.Signature | undefined {
  const [only, ...overloads] = fixedSignaturesOf(project, call);
  return only && overloads.length === 0 && !only.typeParameters ? only : project.checker.getResolvedSignature(call);
}
