import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { commentsOn, tagsOn } from '../../compiler/syntax/comments.js';
import type { ErrorKind } from '../../policy/policy.js';
import { KIND_TAG, kindWordOf } from '../../taxonomy/classes.js';
import type { ErrorValue } from '../../taxonomy/errors.js';
import { decline } from '../refusal.js';
import { slice, withDocTag } from '../text/code.js';
import type { Edit } from '../text/edits.js';
import { startsLine } from '../text/style.js';
import { draftComment } from './draft.js';

/** Gives an error's class an `@errorKind` tag. Only a class in the file that is being linted can be edited. */
export function tagClass(project: Project, error: ErrorValue, kind: ErrorKind, at: ts.Node): Edit | undefined {
  const file = at.getSourceFile();
  const declaration = error.symbol?.declarations?.find(ts.isClassDeclaration);
  const { origin, code } = error.classification ?? {};
  // A tag on the class would apply to all of its statuses and codes, and not only to this throw.
  const isOfThrow = origin === 'status' || code !== undefined;
  if (declaration?.getSourceFile() !== file || origin === 'policy' || isOfThrow) return undefined;
  const [existing] = tagsOn(declaration, KIND_TAG);
  if (existing)
    return { start: existing.textPosition, end: existing.textPosition + kindWordOf(existing.text).length, text: kind };
  return draftComment(project, declaration, ({ writer }) => {
    const doc = commentsOn(declaration).findLast(({ pos }) => file.text.startsWith('/**', pos));
    const tag = `@${KIND_TAG} ${kind}`;
    const start = declaration.getStart();
    const code = doc && withDocTag(slice(file, doc.pos, doc.end), tag);
    writer.replacements.push(
      doc && code ? { start: doc.pos, end: doc.end, code } : { start, end: start, code: `/** ${tag} */\n` },
    );
  });
}

/** Puts `// @errorBoundary` or `// @errorAdapter` above the statement that holds a node. */
export function tagStatement(project: Project, node: ts.Node, tag: string): Edit | undefined {
  return draftComment(project, node, (own) => {
    const statement =
      ts.findAncestor(node, (inner) => ts.isStatement(inner) && !ts.isBlock(inner)) ?? decline('it is in no statement');
    const start = statement.getStart();
    own.insert(
      start,
      `${startsLine(node.getSourceFile(), start) ? '' : `\n${own.style.indent}`}// @${tag}\n${startsLine(node.getSourceFile(), start) ? '' : own.style.indent}`,
    );
  });
}
