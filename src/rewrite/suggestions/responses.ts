import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { referencesTo } from '../../compiler/references.js';
import { nameOf } from '../../compiler/syntax/nodes.js';
import { typeOf } from '../../compiler/types.js';
import { decline } from '../refusal.js';
import { codeOf, ifStatement } from '../text/code.js';
import type { Edit } from '../text/edits.js';
import { draft } from './draft.js';
import { causeArgumentAt, checkMayLeave } from './jumps.js';

/** Adds a statement after a response's declaration that throws unless the response is `ok`. */
export function checkResponse(project: Project, { name, parent }: ts.VariableDeclaration): Edit | undefined {
  const statement = parent.parent;
  if (!ts.isVariableStatement(statement) || statement.declarationList.declarations.length > 1) return undefined;
  if (!ts.isIdentifier(name) || !typeOf(project, name).getProperty('ok')) return undefined;
  return draft(project, statement, (own) => {
    const { style } = own;
    const response = name.getText();
    checkMayLeave(statement);
    const uses = referencesTo(project, name);
    if (uses.some((use) => nameOf(use.parent) === 'ok')) decline('its own test of `ok` would be dead code');
    const message = `\`Request failed with status \${String(${response}.status)}\``;
    const thrown = `throw new Error(${message}${causeArgumentAt(statement)})${style.semicolon}`;
    own.replaceStatement(statement, [codeOf(statement), ifStatement(style, `!${response}.ok`, thrown)]);
  });
}
