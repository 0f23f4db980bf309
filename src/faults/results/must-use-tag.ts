import ts from 'typescript';
import { ownFiles } from '../../compiler/files/own-files.js';
import { cached, type Project } from '../../compiler/project.js';
import { symbolOf } from '../../compiler/symbols.js';
import { tagsOn } from '../../compiler/syntax/comments.js';
import { nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { useOf } from '../../flow/results/uses.js';
import type { CheckContext } from './checks.js';

const MUST_USE_TAG = 'mustUse';

const mentionsMustUse = cached((file: ts.SourceFile) => file.text.includes(`@${MUST_USE_TAG}`));
const projectUsesTag = cached((project: Project) => ownFiles(project).some(mentionsMustUse));

/** Whether a call discards the return value of a function that is tagged `@mustUse`. */
export function dropsRequiredAnswer({ project, allowVoid }: CheckContext, call: ts.CallExpression): boolean {
  const { kind } = useOf(call);
  if (kind !== 'dropped' && (kind !== 'voided' || allowVoid)) return false;
  // A plain name is cheap to resolve. A method needs its receiver's type, so skip it unless the project uses the tag.
  if (!ts.isIdentifier(call.expression) && !projectUsesTag(project)) return false;
  const declarations =
    nameOf(call.expression) === undefined ? [] : symbolOf(project, unwrap(call.expression))?.declarations;
  return (declarations ?? []).some(
    (node) => mentionsMustUse(node.getSourceFile()) && tagsOn(node, MUST_USE_TAG).length > 0,
  );
}
