import { isObjectType, unionConstituents } from 'ts-api-utils';
import ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import { isDeclaredIn, isOwnCode, isPlatformCode } from '../../compiler/files/packages.js';
import { membersNamed } from '../../compiler/members.js';
import { cached, type Project } from '../../compiler/project.js';
import { roughTypesOf, signaturesOf } from '../../compiler/rough-types.js';
import { callsOwnCode, declarationOfSymbol, functionOf, isOverloaded } from '../../compiler/symbols.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { isInGenericCode } from '../../compiler/syntax/classes.js';
import { namedDeclarationOf, realParameters, returnedExpressions } from '../../compiler/syntax/functions.js';
import {
  dottedName,
  isFunctionNode,
  isMemberAccess,
  nameOf,
  unwrap,
  unwrapAwaited,
  type FunctionNode,
} from '../../compiler/syntax/nodes.js';
import { alternativesOf } from '../../compiler/syntax/operators.js';
import { someNode } from '../../compiler/syntax/traversal.js';
import { awaitedType, typeArgumentsOf } from '../../compiler/types.js';
import { ANSWERING_CLIENTS, QUERY_BUILDERS } from '../../results/libraries.js';
import { librariesDeclaring, resultOf } from '../../results/recognise.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { TELLING_KEYS } from '../../taxonomy/guesses/result-shapes.js';

// Typing every call would cost more than all the rest of the plugin. These functions rule most calls out from their
// declarations. A wrong "may" costs only time, since the call's real type is asked for next.

const MAX_DEPTH = 6;

/** Whether a type may be a Result. `inferred` means only if an inferred type argument is a Result. */
type Chance = 'no' | 'inferred' | 'may';

function likeliest(chances: readonly Chance[]): Chance {
  return chances.includes('may') ? 'may' : chances.includes('inferred') ? 'inferred' : 'no';
}

/** A database's query builder gives rows when it is awaited, and working out their type is slow. */
function isQueryOfClient(project: Project, type: ts.Type): boolean {
  const declaration = declarationOfSymbol(type.getSymbol());
  return !!declaration && isDeclaredIn(project, declaration, QUERY_BUILDERS) && type.getProperty('then') !== undefined;
}

/** @param looksInLists Whether a list of Results counts. A library's lists hold rows and the like, never Results. */
function chanceOfType(
  project: Project,
  declared: ts.Type,
  signature: ts.Signature | undefined,
  looksInLists: boolean,
  depth = 0,
): Chance {
  const parts = unionConstituents(declared);
  // One side is enough, where the rest of the union is yet to be inferred.
  const isOpen = parts.some(({ flags }) => flags & ts.TypeFlags.Instantiable);
  const chanceOfPart = (type: ts.Type): Chance => {
    if (type.flags & ts.TypeFlags.StringLike) return 'no';
    if (type.flags & ts.TypeFlags.TypeParameter) return signature?.typeParameters?.includes(type) ? 'inferred' : 'may';
    const isMapped =
      isObjectType(type) && type.objectFlags & ts.ObjectFlags.Mapped && signature?.typeParameters !== undefined;
    if (type.flags & ts.TypeFlags.Instantiable || isMapped) return signature?.typeParameters ? 'inferred' : 'may';
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return 'no';
    const name = type.getSymbol()?.name;
    const isList = name === 'Array' || name === 'ReadonlyArray' || project.checker.isTupleType(type);
    if (name !== 'Promise' && name !== 'PromiseLike' && name !== 'PromiseFulfilledResult' && !isList) {
      if (isQueryOfClient(project, type)) return 'no';
      // Awaiting a thenable can give that thenable again, so it is done once.
      const isGenericThenable =
        depth < MAX_DEPTH && type.getProperty('then') !== undefined && signature?.typeParameters !== undefined;
      return (isOpen && [...TELLING_KEYS].some((key) => type.getProperty(key))) || resultOf(project, declared)
        ? 'may'
        : isGenericThenable
          ? chanceOfType(project, awaitedType(project, type), signature, false, MAX_DEPTH)
          : 'no';
    }
    if (parts.length > 1 && project.checker.isTupleType(type) && resultOf(project, declared)) return 'may';
    const inner = depth < MAX_DEPTH && (looksInLists || !isList) ? typeArgumentsOf(project, type) : [];
    return likeliest(inner.map((argument) => chanceOfType(project, argument, signature, looksInLists, depth + 1)));
  };
  return likeliest(parts.map(chanceOfPart));
}

/** Whether a function's own body or annotation fully determines the type of its calls. */
function tellsAllItReturns(project: Project, fn: FunctionNode): boolean {
  const declaration: ts.NamedDeclaration & { type?: ts.TypeNode } = namedDeclarationOf(fn);

  return (
    !(isInGenericCode(fn) && fn.type) &&
    !isOverloaded(project, declaration) &&
    (declaration === fn || !declaration.type) &&
    !ts.isPropertyAssignment(declaration)
  );
}

/** Whether an argument can give one of a signature's type parameters its type. */
function infersFrom({ declaration }: ts.Signature, index: number): boolean {
  if (!declaration || ts.isJSDocSignature(declaration)) return true;
  const parameters = realParameters(declaration);
  const type = (parameters[index] ?? parameters.at(-1))?.type;
  return (
    !type ||
    someNode(type, (node) => declaration.typeParameters?.some(({ name }) => name.text === nameOf(node)) ?? true)
  );
}

/** Matches a test runner's `expect(total).not.toBe`, which is expensive to type and does not return a Result. */
function isMatcher(project: Project, callee: ts.Expression): boolean {
  let subject = callee;
  while (ts.isPropertyAccessExpression(subject)) subject = subject.expression;
  return (
    subject !== callee &&
    ts.isCallExpression(subject) &&
    dottedName(subject.expression) === 'expect' &&
    !callsOwnCode(project, subject)
  );
}

/** Whether the name of a value of unknown type implies that it is not a Result. */
function isNamedOtherwise(node: ts.Node): boolean {
  const name = nameOf(node);
  return guesses.errorArgument.matches(name) || (isMemberAccess(node) && guesses.eventTarget.matches(name));
}

class Filter {
  private readonly known = new Map<ts.Node, boolean>();
  private readonly fallibleNames = new Map<string, boolean>();
  private depth = 0;

  constructor(private readonly project: Project) {}

  private remembered(node: ts.Node, decide: () => boolean): boolean {
    const known = this.known.get(node);
    if (known !== undefined || this.depth > MAX_DEPTH) return known ?? true;
    this.known.set(node, true);
    this.depth++;
    const answer = decide();
    this.depth--;
    this.known.set(node, answer);
    return answer;
  }

  mayReturn(fn: FunctionNode): boolean {
    if (fn.type)
      return chanceOfType(this.project, this.project.checker.getTypeFromTypeNode(fn.type), undefined, true) !== 'no';
    return this.remembered(fn, () => returnedExpressions(fn).some((value) => this.mayHold(value)));
  }

  /** Whether a value may be a Result, a list or a promise of them, or a function that gives one. */
  mayHold(expression: ts.Expression): boolean {
    return alternativesOf(expression).some((alternative) => {
      const { project } = this;
      const node = unwrapAwaited(alternative);
      if (isFunctionNode(node)) return this.mayReturn(node);
      if (ts.isArrayLiteralExpression(node))
        return node.elements.length === 2 || node.elements.some((element) => this.mayHold(element));
      if (ts.isSpreadElement(node)) return this.mayHold(node.expression);
      if (ts.isObjectLiteralExpression(node))
        return node.properties.some(({ name }) => !name || TELLING_KEYS.has(nameOf(name) ?? ''));
      if (ts.isAssertionExpression(alternative) || ts.isYieldExpression(node)) return true;
      if (ts.isCallExpression(node) && this.mayGive(node)) return true;
      if (!ts.isIdentifier(node) && !isMemberAccess(node) && !isInvocation(node))
        return node.kind === ts.SyntaxKind.ThisKeyword;
      const holdsResult = (type: ts.Type): boolean =>
        (!ts.isCallExpression(node) && chanceOfType(project, type, undefined, true) !== 'no') ||
        type.getCallSignatures().some((signature) => this.chanceOfSignature(signature) !== 'no');
      return roughTypesOf(project, node)?.some(holdsResult) ?? (!ts.isCallExpression(node) && !isNamedOtherwise(node));
    });
  }

  private chanceOfSignature(signature: ts.Signature): Chance {
    const { project } = this;
    const { declaration } = signature;
    if (declaration && isFunctionNode(declaration) && !declaration.type)
      return this.mayReturn(declaration) ? 'may' : 'no';
    if (declaration && librariesDeclaring(project, declaration.getSourceFile()).some(({ templates }) => templates))
      return 'may';
    if (declaration && isDeclaredIn(project, declaration, ANSWERING_CLIENTS)) return 'may';
    const looksInLists = !declaration || isOwnCode(project, declaration) || isPlatformCode(project, declaration);
    return chanceOfType(project, signature.getReturnType(), signature, looksInLists);
  }

  /** Whether the project declares a method of that name which gives a Result, as an outbox's `push` may. */
  private mayBeOwnFallible(name: string): boolean {
    return getOrCreate(this.fallibleNames, name, () =>
      membersNamed(this.project, name).some((member) => {
        const type = ts.isFunctionLike(member) ? member.type : undefined;
        return (
          !!type &&
          !ts.isToken(type) &&
          resultOf(this.project, this.project.checker.getTypeFromTypeNode(type)) !== undefined
        );
      }),
    );
  }

  mayGive(call: ts.CallExpression): boolean {
    const callee = unwrap(call.expression);
    if (callee.kind === ts.SyntaxKind.SuperKeyword || callee.kind === ts.SyntaxKind.ImportKeyword) return false;
    if (
      ts.isPropertyAccessExpression(callee) &&
      ((guesses.givesNoResult.matches(callee.name.text) && !this.mayBeOwnFallible(callee.name.text)) ||
        guesses.holdsNoResults.matches(dottedName(callee)))
    ) {
      return false;
    }
    if (isMatcher(this.project, callee)) return false;
    const own = functionOf(this.project, callee);
    if (own && tellsAllItReturns(this.project, own)) return this.mayReturn(own);
    return this.remembered(call, () => {
      const signatures = signaturesOf(this.project, callee);
      const chance = likeliest(signatures.map((signature) => this.chanceOfSignature(signature)));
      if (chance !== 'inferred') return chance === 'may';
      // A key, as in `bus.ask('getUser')`, may pick a Result out of a map of the project's types.
      const mayDecide = (argument: ts.Expression, index: number): boolean =>
        signatures.some((signature) => infersFrom(signature, index)) &&
        (ts.isStringLiteralLike(argument) ? callsOwnCode(this.project, call) : this.mayHold(argument));
      return (
        (call.typeArguments?.some(
          (node) =>
            chanceOfType(this.project, this.project.checker.getTypeFromTypeNode(node), undefined, false) !== 'no',
        ) ??
          false) ||
        call.arguments.some(mayDecide)
      );
    });
  }
}

const filterOf = cached((project: Project) => new Filter(project));

/** Whether a call can give a Result, or a list or a promise of Results. */
export function mayGiveResult(project: Project, call: ts.CallExpression): boolean {
  return filterOf(project).mayGive(call);
}

export function mayBeResult(project: Project, value: ts.Expression): boolean {
  return filterOf(project).mayHold(value);
}

export function mayReturnResult(project: Project, fn: FunctionNode): boolean {
  return filterOf(project).mayReturn(fn);
}
