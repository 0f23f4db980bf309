import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { nameOf, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { decline } from '../refusal.js';
import { codeOf } from '../text/code.js';
import type { Edit } from '../text/edits.js';
import { quoted } from '../text/style.js';
import { draft } from './draft.js';

/** Adds a `.catch` that logs to a promise that is not awaited. */
export function logRejection(project: Project, { expression }: ts.VoidExpression): Edit | undefined {
  return draft(project, expression, (own) => {
    own.insert(expression.end, '.catch(console.error)');
  });
}

/** Gives an emitter a listener that logs its errors. */
export function listenForErrors(project: Project, declaration: ts.NamedDeclaration): Edit | undefined {
  return draft(project, declaration, (own) => {
    const listener = `${nameOf(declaration.name)}.on(${quoted(own.style, 'error')}, console.error)${own.style.semicolon}`;
    const anchor = ts.isParameter(declaration) ? (declaration.parent as FunctionNode).body : declaration.parent.parent;
    if (ts.isParameter(declaration) && ts.isBlock(anchor)) own.prepend(anchor, listener);
    else if (ts.isVariableStatement(anchor)) own.replaceStatement(anchor, [codeOf(anchor), listener]);
    else decline('there is no statement to put it after');
  });
}
