// A catch's tests are evaluated statically while the rewrite is planned. These checks find the cases in which an
// error's class at run time can differ from its declared type.
import ts from 'typescript';
import { isOwnCode } from '../../../compiler/files/packages.js';
import { cached, cachedInProject, type Project } from '../../../compiler/project.js';
import { nodesNamed, nodesNamedInProject, referencesTo, variableHolding } from '../../../compiler/references.js';
import { constructorOf, symbolOf } from '../../../compiler/symbols.js';
import { callOn, callTaking } from '../../../compiler/syntax/calls.js';
import { classOfMember } from '../../../compiler/syntax/classes.js';
import { unwrap } from '../../../compiler/syntax/nodes.js';
import { findOwn } from '../../../compiler/syntax/traversal.js';
import { classesOf, lineageOf, typeOf } from '../../../compiler/types.js';
import type { Evidence } from '../../../flow/catching/conditions/test-outcomes.js';
import { throwSiteAt } from '../../../flow/throwing/throw-sites.js';
import { functionsAt, objectsAt } from '../../../flow/values/value-flow.js';
import { sideConstructedBy } from '../../../results/operations.js';
import { errorsOf, type ErrorValue } from '../../../taxonomy/errors.js';
import { isFixedMember, mayGetOtherPrototype } from './error-writes.js';

/** Whether a class may define `Symbol.hasInstance`, so that `instanceof` can accept other objects. */
export const hasOwnInstanceTest = cachedInProject((project: Project, symbol: ts.Symbol): boolean => {
  const memberAt = (name: ts.Node): ts.Node | undefined => ts.findAncestor(name, ts.isComputedPropertyName)?.parent;
  const classes = classesOf(project, symbol);
  // A use outside a class, as in `Object.defineProperty`, may apply to any class.
  const isSetElsewhere = (name: ts.Node): boolean => !classOfMember(memberAt(name) ?? name);
  return (
    classes.some((declaration) => nodesNamed(declaration, 'hasInstance').length > 0) ||
    nodesNamedInProject(project, 'hasInstance').some(isSetElsewhere)
  );
});

/** Whether `new` gives an instance of exactly this class: no constructor replaces the prototype or the object. */
const makesOwnInstances = cachedInProject((project: Project, symbol: ts.Symbol): boolean => {
  for (const declaration of classesOf(project, symbol)) {
    const body = constructorOf(declaration)?.body;
    if (!body) continue;
    if (findOwn(body, ts.isReturnStatement).some(({ expression }) => expression)) return false;
    const swap = nodesNamed(body, 'setPrototypeOf').map(({ parent }) => callOn(parent)?.arguments[1]);
    const prototype = swap.at(-1);
    // The constructor of the nearest class runs last.
    if (swap.length > 0)
      return (
        prototype !== undefined &&
        ts.isPropertyAccessExpression(prototype) &&
        (ts.isMetaProperty(prototype.expression) || symbolOf(project, prototype.expression) === symbol)
      );
  }
  return true;
});

/** The classes that a `new` may construct. A variable can hold any class of the same shape. */
function classesConstructedBy(project: Project, { expression }: ts.NewExpression): (ts.Symbol | undefined)[] {
  const named = symbolOf(project, unwrap(expression));
  if (named && named.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) return [named];
  const { made, unknown } = functionsAt(project, expression);
  if (unknown.length > 0 || made.size === 0) return [undefined];
  return [...made].map((origin) => (ts.isClassLike(origin) ? typeOf(project, origin).getSymbol() : undefined));
}

/** The classes that a thrown value may be an instance of. Undefined if one of its origins is unknown. */
function classesMadeAt(project: Project, thrown: ts.Expression): (ts.Symbol | undefined)[] | undefined {
  const errors = errorsOf(project, thrown);
  if (errors.every(({ isExact }) => isExact)) return errors.map(({ symbol }) => symbol);
  const { made, unknown } = objectsAt(project, thrown);
  if (unknown.length > 0 || made.size === 0) return undefined;
  return [...made].flatMap((origin) =>
    ts.isNewExpression(origin) ? classesConstructedBy(project, origin) : undefined,
  );
}

/** Whether a thrown value is an instance of a class that its type names, and not of another of the same shape. */
export function isOfDeclaredClass(project: Project, thrown: ts.Expression, declared: readonly ts.Symbol[]): boolean {
  const made = classesMadeAt(project, thrown);
  // When the origin is unknown, only a library's types are trusted.
  if (!made) return !declared.some(({ declarations }) => declarations?.some((each) => isOwnCode(project, each)));
  return made.every(
    (symbol) =>
      symbol !== undefined &&
      makesOwnInstances(project, symbol) &&
      !mayGetOtherPrototype(project, symbol) &&
      lineageOf(project, symbol).some((base) => declared.includes(base)),
  );
}

/** Whether an error is passed to a call before it is thrown. A library could set any of its members there. */
export function isPassedToCall(project: Project, { origin }: ErrorValue): boolean {
  const variable = variableHolding(project, origin);
  const isGiven = (use: ts.Node): boolean => {
    const call = callTaking(use)?.call;
    return call !== undefined && !sideConstructedBy(project, call) && !throwSiteAt(project, call);
  };
  return variable !== undefined && referencesTo(project, variable).some(isGiven);
}

/** What a rewrite may rely on when it decides a catch's test. */
export const provenEvidence = cached((project: Project): Evidence => ({
  isPlainClass: (symbol) => !hasOwnInstanceTest(project, symbol),
  isFixedMember: (symbol, key) => isFixedMember(project, symbol, key),
}));
