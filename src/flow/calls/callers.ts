import ts from 'typescript';
import { isUntypedArrayCall, promiseMethodOf, runsCallbackAtOnce } from '../../compiler/callbacks.js';
import { append } from '../../compiler/collections.js';
import { isOwnCode } from '../../compiler/files/packages.js';
import type { Project } from '../../compiler/project.js';
import { isWritten, referencesTo } from '../../compiler/references.js';
import { constructorOf, declarationOf, functionOf } from '../../compiler/symbols.js';
import { functionReturning, namedDeclarationOf, realParameters } from '../../compiler/syntax/functions.js';
import {
  callOn,
  callTaking,
  isAssignment,
  isFunctionLiteral,
  isInvocation,
  nameOf,
  outermost,
  type FunctionNode,
  type Invocation,
} from '../../compiler/syntax/nodes.js';
import { outermostChoice } from '../../compiler/syntax/operators.js';
import { contains, findOwn } from '../../compiler/syntax/traversal.js';
import { awaitedType, isThenable, typeOf } from '../../compiler/types.js';
import { passesThrowsOn } from '../../taxonomy/must-throw.js';
import { subclassesOf, usesOfClass, usesReaching } from './dispatch.js';

/** The call of one of the project's functions that was given a callback. What that callback throws goes to this call alone. */
export interface Wrapping {
  wrapper: FunctionNode;
  call: Invocation;
  outer: Wrapping | undefined;
}

/** A place where a function runs, or from which it is out of sight. */
export interface Run {
  node: ts.Node;
  /**
   * - `call`: what the function throws comes out here.
   * - `callback`: the same, out of a library's call that was given the function.
   * - `promise`: it rejects the promise of such a call.
   * - `handed`: the function goes to code that is not seen.
   */
  how: 'call' | 'callback' | 'promise' | 'handed';
  /** Whether another function may be the one that runs. */
  isUnsure: boolean;
  wrapping: Wrapping | undefined;
}

type Trail = Pick<Run, 'isUnsure' | 'wrapping'>;

/** Past this many wrappers around one callback, it is out of sight. */
const MAX_WRAPPINGS = 3;
/** Past this many variables, properties and parameters, so is a function. */
const MAX_HOPS = 12;

function depthOf(wrapping: Wrapping | undefined): number {
  return wrapping ? 1 + depthOf(wrapping.outer) : 0;
}

export function isSameWrapping(a: Wrapping | undefined, b: Wrapping | undefined): boolean {
  return a === b || (!!a && !!b && a.call === b.call && isSameWrapping(a.outer, b.outer));
}

/** The wrappings that still hold at a node. */
export function wrappingAt(node: ts.Node, wrapping: Wrapping | undefined): Wrapping | undefined {
  return !wrapping || contains(wrapping.wrapper, node) ? wrapping : wrappingAt(node, wrapping.outer);
}

/** The call, `new` or tagged template that runs what a node evaluates to. */
function invocationOf(callee: ts.Node): ts.Node | undefined {
  const { parent } = callee;
  if (isInvocation(parent)) return parent.expression === callee ? parent : undefined;
  if (ts.isTaggedTemplateExpression(parent)) return parent.tag === callee ? parent : undefined;
  return ts.isPropertyAccessExpression(parent) && ['call', 'apply'].includes(parent.name.text)
    ? callOn(parent)
    : undefined;
}

/** Whether a type is the very one that a function gives, sooner or later. */
function isAnswerOf(project: Project, fn: ts.Node, type: ts.Type | undefined): boolean {
  const answer = typeOf(project, fn).getCallSignatures()[0]?.getReturnType();
  return !!type && !!answer && awaitedType(project, type) === awaitedType(project, answer);
}

function isGeneric(project: Project, call: Invocation): boolean {
  return project.checker.getResolvedSignature(call)?.declaration?.typeParameters !== undefined;
}

/** Whether a node gives a name to the value that is written in it. */
function isHolder(node: ts.Node): node is ts.NamedDeclaration {
  return (
    ts.isVariableDeclaration(node) ||
    ts.isPropertyDeclaration(node) ||
    ts.isBindingElement(node) ||
    ts.isExportAssignment(node)
  );
}

/** Follows a function, as a value, to the places that run it. */
class RunFinder {
  readonly runs: Run[] = [];
  private readonly seen = new Map<ts.Node, (Wrapping | undefined)[]>();
  private hops = 0;

  constructor(private readonly project: Project) {}

  /** A wrapper's code is followed once for each call that gives it the function. */
  private isNew(node: ts.Node, { wrapping }: Trail): boolean {
    if (this.seen.get(node)?.some((other) => isSameWrapping(other, wrapping))) return false;
    append(this.seen, node, wrapping);
    return true;
  }

  private add(node: ts.Node, how: Run['how'], { isUnsure, wrapping }: Trail): void {
    this.runs.push({ node, how, isUnsure, wrapping: wrappingAt(node, wrapping) });
  }

  private followUses(declaration: ts.NamedDeclaration, trail: Trail): void {
    for (const { node, isIndirect } of usesReaching(this.project, declaration))
      if (!isWritten(node)) this.followValue(node, { ...trail, isUnsure: trail.isUnsure || isIndirect });
  }

  private followParameter(parameter: ts.ParameterDeclaration, call: Invocation, trail: Trail): void {
    const wrapping = { wrapper: parameter.parent as FunctionNode, call, outer: trail.wrapping };
    for (const use of ts.isIdentifier(parameter.name) ? referencesTo(this.project, parameter.name) : [])
      if (!ts.isPropertyAccessExpression(use.parent) || use.parent.expression === use)
        this.followValue(use, { ...trail, wrapping });
    if (ts.isParameterPropertyDeclaration(parameter, parameter.parent))
      this.followUses(parameter, { isUnsure: true, wrapping: undefined });
  }

  private followArgument(value: ts.Node, call: Invocation, index: number, trail: Trail): void {
    const { project } = this;
    const callee = functionOf(project, call.expression);
    const parameter = callee && isOwnCode(project, callee) ? realParameters(callee)[index] : undefined;
    const known = this.runs.length;
    if (parameter && depthOf(trail.wrapping) < MAX_WRAPPINGS) this.followParameter(parameter, call, trail);
    if (this.runs.length > known) return;
    const type = typeOf(project, call);
    const how = isThenable(project, type) ? 'promise' : 'callback';
    const unsure = { ...trail, isUnsure: true };
    if (promiseMethodOf(project, call)) this.add(call, 'promise', trail);
    else if (runsCallbackAtOnce(project, call)) this.add(call, 'callback', trail);
    else if (isUntypedArrayCall(project, call)) this.add(call, 'callback', unsure);
    else if (passesThrowsOn(call)) this.add(call, how, trail);
    // `memoize(fn)` and `useCallback(fn)` stand for `fn`.
    else if (isAnswerOf(project, value, type.getCallSignatures()[0]?.getReturnType())) this.followValue(call, unsure);
    // So does `storage.run(context, fn)` for a call of it.
    else if (isGeneric(project, call) && isAnswerOf(project, value, type)) this.add(call, how, unsure);
    if (this.runs.length === known) this.add(value, 'handed', trail);
  }

  private followReturned(returner: FunctionNode, trail: Trail): void {
    const { wrapping } = trail;
    if (wrapping?.wrapper === returner) {
      this.followValue(wrapping.call, { ...trail, wrapping: wrapping.outer });
      return;
    }
    const factories = new RunFinder(this.project);
    factories.hops = this.hops;
    factories.followFunction(returner, trail);
    for (const run of factories.runs) if (run.how === 'call') this.followValue(run.node, run);
  }

  private followProperty(member: ts.NamedDeclaration, trail: Trail): void {
    const known = this.runs.length;
    this.followUses(member, trail);
    const isGiven = ts.isObjectLiteralExpression(member.parent) && callTaking(member.parent) !== undefined;
    if (isGiven && this.runs.length === known) this.add(member.parent, 'handed', trail);
  }

  private followStep(value: ts.Node, trail: Trail): void {
    const { parent } = value;
    const invocation = invocationOf(value);
    const taken = callTaking(value);
    const returner = functionReturning(value);
    if (invocation) this.add(invocation, 'call', trail);
    else if (taken) this.followArgument(value, taken.call, taken.index, trail);
    else if (returner) this.followReturned(returner, trail);
    else if (ts.isBindingElement(value)) this.followUses(value, trail);
    else if (isHolder(parent)) this.followUses(parent, trail);
    else if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
      this.followProperty(parent, trail);
    else if (isAssignment(parent)) this.followAssigned(value, parent.left, trail);
    else if (ts.isPropertyAccessExpression(parent) && parent.name.text === 'bind')
      this.followValue(callOn(parent) ?? parent, trail);
    else if (ts.isJsxOpeningLikeElement(parent) || ts.isJsxExpression(parent) || ts.isArrayLiteralExpression(parent))
      this.add(value, 'handed', trail);
  }

  private followAssigned(value: ts.Node, target: ts.Expression, trail: Trail): void {
    const declaration = declarationOf(this.project, target);
    if (declaration && isOwnCode(this.project, declaration)) this.followUses(declaration, { ...trail, isUnsure: true });
    else this.add(value, 'handed', trail);
  }

  private followValue(node: ts.Node, trail: Trail): void {
    if (!this.isNew(node, trail)) return;
    if (this.hops >= MAX_HOPS) {
      this.add(node, 'handed', trail);
      return;
    }
    this.hops++;
    this.followStep(outermostChoice(node), trail);
    this.hops--;
  }

  followClass(declaration: ts.ClassLikeDeclaration, trail: Trail): void {
    if (!this.isNew(declaration, trail)) return;
    for (const use of usesOfClass(this.project, declaration).map(outermost))
      if (ts.isNewExpression(use.parent) && use.parent.expression === use) this.add(use.parent, 'call', trail);
    for (const subclass of subclassesOf(this.project, declaration)) this.followSubclass(subclass, trail);
  }

  private followSubclass(subclass: ts.ClassLikeDeclaration, trail: Trail): void {
    const own = constructorOf(subclass);
    if (!own) this.followClass(subclass, trail);
    for (const call of own ? findOwn(own.body, ts.isCallExpression) : [])
      if (call.expression.kind === ts.SyntaxKind.SuperKeyword) this.add(call, 'call', trail);
  }

  followFunction(fn: FunctionNode, trail: Trail): void {
    if (ts.isConstructorDeclaration(fn)) {
      this.followClass(fn.parent, trail);
    } else if (ts.isAccessor(fn)) {
      for (const { node, isIndirect } of usesReaching(this.project, fn))
        if (isWritten(node) === ts.isSetAccessor(fn)) this.add(node, 'call', { ...trail, isUnsure: isIndirect });
    } else if (isFunctionLiteral(fn)) {
      this.followValue(fn, trail);
      if (namedDeclarationOf(fn) === fn && nameOf(fn.name) !== undefined) this.followUses(fn, trail);
    } else {
      this.followProperty(fn, trail);
    }
  }
}

/** Where a function, or the constructor of a class, is run. */
export function runsOf(project: Project, code: FunctionNode | ts.ClassLikeDeclaration, wrapping?: Wrapping): Run[] {
  if (wrapping?.wrapper === code)
    return [{ node: wrapping.call, how: 'call', isUnsure: false, wrapping: wrapping.outer }];
  const finder = new RunFinder(project);
  if (ts.isClassLike(code)) finder.followClass(code, { isUnsure: false, wrapping });
  else finder.followFunction(code, { isUnsure: false, wrapping });
  return finder.runs;
}
