// What a catch's test gives for an error is decided while the rewrite is planned. These are the ways in which the class
// or a member of the error at run time can differ from what its declaration says.
import ts from 'typescript';
import { classOfMember, declarationsAt, propertyWritesNamed } from '../../compiler/members.js';
import { ownFiles } from '../../compiler/own-files.js';
import { isOwnCode, isPlatformCode } from '../../compiler/packages.js';
import { cached, cachedInProject, type Project } from '../../compiler/project.js';
import { isWritten, nodesNamed, nodesNamedInProject } from '../../compiler/references.js';
import { constructorOf, symbolOf } from '../../compiler/symbols.js';
import { callOn, isAssignment, nameOf, unwrap, type MemberAccess } from '../../compiler/syntax/nodes.js';
import { findAll, findOwn } from '../../compiler/syntax/traversal.js';
import { isAnyOrUnknown, lineageOf, presentMembersOf, typeOf } from '../../compiler/types.js';
import type { Evidence } from '../../flow/catching/test-outcomes.js';
import { objectsAt } from '../../flow/values/origins.js';
import { errorsOf } from '../../taxonomy/errors.js';

function classesOf(project: Project, symbol: ts.Symbol): ts.ClassLikeDeclaration[] {
  return lineageOf(project, symbol).flatMap(({ declarations = [] }) => declarations.filter(ts.isClassLike));
}

/** Whether `instanceof` a class runs code of its own, so that it takes other objects than its instances. */
export const hasOwnInstanceTest = cachedInProject((project: Project, symbol: ts.Symbol): boolean => {
  const memberAt = (name: ts.Node): ts.Node | undefined => ts.findAncestor(name, ts.isComputedPropertyName)?.parent;
  const classes = classesOf(project, symbol);
  // A use outside a class, as in `Object.defineProperty`, may be for any of them.
  const isSetElsewhere = (name: ts.Node): boolean => !classOfMember(memberAt(name) ?? name);
  return (
    classes.some((declaration) => nodesNamed(declaration, 'hasInstance').length > 0) ||
    nodesNamedInProject(project, 'hasInstance').some(isSetElsewhere)
  );
});

/** Whether `new` of a class gives an instance of that very class: no constructor swaps its prototype, or the object. */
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

/** The classes that a thrown value is made of. Undefined where one of its sources is not seen. */
function classesMadeAt(project: Project, thrown: ts.Expression): (ts.Symbol | undefined)[] | undefined {
  const errors = errorsOf(project, thrown);
  if (errors.every(({ isExact }) => isExact)) return errors.map(({ symbol }) => symbol);
  const { made, unknown } = objectsAt(project, thrown);
  if (unknown.length > 0 || made.size === 0) return undefined;
  return [...made].map((origin) => (ts.isNewExpression(origin) ? typeOf(project, origin).getSymbol() : undefined));
}

/** Whether a thrown value is an instance of a class that its type names, and not of another of the same shape. */
export function isOfDeclaredClass(project: Project, thrown: ts.Expression, declared: readonly ts.Symbol[]): boolean {
  const made = classesMadeAt(project, thrown);
  // A library's error comes from the library, whose types are taken at their word.
  if (!made) return !declared.some(({ declarations }) => declarations?.some((each) => isOwnCode(project, each)));
  return made.every(
    (symbol) =>
      symbol !== undefined &&
      makesOwnInstances(project, symbol) &&
      lineageOf(project, symbol).some((base) => declared.includes(base)),
  );
}

const REFLECTIVE_WRITERS = ['assign', 'defineProperty', 'defineProperties', 'set'];

const computedTargetsIn = cached((file: ts.SourceFile): ts.Expression[] =>
  findAll(file, ts.isElementAccessExpression)
    .filter((access) => nameOf(access) === undefined && isWritten(access))
    .map(({ expression }) => expression),
);

/** The objects that get members which no assignment names: by a computed key, or by `Object.assign` and its kin. */
const reflectiveTargetsOf = cached((project: Project): ts.Expression[] => [
  ...ownFiles(project).flatMap(computedTargetsIn),
  ...REFLECTIVE_WRITERS.flatMap((name) => nodesNamedInProject(project, name))
    .map(({ parent }) => parent)
    .filter((access) => ts.isPropertyAccessExpression(access) && /^(Object|Reflect)$/.test(access.expression.getText()))
    .flatMap((access) => callOn(access)?.arguments[0] ?? []),
]);

function mayBeInstance(project: Project, object: ts.Expression, symbol: ts.Symbol): boolean {
  const lineage = lineageOf(project, symbol);
  return presentMembersOf(project, typeOf(project, unwrap(object))).some((type) =>
    (type.isIntersection() ? type.types : [type]).some(
      (part) => isAnyOrUnknown(part) || lineage.some((base) => base === part.getSymbol()),
    ),
  );
}

/** Whether a member of a class's instances keeps the value that their constructors give it. */
function isFixedMember(project: Project, symbol: ts.Symbol, key: string): boolean {
  const bodies = new Set<ts.Node | undefined>(classesOf(project, symbol).map((each) => constructorOf(each)?.body));
  const instance = project.checker.getDeclaredTypeOfSymbol(symbol);
  const isInitialisation = ({ expression, parent }: MemberAccess): boolean =>
    expression.kind === ts.SyntaxKind.ThisKeyword &&
    isAssignment(parent) &&
    ts.isExpressionStatement(parent.parent) &&
    bodies.has(parent.parent.parent);
  const isOnOtherClass = (write: MemberAccess): boolean => {
    const owner = typeOf(project, unwrap(write.expression));
    const ownerSymbol = owner.getSymbol();
    const declarations = declarationsAt(project, write);
    if (declarations.length === 0 || mayBeInstance(project, write.expression, symbol)) return false;
    const isClass = !!ownerSymbol && (ownerSymbol.flags & ts.SymbolFlags.Class) !== 0;
    const isPlatforms = declarations.every((each) => isPlatformCode(project, each));
    return isClass || isPlatforms || !project.checker.isTypeAssignableTo(instance, owner);
  };
  return (
    propertyWritesNamed(project, key).every((write) => isInitialisation(write) || isOnOtherClass(write)) &&
    !reflectiveTargetsOf(project).some((target) => mayBeInstance(project, target, symbol))
  );
}

/** What a rewrite may rely on when it decides a catch's test. */
export const provenEvidence = cached((project: Project): Evidence => ({
  isPlainClass: (symbol) => !hasOwnInstanceTest(project, symbol),
  isFixedMember: (symbol, key) => isFixedMember(project, symbol, key),
}));
