import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { asConstant, staticValue } from '../../compiler/static-values.js';
import { constantValue } from '../../compiler/symbols.js';
import { receiverOf } from '../../compiler/syntax/calls.js';
import { nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { hasOperator } from '../../compiler/syntax/operators.js';
import type { ErrorTest } from '../catching/conditions/formulas.js';

/** The fixed pieces of a text. Between each two stands a value that is not known. */
export type TextPattern = readonly string[];

export const ANY_TEXT: TextPattern = ['', ''];

function joined(left: TextPattern, right: TextPattern): TextPattern {
  return [...left.slice(0, -1), `${left.at(-1) ?? ''}${right[0] ?? ''}`, ...right.slice(1)];
}

export function patternOf(project: Project, text: ts.Expression): TextPattern {
  const node = constantValue(project, text);
  if (ts.isTemplateExpression(node)) return [node.head.text, ...node.templateSpans.map(({ literal }) => literal.text)];
  if (ts.isBinaryExpression(node) && hasOperator(node, ts.SyntaxKind.PlusToken))
    return joined(patternOf(project, node.left), patternOf(project, node.right));
  const value = asConstant(staticValue(project, node))?.value;
  return typeof value === 'string' ? [value] : ANY_TEXT;
}

/** A test of an error's message against a fixed text. */
export interface MessageTest {
  method: 'equals' | 'includes' | 'startsWith';
  text: string;
}

export function messageTestOf(project: Project, test: ErrorTest): MessageTest | undefined {
  const call = test.kind === 'predicate' && test.call?.arguments.length === 1 ? test.call : undefined;
  const searched = call && receiverOf(call);
  const readsMessage =
    searched &&
    ts.isPropertyAccessExpression(searched) &&
    searched.name.text === 'message' &&
    ts.isIdentifier(unwrap(searched.expression));
  const method =
    test.kind === 'equals' && test.key === 'message' ? 'equals' : readsMessage ? nameOf(call.expression) : undefined;
  if (method !== 'equals' && method !== 'includes' && method !== 'startsWith') return undefined;
  const operand = test.kind === 'equals' ? test.value : call?.arguments[0];
  const [text, ...rest] = operand ? patternOf(project, operand) : [];
  return text !== undefined && rest.length === 0 ? { method, text } : undefined;
}

/** The outcome of a test for every message of a pattern. Undefined where it depends on the unknown values. */
export function outcomeForMessage(pattern: TextPattern, { method, text }: MessageTest): boolean | undefined {
  const [head = ''] = pattern;
  if (pattern.length === 1) return method === 'equals' ? head === text : head[method](text);
  if (method === 'includes') return pattern.some((piece) => piece.includes(text)) ? true : undefined;
  if (method === 'startsWith') return head.startsWith(text) ? true : text.startsWith(head) ? undefined : false;
  const mayEqual =
    text.startsWith(head) && text.endsWith(pattern.at(-1) ?? '') && pattern.every((piece) => text.includes(piece));
  return mayEqual ? undefined : false;
}
