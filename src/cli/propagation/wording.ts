import ts from 'typescript';
import { callTaking, isInvocation } from '../../compiler/syntax/calls.js';
import { namedDeclarationOf } from '../../compiler/syntax/functions.js';
import { dottedName, isFunctionNode, nameOf, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { enclosingFunctions } from '../../compiler/syntax/traversal.js';
import type { PathStep } from '../../flow/calls/tracer.js';
import type { HandlerAction } from '../../flow/catching/actions.js';
import type { StepType } from '../../page/data.js';
import { headOf } from '../../rules/support/visitors.js';
import { describeCall } from '../../rules/support/wording.js';
import { functionNamesAt } from '../migrate/slice.js';
import { locationOf, type Location } from '../terminal.js';

export interface ShownStep extends Location {
  type: StepType;
  /** The function that it is in. */
  function: string;
  /** What happens there, whichever the error. */
  text: string;
}

/** The key that a chain such as `procedure.input(schema).query(fn)` is stored under. */
function nameOfChainAround(call: ts.Node): string | undefined {
  const declaration = ts.findAncestor(call, (node) =>
    ts.isPropertyAssignment(node) || ts.isVariableDeclaration(node)
      ? true
      : isInvocation(node) || ts.isPropertyAccessExpression(node)
        ? false
        : 'quit',
  );
  return nameOf((declaration as ts.NamedDeclaration | undefined)?.name);
}

/** `get /orders`, for a handler that has no name of its own. */
export function nameOfBoundary(fn: FunctionNode): string {
  const call = callTaking(fn)?.call;
  if (!call) return functionNamesAt(fn.body)[0] ?? 'anonymous';
  const [first] = call.arguments ?? [];
  const label = first && ts.isStringLiteralLike(first) ? first.text : nameOfChainAround(call);
  return [nameOf(call.expression) ?? 'callback', label ?? []].flat().join(' ');
}

export function nameOfPlace(node: ts.Node): string {
  const inside = isFunctionNode(node) ? node.body : node;
  const outermost = enclosingFunctions(inside).at(-1);
  const owner = nameOf(ts.findAncestor(node, ts.isClassLike)?.name);
  return functionNamesAt(inside)[0] ?? (outermost ? nameOfBoundary(outermost) : (owner ?? 'top level'));
}

/** The position to show for a node. For a call it is the callee's name, which in a chain may be on a later line. */
export function placeOf(node: ts.Node): Location {
  const named = isFunctionNode(node) ? namedDeclarationOf(node).name : ts.isClassLike(node) ? node.name : undefined;
  return locationOf(named ?? node, ts.isCallExpression(node) ? headOf(node).start : undefined);
}

function describeReceiver(value: ts.Node): string {
  const call = callTaking(value)?.call;
  const callee = call && (dottedName(call.expression) ?? nameOf(call.expression));
  if (callee !== undefined) return `\`${callee}\` is given the function`;
  if (ts.isJsxOpeningLikeElement(value.parent)) return 'the component is rendered';
  return 'the function is handed on';
}

function describeEnd({ node, reason }: PathStep & { type: 'end' }): [StepType, string] {
  switch (reason) {
    case 'top':
      return ['top', 'it reaches the top of the module'];
    case 'floating':
      return ['floating', 'nobody waits for the promise'];
    case 'settled':
      return ['handler', '`Promise.allSettled` makes it a value'];
    case 'promise':
      return ['unseen', 'the promise is handed on'];
    case 'handed':
      return ['unseen', describeReceiver(node)];
    case 'uncalled':
      return ['unseen', 'nothing in the project calls it'];
    case 'tests-only':
      return ['unseen', 'only tests call it'];
    default:
      return reason satisfies never;
  }
}

function verbOf({ node, site }: PathStep & { type: 'call' }): string {
  if (site.via !== 'call') return 'gives a callback to';
  return ts.isNewExpression(node) ? 'constructs' : ts.isCallExpression(node) ? 'calls' : 'uses';
}

function describeCallStep(step: PathStep & { type: 'call' }): string {
  const { node, site } = step;
  if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.SuperKeyword) return 'calls `super`';
  const called = describeCall(ts.isTaggedTemplateExpression(node) ? node.tag : node);
  return `${verbOf(step)} ${called.startsWith('`') ? called : 'a function'}${site.certainty === 'likely' ? ', which may run it' : ''}`;
}

function describe(step: PathStep): [StepType, string] {
  switch (step.type) {
    case 'throw':
      return ['throw', ts.isThrowStatement(step.node) ? 'throws it' : 'rejects with it'];
    case 'call':
      return ['call', describeCallStep(step)];
    case 'handler':
      return ['handler', 'catches it'];
    case 'boundary':
      return ['boundary', `it leaves ${step.description}`];
    case 'end':
      return describeEnd(step);
    default:
      return step satisfies never;
  }
}

export function showStep(step: PathStep): ShownStep {
  const [type, text] = describe(step);
  const name = step.type === 'boundary' ? nameOfBoundary(step.node) : nameOfPlace(step.node);
  return { type, ...placeOf(step.node), function: name, text };
}

const ACTIONS: Record<HandlerAction, string> = {
  handled: 'singles it out',
  kept: 'takes it like any error',
  dropped: 'drops it',
  returned: 'returns a failure in its place',
  forwarded: 'hands it on',
  replaced: 'throws another error in its place',
  rethrown: 'throws it on',
};

/** "singles it out, or throws it on" */
export function describeActions(actions: readonly HandlerAction[]): string {
  const phrases = Object.entries(ACTIONS).filter(([action]) => actions.includes(action as HandlerAction));
  return phrases.map(([, phrase]) => phrase).join(', or ') || 'never finishes';
}
