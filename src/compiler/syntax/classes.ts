import ts from 'typescript';
import { hasModifier } from './nodes.js';

export function isStatic(member: ts.Node): boolean {
  return hasModifier(member, ts.SyntaxKind.StaticKeyword) || ts.isClassStaticBlockDeclaration(member);
}

/** The class that declares a member, which may be a constructor's `readonly` parameter. */
export function classOfMember(member: ts.Node): ts.ClassLikeDeclaration | undefined {
  const owner = ts.isParameterPropertyDeclaration(member, member.parent) ? member.parent.parent : member.parent;
  return ts.isClassLike(owner) && (ts.isClassElement(member) || ts.isParameter(member)) ? owner : undefined;
}

export function baseExpressionOf(declaration: ts.ClassLikeDeclaration): ts.Expression | undefined {
  return declaration.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]?.expression;
}

export function decoratorsOn(node: ts.Node): ts.Decorator[] {
  return ts.canHaveDecorators(node) ? (node.modifiers?.filter(ts.isDecorator) ?? []) : [];
}

/** The `Get` of `@Get()`. */
export function decoratorName({ expression }: ts.Decorator): ts.Expression {
  return ts.isCallExpression(expression) ? expression.expression : expression;
}

export function isInGenericCode(node: ts.Node): boolean {
  return (
    ts.findAncestor(node, (inner) => !!(inner as ts.DeclarationWithTypeParameterChildren).typeParameters) !== undefined
  );
}
