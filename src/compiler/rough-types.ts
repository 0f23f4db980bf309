import { unionConstituents } from 'ts-api-utils';
import ts from 'typescript';
import { cached, type Project } from './project.js';
import { callTaking, type Invocation } from './syntax/calls.js';
import { realParameters, returnedExpressions, thisContainerOf } from './syntax/functions.js';
import { hasModifier, isAsync, isFunctionNode, nameOf } from './syntax/nodes.js';
import { hasOperator } from './syntax/operators.js';
import { enclosingFunction } from './syntax/traversal.js';

// Asking the checker for an expression's type makes it narrow variables, resolve overloads and infer type arguments,
// and that is nearly all that linting costs. Most questions need only what is declared: which method is called, or
// whether it can return a certain kind of type. A rough type is read from declarations alone. It is never narrowed,
// and may still hold type parameters. Undefined means that only the checker can tell.

const MAX_DEPTH = 40;
/** Overloads multiply the possible types along a call chain. Past this many, asking the checker is faster. */
const MAX_POSSIBILITIES = 6;
const NULLISH = ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void | ts.TypeFlags.Never;
const UNRESOLVED = ts.TypeFlags.Instantiable | ts.TypeFlags.Any | ts.TypeFlags.Unknown;

type Rough = readonly ts.Type[] | undefined;

function all<Item>(items: readonly Item[] | undefined, rough: (item: Item) => Rough): Rough {
  if (!items || items.length > MAX_POSSIBILITIES) return undefined;
  const found = new Set<ts.Type>();
  for (const item of items) {
    const types = rough(item);
    if (!types) return undefined;
    for (const type of types) found.add(type);
  }
  return found.size > 0 && found.size <= MAX_POSSIBILITIES ? [...found] : undefined;
}

/** The non-nullish union members of some types, or undefined if one is `any`, `unknown` or still generic. */
function concrete({ checker }: Project, types: Rough): Rough {
  const parts = types
    ?.map((type) => (type.flags & ts.TypeFlags.Conditional ? (checker.getBaseConstraintOfType(type) ?? type) : type))
    .flatMap(unionConstituents)
    .filter(({ flags }) => !(flags & NULLISH));
  return parts?.length && parts.every(({ flags }) => !(flags & UNRESOLVED)) ? parts : undefined;
}

/** The `C` of `if (name instanceof C)`, if a name is in the branch's first statement, before any other narrowing. */
function classTestedFor(name: ts.Identifier): ts.Expression | undefined {
  const statement = ts.findAncestor(name, ts.isStatement);
  const branch =
    statement && ts.isBlock(statement.parent) && statement.parent.statements[0] === statement
      ? statement.parent
      : statement;
  const test =
    branch && ts.isIfStatement(branch.parent) && branch.parent.thenStatement === branch
      ? branch.parent.expression
      : undefined;
  if (!test || !ts.isBinaryExpression(test) || !hasOperator(test, ts.SyntaxKind.InstanceOfKeyword)) return undefined;
  const isSameFunction = enclosingFunction(name) === enclosingFunction(test);
  return isSameFunction && ts.isIdentifier(test.left) && test.left.text === name.text ? test.right : undefined;
}

class Reader {
  private readonly known = new Map<ts.Node, Rough>();
  private depth = 0;

  constructor(private readonly project: Project) {}

  /** The member of that name on each type that an object may have. */
  members(object: Rough, name: string | undefined): ts.Symbol[] | undefined {
    const { checker } = this.project;
    const found = concrete(this.project, object)?.map((type) =>
      name === undefined ? undefined : checker.getPropertyOfType(checker.getApparentType(type), name),
    );
    return found?.every((member) => member !== undefined) ? found : undefined;
  }

  signatures(callee: ts.Expression): ts.Signature[] | undefined {
    const signatures = concrete(this.project, this.of(callee))?.flatMap((type) => type.getCallSignatures());
    return signatures?.length ? signatures : undefined;
  }

  /** The overloads that take as many arguments as a call gives. */
  private overloadsFor(call: Invocation): ts.Signature[] | undefined {
    const signatures = this.signatures(call.expression);
    const given = call.arguments ?? [];
    if (!signatures || signatures.length === 1 || given.some(ts.isSpreadElement)) return signatures;
    const fitting = signatures.filter(({ declaration }) => {
      if (!declaration || ts.isJSDocSignature(declaration)) return true;
      const parameters = realParameters(declaration);
      return given.length <= parameters.length || parameters.some(({ dotDotDotToken }) => dotDotDotToken);
    });
    return fitting.length > 0 ? fitting : signatures;
  }

  private ofSymbol(found: ts.Symbol | undefined): Rough {
    const { checker } = this.project;
    const symbol = found && found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
    const declaration = symbol?.valueDeclaration;
    if (!symbol || !declaration) return symbol && [checker.getTypeOfSymbol(symbol)];
    if (ts.isBindingElement(declaration)) return this.ofBinding(declaration);
    const isVariable =
      ts.isVariableDeclaration(declaration) || ts.isParameter(declaration) || ts.isPropertyDeclaration(declaration);
    if (ts.isPropertyAssignment(declaration)) return this.of(declaration.initializer);
    if (!isVariable || declaration.type) return [checker.getTypeOfSymbol(symbol)];
    if (ts.isParameter(declaration)) return this.ofCallbackParameter(declaration);
    const loop = declaration.parent.parent;
    if (ts.isForOfStatement(loop) && !loop.awaitModifier) return this.ofElement(loop.expression);
    return declaration.initializer && this.of(declaration.initializer);
  }

  private ofVariable(name: ts.Identifier): Rough {
    const declared = this.ofSymbol(this.project.checker.getSymbolAtLocation(name));
    // An `unknown` has members only after narrowing.
    const tested = declared?.every(({ flags }) => flags & ts.TypeFlags.Unknown) ? classTestedFor(name) : undefined;
    return tested ? this.instancesOf(tested) : declared;
  }

  private instancesOf(constructor: ts.Expression): Rough {
    const signatures = concrete(this.project, this.of(constructor))?.flatMap((type) => type.getConstructSignatures());
    return all(signatures, (signature) => [signature.getReturnType()]);
  }

  private ofElement(list: ts.Expression): Rough {
    return all(concrete(this.project, this.of(list)), (type) => {
      const element = this.project.checker.isArrayType(type) ? type.getNumberIndexType() : undefined;
      return element && [element];
    });
  }

  private ofParameter(signature: ts.Signature, index: number): Rough {
    const symbol = signature.getParameters()[index];
    const isRest =
      symbol?.valueDeclaration && ts.isParameter(symbol.valueDeclaration) && symbol.valueDeclaration.dotDotDotToken;
    return symbol && !isRest ? [this.project.checker.getTypeOfSymbol(symbol)] : undefined;
  }

  /** The signatures that a call's overloads declare for the callback at an index. */
  callbacksTakenBy(call: Invocation, index: number): ts.Signature[] | undefined {
    const callbacks = all(this.overloadsFor(call), (signature) => this.ofParameter(signature, index));
    return concrete(this.project, callbacks)?.flatMap((type) => type.getCallSignatures());
  }

  /** The type of a callback's parameter, as declared by the function that the callback is passed to. */
  ofCallbackParameter(parameter: ts.ParameterDeclaration): Rough {
    const taken = parameter.dotDotDotToken ? undefined : callTaking(parameter.parent);
    const index = parameter.parent.parameters.indexOf(parameter);
    return all(taken && this.callbacksTakenBy(taken.call, taken.index), (signature) =>
      this.ofParameter(signature, index),
    );
  }

  private ofBinding({ parent, propertyName, name, dotDotDotToken }: ts.BindingElement): Rough {
    const source = parent.parent;
    if (!ts.isObjectBindingPattern(parent) || dotDotDotToken) return undefined;
    const declared = ts.isBindingElement(source)
      ? this.ofBinding(source)
      : source.type && [this.project.checker.getTypeFromTypeNode(source.type)];
    const object =
      declared ?? (ts.isVariableDeclaration(source) && source.initializer ? this.of(source.initializer) : undefined);
    return all(this.members(object, nameOf(propertyName ?? name)), (member) => this.ofSymbol(member));
  }

  private ofReturn(signature: ts.Signature): Rough {
    const { declaration } = signature;
    const isInferred = declaration && isFunctionNode(declaration) && !declaration.type;
    if (!isInferred || isAsync(declaration) || declaration.asteriskToken)
      return isInferred ? undefined : [signature.getReturnType()];
    return all(returnedExpressions(declaration), (value) => this.of(value));
  }

  private ofThis(node: ts.Node): Rough {
    const { checker } = this.project;
    const member = thisContainerOf(node);
    const name =
      member && ts.isClassLike(member.parent) && !hasModifier(member, ts.SyntaxKind.StaticKeyword)
        ? member.parent.name
        : undefined;
    const symbol = name && checker.getSymbolAtLocation(name);
    return symbol && [checker.getDeclaredTypeOfSymbol(symbol)];
  }

  private read(node: ts.Expression): Rough {
    const { checker } = this.project;
    if (ts.isIdentifier(node)) return this.ofVariable(node);
    if (ts.isPropertyAccessExpression(node)) {
      const members = ts.isIdentifier(node.name)
        ? this.members(this.of(node.expression), node.name.text)
        : this.privateMember(node.name);
      return all(members, (member) => this.ofSymbol(member));
    }
    if (ts.isElementAccessExpression(node)) return this.ofElement(node.expression);
    if (ts.isCallExpression(node)) return all(this.overloadsFor(node), (signature) => this.ofReturn(signature));
    if (ts.isNewExpression(node)) return this.instancesOf(node.expression);
    if (ts.isAssertionExpression(node))
      return ts.isConstTypeReference(node.type) ? this.of(node.expression) : [checker.getTypeFromTypeNode(node.type)];
    if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isSatisfiesExpression(node))
      return this.of(node.expression);
    if (ts.isAwaitExpression(node))
      return concrete(this.project, this.of(node.expression))?.map((type) => checker.getAwaitedType(type) ?? type);
    if (ts.isTemplateExpression(node) || ts.isStringLiteralLike(node)) return [checker.getStringType()];
    if (node.kind === ts.SyntaxKind.ThisKeyword) return this.ofThis(node);
    // With no contextual type, the checker types a function without checking its body.
    return isFunctionNode(node) && ts.isVariableDeclaration(node.parent) && !node.parent.type
      ? [checker.getTypeAtLocation(node)]
      : undefined;
  }

  private privateMember(name: ts.PrivateIdentifier): ts.Symbol[] | undefined {
    const declared = ts
      .findAncestor(name, ts.isClassLike)
      ?.members.find((member) => nameOf(member.name) === name.text)?.name;
    const symbol = declared && this.project.checker.getSymbolAtLocation(declared);
    return symbol && [symbol];
  }

  of(node: ts.Expression): Rough {
    if (this.known.has(node) || this.depth > MAX_DEPTH) return this.known.get(node);
    // Cache `undefined` first, so that cyclic declarations terminate.
    this.known.set(node, undefined);
    this.depth++;
    const types = this.read(node);
    this.depth--;
    this.known.set(node, types);
    return types;
  }
}

const readerOf = cached((project: Project) => new Reader(project));

export function roughTypesOf(project: Project, node: ts.Expression): Rough {
  return readerOf(project).of(node);
}

/** Whether a rough type is still generic, so that inference may turn it into another type. */
export function isOpen(type: ts.Type): boolean {
  return type.isUnionOrIntersection() ? type.types.some(isOpen) : (type.flags & ts.TypeFlags.Instantiable) !== 0;
}

/** The signatures that a callee declares for the callback that it is passed. */
export function declaredSignaturesOf(project: Project, callback: ts.Node): readonly ts.Signature[] | undefined {
  const taken = callTaking(callback);
  return taken && readerOf(project).callbacksTakenBy(taken.call, taken.index);
}

/** The declared types of an unannotated callback parameter, unless they depend on inference. */
export function settledTypesOfParameter(project: Project, parameter: ts.ParameterDeclaration): Rough {
  const types = parameter.type || parameter.initializer ? undefined : readerOf(project).ofCallbackParameter(parameter);
  return types?.some(isOpen) ? undefined : types;
}

/** The call signatures of a callee. */
export function signaturesOf(project: Project, callee: ts.Expression): readonly ts.Signature[] {
  const known = readerOf(project).signatures(callee);
  if (known) return known;
  const type = project.checker.getTypeAtLocation(callee);
  return (concrete(project, [project.checker.getBaseConstraintOfType(type) ?? type]) ?? []).flatMap((member) =>
    member.getCallSignatures(),
  );
}

/** The member that a property access resolves to, if the declarations alone determine it. */
export function roughMemberOf(project: Project, access: ts.PropertyAccessExpression): ts.Symbol | undefined {
  const reader = readerOf(project);
  const [first, ...others] =
    (ts.isIdentifier(access.name) && reader.members(reader.of(access.expression), access.name.text)) || [];
  return others.every((other) => other.valueDeclaration === first?.valueDeclaration) ? first : undefined;
}
