import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { codeOf, ifStatement } from '../text/code.js';
import type { Edit } from '../text/edits.js';
import { draft } from './draft.js';

/** Throws, right after a response has come, unless it is `ok`. */
export function checkResponse(project: Project, { name, parent }: ts.VariableDeclaration): Edit | undefined {
  const statement = parent.parent;
  if (!ts.isVariableStatement(statement) || statement.declarationList.declarations.length > 1) return undefined;
  return draft(project, statement, (own) => {
    const { style } = own;
    const response = name.getText();
    const thrown = `throw new Error(\`Request failed with status \${${response}.status}\`)${style.semicolon}`;
    own.replaceStatement(statement, [codeOf(statement), ifStatement(style, `!${response}.ok`, thrown)]);
  });
}
