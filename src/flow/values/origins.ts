import ts from 'typescript';
import { isNewPromise } from '../../compiler/callbacks.js';
import { returnedExpressions } from '../../compiler/functions.js';
import {
  baseExpressionOf,
  classOfMember,
  declarationsAt,
  decoratorsOn,
  isStatic,
  mayStandFor,
  membersNamed,
  propertyUsesNamed,
  propertyWritesNamed,
  realParameters,
  thisContainerOf,
  typeOfOwner,
} from '../../compiler/members.js';
import { alternativesOf, isNullishLiteral } from '../../compiler/operators.js';
import { isOwnCode } from '../../compiler/packages.js';
import type { Project } from '../../compiler/project.js';
import { isWritten } from '../../compiler/references.js';
import { declarationOf, declarationOfSymbol, isConstant, symbolOf } from '../../compiler/symbols.js';
import {
  callOn,
  callTaking,
  isFunctionNode,
  isInvocation,
  isMemberAccess,
  nameOf,
  outermost,
  propertyValue,
  receiverOf,
  unwrap,
  type Invocation,
  type MemberAccess,
} from '../../compiler/syntax.js';
import { findOwn } from '../../compiler/traversal.js';
import { typeOf } from '../../compiler/types.js';
import { isPrivateMember, usesOf } from '../../compiler/uses.js';
import {
  ANY_KEY,
  CALL,
  CONSTRUCT,
  keyOfMember,
  keysRead,
  mayHold,
  startsAtFunction,
  startsWithKey,
  variesByCaller,
  type AccessPath,
} from './access-path.js';
import { answersWithCallback, containerFilledBy, effectOfCall, readsCarrier } from './carriers.js';
import { chainOf, frameworkSharing } from './contexts.js';
import { callersOf } from './destinations.js';
import { PROVIDED_BY, providersOf, tokenInjectedInto, tokenLookedUpBy, type Token } from './injection.js';
import { exportsAt } from './modules.js';
import { nestedSearch, Search } from './search.js';

/** Where a value may have been made. */
export interface Origins {
  /** The project's own functions, classes, literals and `new` expressions. */
  made: Set<ts.Node>;
  /** The places where it comes from a library, or where its trail is lost. */
  unknown: ts.Node[];
}

/** Follows a value back to where it was made. It goes by assignments and calls, so a cast or an `any` hides nothing. */
class OriginSearch extends Search {
  readonly origins: Origins = { made: new Set(), unknown: [] };

  /** @param wantsContainer Whether an array or a map is itself what is looked for, and not what it carries. */
  constructor(
    project: Project,
    owner: ts.Type | undefined,
    private readonly wantsContainer: boolean,
  ) {
    super(project, owner);
  }

  protected giveUp(node: ts.Node): void {
    this.origins.unknown.push(node);
  }

  value(expression: ts.Expression | undefined, path: AccessPath): void {
    for (const node of expression ? alternativesOf(expression) : []) {
      this.visit(node, path, 'value', () => {
        this.stepBack(node, path);
      });
    }
  }

  /** One of many values that meet in a container or in generic code. */
  private amongOthers(expression: ts.Expression, path: AccessPath): void {
    const node = ts.isSpreadElement(expression) ? expression.expression : expression;
    if (this.mayHoldAt(node, path)) this.value(node, path);
  }

  private stepBack(node: ts.Expression, path: AccessPath): void {
    const { project } = this;
    if (ts.isAwaitExpression(node) || ts.isSpreadElement(node) || ts.isExpressionWithTypeArguments(node))
      this.value(node.expression, path);
    else if (ts.isBinaryExpression(node))
      this.value(
        isWritten(node.left) || node.operatorToken.kind === ts.SyntaxKind.CommaToken ? node.right : undefined,
        path,
      );
    else if (ts.isObjectLiteralExpression(node) || ts.isJsxAttributes(node)) this.literal(node, path);
    else if (ts.isArrayLiteralExpression(node)) this.carried(node, node.elements, path);
    else if (ts.isFunctionLike(node) || ts.isClassLike(node)) this.declaration(node, path);
    else if (isInvocation(node)) this.result(node, path);
    else if (isMemberAccess(node)) this.property(node, path);
    else if (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword) this.self(node, path);
    else if (ts.isIdentifier(node) && !isNullishLiteral(node)) this.named(node, path);
    else if (mayHold(project, typeOf(project, node), path, undefined)) this.giveUp(node);
  }

  private named(node: ts.Expression, path: AccessPath): void {
    const exported = exportsAt(this.project, node, path);
    for (const [declaration, rest] of exported ?? []) this.declaration(declaration, rest);
    const declaration = exported
      ? undefined
      : (symbolOf(this.project, node)?.declarations?.findLast((each) => isFunctionNode(each)) ??
        declarationOf(this.project, node));
    if (declaration && !declaration.getSourceFile().isDeclarationFile) this.declaration(declaration, path);
    else if (!exported) this.giveUp(node);
  }

  private carried(container: ts.Node, contents: readonly ts.Expression[], path: AccessPath): void {
    if (this.wantsContainer && path.length === 0) this.origins.made.add(container);
    else for (const content of contents) this.amongOthers(content, path);
  }

  private literal(literal: ts.ObjectLiteralExpression | ts.JsxAttributes, path: AccessPath): void {
    if (path.length === 0) this.origins.made.add(literal);
    for (const member of literal.properties) {
      if (ts.isSpreadAssignment(member) || ts.isJsxSpreadAttribute(member)) {
        if (!startsAtFunction(path)) this.amongOthers(member.expression, path);
      } else if (startsWithKey(path, keyOfMember(member) === ANY_KEY ? undefined : keyOfMember(member))) {
        this.declaration(member, path.slice(1));
      }
    }
  }

  private self(keyword: ts.Node, path: AccessPath): void {
    const container = thisContainerOf(keyword);
    const owner = container && (ts.isPropertyAssignment(container.parent) ? container.parent.parent : container.parent);
    if (owner && ts.isObjectLiteralExpression(owner)) this.literal(owner, path);
    else if (!owner || !ts.isClassLike(owner)) this.giveUp(keyword);
    else if (path.length === 0) this.origins.made.add(owner);
    else this.memberOf(owner, isStatic(container), path, true);
  }

  /** @param mayBeSubclass Whether the object may be of any class that extends this one. */
  private memberOf(owner: ts.ClassLikeDeclaration, isOnClass: boolean, path: AccessPath, mayBeSubclass: boolean): void {
    const { project } = this;
    const sample = owner.members.find((member) => isStatic(member) === isOnClass);
    const type = sample ? typeOfOwner(project, sample) : isOnClass ? undefined : typeOf(project, owner);
    const members = (type?.getProperties() ?? []).filter(({ name }) => startsWithKey(path, name));
    for (const member of members.flatMap(({ declarations }) => declarations ?? [])) {
      const overrides = mayBeSubclass
        ? membersNamed(project, keyOfMember(member)).filter(
            (other) => classOfMember(other) && mayStandFor(project, other, member),
          )
        : [];
      for (const each of new Set([member, ...overrides])) this.declaration(each, path.slice(1));
    }
    if (!sample && isOnClass) this.value(baseExpressionOf(owner), path);
  }

  private property(access: MemberAccess, path: AccessPath): void {
    const { project } = this;
    const declarations = declarationsAt(project, access);
    const [first] = declarations;
    if (first && isPrivateMember(first)) {
      for (const declaration of declarations) this.declaration(declaration, path);
      return;
    }
    if (first && !isOwnCode(project, first) && (startsAtFunction(path) || readsCarrier(project, access))) {
      if (readsCarrier(project, access) && !callOn(access)) this.value(access.expression, path);
      else this.giveUp(access);
      return;
    }
    for (const key of keysRead(project, access)) {
      const isIndex = key === undefined || /^\d+$/.test(key);
      if (isIndex) this.amongOthers(access.expression, path);
      if (!project.checker.isArrayType(typeOf(project, access.expression)))
        this.value(access.expression, [key ?? ANY_KEY, ...path]);
      for (const write of key === undefined || isIndex ? [] : propertyWritesNamed(project, key)) {
        if (declarationsAt(project, write).some((each) => declarations.includes(each))) this.written(write, path);
      }
    }
  }

  /** What is put into a variable or a property, or into the object that it holds, at one of its uses. */
  private written(use: ts.Node, path: AccessPath): void {
    const { parent } = outermost(use);
    if (isWritten(use)) {
      if (ts.isBinaryExpression(parent) || ts.isForOfStatement(parent))
        this.value(ts.isBinaryExpression(parent) ? parent.right : parent.expression, path);
      else this.unpacked(use, path);
    } else if (isMemberAccess(parent) && parent.expression === outermost(use)) {
      const call = callOn(parent);
      if (call && containerFilledBy(this.project, call))
        this.carried(call, this.wantsContainer ? [] : call.arguments, path);
      if (!isWritten(parent)) return;
      if (startsWithKey(path, nameOf(parent))) this.written(parent, path.slice(1));
      if (nameOf(parent) === undefined && !this.wantsContainer) this.written(parent, path);
    } else if (
      ts.isCallExpression(parent) &&
      parent.arguments[0] === outermost(use) &&
      effectOfCall(this.project, parent) === 'assigns'
    ) {
      for (const source of parent.arguments.slice(1)) this.amongOthers(source, path);
    }
  }

  /** A target in `({ a, b } = value)`. */
  private unpacked(target: ts.Node, path: AccessPath): void {
    const { parent } = target;
    if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
      this.written(parent.parent, [keyOfMember(parent), ...path]);
    else if (ts.isArrayLiteralExpression(parent)) this.written(parent, path);
    else this.giveUp(target);
  }

  private result(call: Invocation, path: AccessPath): void {
    const { project } = this;
    const [given, receiver] = [call.arguments ?? [], receiverOf(call)];
    const effect = effectOfCall(project, call);
    const token = ts.isCallExpression(call) ? tokenLookedUpBy(project, call) : undefined;
    const exported = exportsAt(project, call, path);
    if (token !== undefined) this.provided(token, path);
    else if (exported) for (const [declaration, rest] of exported) this.declaration(declaration, rest);
    else if (effect === 'opens') for (const argument of given) this.value(argument, [ANY_KEY, ...path]);
    else if (effect === 'wraps') for (const argument of given) this.value(argument, path.slice(1));
    else if (effect === 'binds') this.value(receiver, nameOf(call.expression) === 'bind' ? path : [CALL, ...path]);
    else if (effect === 'assigns') for (const argument of given) this.value(argument, path);
    else if (effect === 'carries' && nameOf(call.expression) !== 'parse') this.carriedBy(call, path, true);
    else if (effect) this.giveUp(call);
    else if (
      ts.isNewExpression(call) &&
      path.length === 0 &&
      isOwnCode(project, declarationOf(project, call.expression) ?? call)
    )
      this.origins.made.add(call);
    else this.value(call.expression, [ts.isNewExpression(call) ? CONSTRUCT : CALL, ...path]);
  }

  /** What a container's method gives, or hands to its callback: its contents, an argument, or a callback's answer. */
  private carriedBy(call: Invocation, path: AccessPath, isAnswer: boolean): void {
    const { project } = this;
    const receiver = receiverOf(call);
    const isGlobal =
      receiver && !isOwnCode(project, declarationOf(project, receiver) ?? receiver) && ts.isIdentifier(receiver);
    this.carried(call, receiver && !isGlobal && !(isAnswer && answersWithCallback(call)) ? [receiver] : [], path);
    if (this.wantsContainer && path.length === 0) return;
    for (const argument of call.arguments ?? []) {
      const isCallback = typeOf(project, argument).getCallSignatures().length > 0;
      if (isCallback && (isAnswer || !answersWithCallback(call))) this.amongOthers(argument, [CALL, ...path]);
      if (!isCallback || !receiver || isGlobal) this.amongOthers(argument, path);
    }
    const [executor] = isNewPromise(project, call) ? (call.arguments ?? []) : [];
    const [resolve] = executor && isFunctionNode(executor) ? executor.parameters : [];
    for (const use of resolve ? usesOf(project, resolve) : []) {
      if (callOn(use)) this.value(callOn(use)?.arguments[0], path);
      else this.giveUp(use);
    }
  }

  private provided(token: Token, path: AccessPath): void {
    if (typeof token !== 'string' && ts.isClassLike(token)) this.declaration(token, [CONSTRUCT, ...path]);
    const providers = providersOf(this.project, token);
    for (const provider of providers) {
      const options = [...PROVIDED_BY].filter(([key]) => propertyValue(provider, key));
      for (const [key, steps] of options) this.value(propertyValue(provider, key), [...steps, ...path]);
      if (options.length === 0) this.giveUp(provider);
    }
  }

  private declaration(node: ts.Node, path: AccessPath): void {
    this.visit(node, path, 'declaration', () => {
      this.enter(node, path);
    });
  }

  private enter(node: ts.Node, path: AccessPath): void {
    const [step, ...rest] = path;
    if (node.getSourceFile().isDeclarationFile) {
      this.giveUp(node);
    } else if (ts.isFunctionLike(node)) {
      this.function(node, path);
    } else if (ts.isClassLike(node)) {
      if (step === undefined || (step === CONSTRUCT && rest.length === 0)) this.origins.made.add(node);
      else this.memberOf(node, step !== CONSTRUCT, step === CONSTRUCT ? rest : path, false);
    } else if (ts.isPropertyAssignment(node) || ts.isExportAssignment(node) || ts.isShorthandPropertyAssignment(node)) {
      this.value(
        ts.isPropertyAssignment(node) ? node.initializer : ts.isExportAssignment(node) ? node.expression : node.name,
        path,
      );
    } else if (ts.isJsxAttribute(node)) {
      this.value(
        node.initializer && ts.isJsxExpression(node.initializer) ? node.initializer.expression : undefined,
        path,
      );
    } else if (
      ts.isVariableDeclaration(node) ||
      ts.isParameter(node) ||
      ts.isBindingElement(node) ||
      ts.isPropertyDeclaration(node)
    ) {
      this.variable(node, path);
    } else if (ts.isModuleDeclaration(node)) {
      const member = declarationOfSymbol(typeOf(this.project, node.name).getProperty(step ?? ''));
      if (member) this.declaration(member, rest);
    } else if (!ts.isEnumDeclaration(node) && !ts.isTypeElement(node) && !ts.isInterfaceDeclaration(node)) {
      this.giveUp(node);
    }
  }

  private function(fn: ts.SignatureDeclaration, path: AccessPath): void {
    if (!isFunctionNode(fn) || ts.isSetAccessor(fn)) return;
    if (!ts.isGetAccessor(fn) && path.length === 0) this.origins.made.add(fn);
    if (!ts.isGetAccessor(fn) && path[0] !== CALL) return;
    const rest = ts.isGetAccessor(fn) ? path : path.slice(1);
    const yielded = fn.asteriskToken
      ? findOwn(fn.body, ts.isYieldExpression).flatMap(({ expression }) => expression ?? [])
      : [];
    for (const returned of [...returnedExpressions(fn), ...yielded]) this.value(returned, rest);
  }

  private variable(
    node: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement | ts.PropertyDeclaration,
    path: AccessPath,
  ): void {
    const { project } = this;
    const { parent } = node;
    this.value(node.initializer, path);
    if (
      nameOf(node.name) !== undefined &&
      !(isConstant(node) && node.initializer && ts.isFunctionLike(unwrap(node.initializer)))
    ) {
      const fieldUses = classOfMember(node) ? usesOfField(project, node) : [];
      for (const use of [...(ts.isPropertyDeclaration(node) ? [] : usesOf(project, node)), ...fieldUses])
        this.written(use, path);
    }
    if (ts.isBindingElement(node)) {
      const key =
        ts.isArrayBindingPattern(parent) || node.dotDotDotToken
          ? []
          : [nameOf(node.propertyName ?? node.name) ?? ANY_KEY];
      this.declaration(parent.parent, [...key, ...path]);
      if (key[0] !== undefined && key[0] !== ANY_KEY) {
        const declarations = declarationsAt(project, node);
        for (const write of propertyWritesNamed(project, key[0]))
          if (declarationsAt(project, write).some((each) => declarations.includes(each))) this.written(write, path);
      }
    } else if (ts.isVariableDeclaration(node)) {
      if (ts.isForOfStatement(parent.parent)) this.value(parent.parent.expression, path);
      if (ts.isCatchClause(parent) || ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient) this.giveUp(node);
    } else {
      const token = tokenInjectedInto(project, node);
      if (token !== undefined) this.provided(token, path);
      else if (decoratorsOn(node).length > 0) this.giveUp(node);
      if (ts.isParameter(node)) this.parameter(node, path, token !== undefined);
    }
  }

  private parameter(parameter: ts.ParameterDeclaration, path: AccessPath, isInjected: boolean): void {
    const fn = parameter.parent;
    if (!isFunctionNode(fn)) return;
    const { calls, carriers, escapes } = callersOf(this.project, fn);
    const index = realParameters(fn).indexOf(parameter);
    for (const { node } of isInjected ? [] : escapes) {
      const taker = callTaking(node)?.call;
      const sharing = taker && frameworkSharing(this.project, taker, 'callbacks', path);
      const relayed = sharing ? chainOf(this.project, sharing).relays.flatMap((relay) => relay.arguments) : [];
      const sources = relayed.filter((argument) => this.mayHoldAt(argument, path));
      for (const source of sources) this.value(source, path);
      if (sources.length === 0) this.giveUp(parameter);
    }
    for (const carrier of carriers) {
      if (isNewPromise(this.project, carrier)) this.giveUp(parameter);
      else this.carriedBy(carrier, path, false);
    }
    const isGeneric = variesByCaller(this.project, fn, parameter.type);
    for (const call of calls) {
      const given: readonly ts.Expression[] = isInvocation(call) ? (call.arguments ?? []) : [call.attributes];
      const spread = given.findIndex(ts.isSpreadElement);
      const [from, to] = [
        spread < 0 ? index : Math.min(spread, index),
        parameter.dotDotDotToken ? undefined : index + 1,
      ];
      for (const argument of given.slice(from, to)) {
        if (isGeneric) this.amongOthers(argument, path);
        else this.value(argument, path);
      }
    }
  }
}

/** The uses of a class's field as a property. */
function usesOfField(project: Project, field: ts.NamedDeclaration): ts.Node[] {
  return propertyUsesNamed(project, keyOfMember(field)).filter((use) => declarationsAt(project, use).includes(field));
}

function searchFrom(project: Project, expression: ts.Expression, wantsContainer: boolean): Origins {
  const node = unwrap(expression);
  const owner =
    isMemberAccess(node) && !wantsContainer
      ? project.checker.getNonNullableType(typeOf(project, node.expression))
      : undefined;
  const search = new OriginSearch(project, owner?.isUnion() ? undefined : owner, wantsContainer);
  search.value(expression, []);
  search.run();
  return search.origins;
}

const lost = (node: ts.Node): Origins => ({ made: new Set(), unknown: [node] });

/** The functions and classes that a callee may be. */
export const functionsAt = nestedSearch((project, callee: ts.Expression) => searchFrom(project, callee, false), lost);

/** The objects and containers that an expression may be. */
export const objectsAt = nestedSearch((project, object: ts.Expression) => searchFrom(project, object, true), lost);
