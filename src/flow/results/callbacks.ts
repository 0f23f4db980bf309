import ts from 'typescript';
import { isPlatformCode } from '../../compiler/files/packages.js';
import type { Project } from '../../compiler/project.js';
import { declaredSignaturesOf } from '../../compiler/rough-types.js';
import { declarationOf } from '../../compiler/symbols.js';
import { callTaking } from '../../compiler/syntax/calls.js';
import { nameOf } from '../../compiler/syntax/nodes.js';
import { presentMembersOf } from '../../compiler/types.js';
import { guesses } from '../../taxonomy/guesses/index.js';

/** Whether declarations alone show that a callback's return value is used. */
export function plainlyUsesAnswerOf(project: Project, callback: ts.Expression): boolean {
  const name = nameOf(callTaking(callback)?.call.expression);
  if (guesses.takesPredicate.matches(name) || guesses.dropsAnswer.matches(name)) return false;
  const mayBeVoid = (signature: ts.Signature): boolean =>
    (signature.getReturnType().flags & (ts.TypeFlags.Void | ts.TypeFlags.Instantiable)) !== 0;
  return declaredSignaturesOf(project, callback)?.some(mayBeVoid) === false;
}

/** Whether a callback's return value is discarded, or only tested for truthiness. */
export function dropsAnswerOf(project: Project, callback: ts.Expression): 'tested' | 'callback' | undefined {
  const taker = callTaking(callback)?.call;
  const name = nameOf(taker?.expression) ?? '';
  // The DOM's timers and listeners take any function, so their types do not show that they ignore its return value.
  const known = guesses.takesPredicate.matches(name)
    ? 'tested'
    : guesses.dropsAnswer.matches(name)
      ? 'callback'
      : undefined;
  const declaration = taker && known && declarationOf(project, taker.expression);
  if (declaration && isPlatformCode(project, declaration)) return known;
  const expected = project.checker.getContextualType(callback);
  const signatures = (expected ? presentMembersOf(project, expected) : []).flatMap((type) => type.getCallSignatures());
  const isVoid =
    signatures.length > 0 && signatures.every((signature) => signature.getReturnType().flags & ts.TypeFlags.Void);
  return isVoid ? 'callback' : undefined;
}

/** The callback passed by name, as in `all.forEach(save)`, to a callee that ignores or only tests its result. */
export function namedCallbackOf(call: ts.CallExpression): ts.Expression | undefined {
  const name = nameOf(call.expression) ?? '';
  if (!guesses.dropsAnswer.matches(name) && !guesses.takesPredicate.matches(name)) return undefined;
  const callback = call.arguments[guesses.takesEventFirst.matches(name) ? 1 : 0];
  return nameOf(callback) === undefined || nameOf(callback) === 'Boolean' ? undefined : callback;
}
