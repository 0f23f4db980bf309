import ts from 'typescript';
import { isOwnCode, isPlatformCode } from '../../../compiler/files/packages.js';
import { cachedInProject, type Project } from '../../../compiler/project.js';
import { isVariableReference } from '../../../compiler/references.js';
import { declarationOf } from '../../../compiler/symbols.js';
import { callTaking } from '../../../compiler/syntax/calls.js';
import type { FunctionNode } from '../../../compiler/syntax/nodes.js';
import { contains, enclosingFunctions, someNode } from '../../../compiler/syntax/traversal.js';
import type { Escape } from '../../../flow/values/destinations.js';
import { usesOfFunction } from '../../../flow/values/value-flow.js';
import { apiOf } from '../../../taxonomy/frameworks/lookup.js';
import { refuse } from '../../refusal.js';
import { describeEscape } from './escape-text.js';

/** Whether a function names no value outside itself but the platform's, so that its text would run anywhere. */
function standsAlone(project: Project, fn: FunctionNode): boolean {
  return !someNode(fn.body, (node) => {
    if (!isVariableReference(node) || ts.isPartOfTypeNode(node)) return false;
    const declaration = declarationOf(project, node);
    if (!declaration || contains(fn, declaration)) return false;
    const file = declaration.getSourceFile();
    return isOwnCode(project, file) ? !file.isDeclarationFile : !isPlatformCode(project, file);
  });
}

const escapeToText = cachedInProject((project: Project, fn: FunctionNode): Escape | undefined => {
  // A method's source text is not an expression, so only a self-contained method is likely to be sent as text.
  if (ts.isMethodDeclaration(fn) && !standsAlone(project, fn)) return undefined;
  const { escapes } = usesOfFunction(project, fn);
  // The frameworks in the tables call what they are given.
  const isUnknown = ({ node }: Escape): boolean => {
    const taker = callTaking(node)?.call;
    return !taker || !apiOf(project, taker.expression);
  };
  const unknown = escapes.find(isUnknown);
  return escapes.find(({ kind }) => kind === 'text') ?? (unknown && standsAlone(project, fn) ? unknown : undefined);
});

/** Refuses to edit inside a function that may be sent elsewhere as text, where the file's imports do not exist. */
export function checkRunsInPlace(project: Project, node: ts.Node): void {
  for (const fn of enclosingFunctions(node)) {
    const escape = escapeToText(project, fn);
    if (escape) refuse({ id: 'run-from-text', place: describeEscape(project, escape) });
  }
}
