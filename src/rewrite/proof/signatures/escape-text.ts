import ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import type { Escape } from '../../../flow/values/destinations.js';
import { whereIs } from '../../refusal.js';

const MAX_QUOTE = 40;

function subjectOf(node: ts.Node): string {
  const quoted = ts.isExpression(node) || ts.isDecorator(node) ? node : ((node as ts.NamedDeclaration).name ?? node);
  const text = quoted.getText().replace(/\([^]+\)$/, '()');
  if (text.length <= MAX_QUOTE && !text.includes('\n')) return `\`${text}\``;
  return ts.isObjectLiteralExpression(node)
    ? 'an object that holds it'
    : ts.isFunctionLike(node)
      ? 'a function'
      : 'what holds it';
}

/** "`orders` is handed to `new Proxy` at src/audit.ts:12" */
export function describeEscape(project: Project, { node, how }: Escape): string {
  return `${subjectOf(node)} ${how} at ${whereIs(project, node)}`;
}
