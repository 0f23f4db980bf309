import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { boundNames, isWritten, referencesTo, variableHolding, variableNamed } from '../../compiler/references.js';
import { functionOf } from '../../compiler/symbols.js';
import { callOn, callTaking, type Invocation } from '../../compiler/syntax/calls.js';
import { isTested } from '../../compiler/syntax/control.js';
import { dottedName, isMemberAccess, isWrapper, nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { hasOperator, isDiscarded, isShortCircuit } from '../../compiler/syntax/operators.js';
import { contains } from '../../compiler/syntax/traversal.js';
import { apiOf, isListed } from '../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import type { ErrorReceiver } from './handlers.js';

/** What an expression holds of the caught error, as bits. */
export const ErrorPart = {
  /** The error itself, perhaps inside an object or an array. */
  whole: 1,
  /** A value built from the whole error: a new error, a `cause` option, a helper's return value. */
  wrapped: 2,
  /** The error's message or stack, or the error as a string. */
  text: 4,
  /** Any other value that was read from the error. */
  detail: 8,
} as const;

/** The data flow of a caught error, and of values derived from it, within a handler. */
export interface CaughtValue {
  /** Every expression that holds some of the error. */
  parts: ReadonlyMap<ts.Node, number>;
  /** The member of the error that a destructured variable stands for. */
  keys: ReadonlyMap<ts.Node, string>;
  /** The expressions where the error escapes the handler's locals: an argument, a returned or a stored value. */
  uses: ReadonlySet<ts.Node>;
}

export function holds(caught: CaughtValue, node: ts.Node | undefined, part: number): boolean {
  return node !== undefined && ((caught.parts.get(node) ?? 0) & part) !== 0;
}

/** Whether a call rethrows a framework's signal, and ignores any other error. */
export function isSignalGuard(project: Project, call: Invocation): boolean {
  return isListed(apiOf(project, call.expression), (framework) => framework.signalRethrowers);
}

function asText(part: number): number {
  return part & (ErrorPart.whole | ErrorPart.text) ? ErrorPart.text : ErrorPart.detail;
}

function asWrapped(part: number): number {
  return part & (ErrorPart.whole | ErrorPart.wrapped) ? ErrorPart.wrapped : ErrorPart.detail;
}

function partInMember(part: number, key: string | undefined, isMethod: boolean): number {
  if (guesses.innerErrorKey.matches(key)) return part;
  const isText = key === 'message' || key === 'stack' || key === 'toString' || (isMethod && part === ErrorPart.text);
  return isText ? asText(part) : ErrorPart.detail;
}

/** What a call's result holds of an argument, and whether the call does no more than convert it. */
function throughCall(call: Invocation, part: number): { part: number; isPure: boolean } {
  const name = nameOf(call.expression) ?? '';
  if (guesses.stringifier.matches(dottedName(call.expression)) || guesses.errorDescriber.matches(name))
    return { part: asText(part), isPure: true };
  if (guesses.errorNormaliser.matches(name)) return { part, isPure: true };
  if (name === 'Error') return { part: (part & ErrorPart.text) | asWrapped(part), isPure: true };
  return {
    part: asWrapped(part),
    isPure: (ts.isNewExpression(call) || guesses.errorConverter.matches(name)) && !isDiscarded(call),
  };
}

/** Whether a node's value flows unchanged into its parent: an object, an array, a branch of a conditional. */
function isCarriedBy(parent: ts.Node, node: ts.Node): boolean {
  return (
    isWrapper(parent) ||
    ts.isObjectLiteralElement(parent) ||
    ts.isSpreadElement(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isAwaitExpression(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition !== node) ||
    (isShortCircuit(parent) && (parent.right === node || !hasOperator(parent, ts.SyntaxKind.AmpersandAmpersandToken)))
  );
}

function isText(parent: ts.Node): boolean {
  return ts.isTemplateSpan(parent) || ts.isTemplateExpression(parent) || hasOperator(parent, ts.SyntaxKind.PlusToken);
}

/** Whether a parent looks at a value and keeps nothing of it. */
function onlyInspects(parent: ts.Node, node: ts.Node): boolean {
  if (ts.isBinaryExpression(parent)) return !isWritten(parent.left) || parent.left === node;
  return (
    isTested(node) ||
    ts.isTypeOfExpression(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isSwitchStatement(parent) ||
    ts.isExpressionStatement(parent) ||
    ts.isVoidExpression(parent) ||
    ts.isTypeNode(parent)
  );
}

/** Whether a variable is declared as a string, like `let text = ''`, and so can hold only the error's text. */
function holdsOnlyText({ parent }: ts.Identifier): boolean {
  if (!ts.isVariableDeclaration(parent)) return false;
  return parent.type
    ? parent.type.kind === ts.SyntaxKind.StringKeyword
    : !!parent.initializer && ts.isStringLiteralLike(parent.initializer);
}

class CaughtValueTracer implements CaughtValue {
  readonly parts = new Map<ts.Node, number>();
  readonly keys = new Map<ts.Node, string>();
  readonly uses = new Set<ts.Node>();
  private readonly queue: ts.Node[] = [];
  private readonly scope: ts.Node;

  constructor(
    private readonly project: Project,
    binding: ts.BindingName,
    private readonly admits: (reference: ts.Node) => boolean,
  ) {
    // The binding's parent is a parameter or a catch variable, whose parent is the function or the catch clause.
    this.scope = binding.parent.parent;
    this.bind(binding, ErrorPart.whole);
    for (let node = this.queue.pop(); node; node = this.queue.pop()) this.follow(node, this.parts.get(node) ?? 0);
  }

  private mark(node: ts.Node, part: number): void {
    const known = this.parts.get(node) ?? 0;
    if ((known | part) === known) return;
    this.parts.set(node, known | part);
    this.queue.push(node);
  }

  private bind(name: ts.BindingName, part: number): void {
    for (const variable of boundNames(name)) {
      const element = variable.parent;
      const key =
        variable !== name && ts.isBindingElement(element) ? nameOf(element.propertyName ?? variable) : undefined;
      for (const reference of referencesTo(this.project, variable)) {
        if (isWritten(reference) || !contains(this.scope, reference) || !this.admits(reference)) continue;
        if (key !== undefined) this.keys.set(reference, key);
        this.mark(reference, key === undefined ? part : partInMember(part, key, false));
      }
    }
  }

  private follow(node: ts.Node, part: number): void {
    const { parent } = node;
    if (isCarriedBy(parent, node)) {
      const isCause = ts.isObjectLiteralElement(parent) && nameOf(parent.name) === 'cause';
      this.mark(parent, isCause ? asWrapped(part) : part);
    } else if (isText(parent)) {
      this.mark(parent, asText(part));
    } else if (isMemberAccess(parent)) {
      const member =
        parent.expression === node ? partInMember(part, nameOf(parent), !!callOn(parent)) : ErrorPart.detail;
      if (!isWritten(parent)) this.mark(parent, member);
    } else if (callOn(node)) {
      // `error.report()` as a statement does something with the error; `error.message.trim()` only derives.
      if (isDiscarded(parent)) this.uses.add(node);
      this.mark(parent, part);
    } else if (ts.isVariableDeclaration(parent)) {
      this.bind(parent.name, part);
    } else {
      const call = callTaking(node)?.call;
      if (call) this.followArgument(call, node, part);
      else if (!onlyInspects(parent, node)) this.followStored(node, part);
    }
  }

  private followArgument(call: Invocation, argument: ts.Node, part: number): void {
    const result = throughCall(call, part);
    if (!result.isPure && !isTested(call) && !this.isAssertion(call)) this.uses.add(argument);
    this.mark(call, result.part);
    const [target] = call.arguments ?? [];
    if (
      target &&
      target !== argument &&
      ['Object.assign', 'Object.defineProperty'].includes(dottedName(call.expression) ?? '')
    ) {
      this.fill(target, part);
    }
  }

  private isAssertion(call: Invocation): boolean {
    if (!isDiscarded(call)) return false;
    if (isSignalGuard(this.project, call)) return true;
    const returned = functionOf(this.project, call.expression)?.type;
    return returned !== undefined && ts.isTypePredicateNode(returned);
  }

  private followStored(node: ts.Node, part: number): void {
    const { parent } = node;
    const variable = variableHolding(this.project, node);
    if (variable) this.bind(variable, holdsOnlyText(variable) ? asText(part) : part);
    if (!variable || !contains(this.scope, variable)) this.uses.add(node);
    if (ts.isBinaryExpression(parent) && isMemberAccess(parent.left)) this.fill(parent.left.expression, part);
  }

  /** `wrapped.cause = error` makes `wrapped` carry the error. */
  private fill(container: ts.Expression, part: number): void {
    const variable = variableNamed(this.project, unwrap(container));
    if (variable && variable.parent.parent !== this.scope) this.bind(variable, asWrapped(part));
  }
}

const NOTHING: CaughtValue = { parts: new Map(), keys: new Map(), uses: new Set() };

/** Follows a caught error from only those references to it that `admits` accepts. */
export function traceCaught(
  project: Project,
  { binding }: ErrorReceiver,
  admits: (reference: ts.Node) => boolean,
): CaughtValue {
  return binding ? new CaughtValueTracer(project, binding, admits) : NOTHING;
}

const traceBinding = cachedInProject(
  (project: Project, binding: ts.BindingName): CaughtValue => new CaughtValueTracer(project, binding, () => true),
);

export function caughtValueOf(project: Project, { binding }: ErrorReceiver): CaughtValue {
  return binding ? traceBinding(project, binding) : NOTHING;
}
