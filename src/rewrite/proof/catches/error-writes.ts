import { intersectionConstituents } from 'ts-api-utils';
import ts from 'typescript';
import { ownFiles } from '../../../compiler/files/own-files.js';
import { isPlatformCode } from '../../../compiler/files/packages.js';
import { declarationsAt, propertyUsesNamed, propertyWritesNamed } from '../../../compiler/members.js';
import { cached, cachedInProject, type Project } from '../../../compiler/project.js';
import { isWritten, nodesNamedInProject } from '../../../compiler/references.js';
import { constantValue, constructorOf } from '../../../compiler/symbols.js';
import { callOn } from '../../../compiler/syntax/calls.js';
import { classOfMember, decoratorsOn } from '../../../compiler/syntax/classes.js';
import { thisContainerOf } from '../../../compiler/syntax/functions.js';
import {
  isAssignment,
  isMemberAccess,
  nameOf,
  outermost,
  unwrap,
  type MemberAccess,
} from '../../../compiler/syntax/nodes.js';
import { findAll, findOwn } from '../../../compiler/syntax/traversal.js';
import { classesOf, isAnyOrUnknown, lineageOf, presentMembersOf, typeOf } from '../../../compiler/types.js';
import { objectsAt } from '../../../flow/values/value-flow.js';

const REFLECTIVE_WRITERS = ['assign', 'defineProperty', 'defineProperties', 'set', 'deleteProperty'];

function isChanged(access: ts.Node): boolean {
  return isWritten(access) || ts.isDeleteExpression(outermost(access).parent);
}

/** The first argument of each call of `Object.name` or `Reflect.name`, for some names. */
function targetsOfReflection(project: Project, names: readonly string[]): ts.Expression[] {
  return names
    .flatMap((name) => nodesNamedInProject(project, name))
    .map(({ parent }) => parent)
    .filter((access) => ts.isPropertyAccessExpression(access) && /^(Object|Reflect)$/.test(access.expression.getText()))
    .flatMap((access) => callOn(access)?.arguments[0] ?? []);
}

const computedTargetsIn = cached((file: ts.SourceFile): ts.Expression[] =>
  findAll(file, ts.isElementAccessExpression)
    .filter((access) => nameOf(access) === undefined && isChanged(access))
    .map(({ expression }) => expression),
);

/** The objects that are written through a computed key, or by a call such as `Object.assign`. */
const reflectiveTargetsOf = cached((project: Project): ts.Expression[] => [
  ...ownFiles(project).flatMap(computedTargetsIn),
  ...targetsOfReflection(project, REFLECTIVE_WRITERS),
]);

function partsOfType(project: Project, object: ts.Expression): ts.Type[] {
  return presentMembersOf(project, typeOf(project, unwrap(object))).flatMap(intersectionConstituents);
}

/** Whether an expression's type is a class, one of its ancestors, `any` or `unknown`. */
function isTypedAsInstance(project: Project, object: ts.Expression, symbol: ts.Symbol): boolean {
  const lineage = lineageOf(project, symbol);
  return partsOfType(project, object).some(
    (part) => isAnyOrUnknown(part) || lineage.some((base) => base === part.getSymbol()),
  );
}

/** Whether an expression of another type (an interface, `object`, a record) may hold an instance of a class. */
function mayHideInstance(project: Project, object: ts.Expression, symbol: ts.Symbol): boolean {
  const { checker } = project;
  const instance = checker.getDeclaredTypeOfSymbol(symbol);
  const fits = (type: ts.Type): boolean =>
    type.getStringIndexType() !== undefined || checker.isTypeAssignableTo(instance, type);
  if (ts.isObjectLiteralExpression(constantValue(project, object)) || !partsOfType(project, object).some(fits))
    return false;
  const { made, unknown } = objectsAt(project, object);
  const mayBeOurs = (origin: ts.Node): boolean => {
    const madeSymbol = typeOf(project, origin).getSymbol();
    return madeSymbol !== undefined && lineageOf(project, symbol).includes(madeSymbol);
  };
  return unknown.length > 0 || [...made].some(mayBeOurs);
}

/** Tracing a value's origins is costly, so the types of all the objects are checked first. */
function someMayBeInstance(project: Project, objects: readonly ts.Expression[], symbol: ts.Symbol): boolean {
  return (
    objects.some((object) => isTypedAsInstance(project, object, symbol)) ||
    objects.some((object) => mayHideInstance(project, object, symbol))
  );
}

const mayBeWrittenByReflection = cachedInProject((project: Project, symbol: ts.Symbol): boolean =>
  someMayBeInstance(project, reflectiveTargetsOf(project), symbol),
);

/** Whether code outside the constructors may give an instance of a class another prototype. */
export const mayGetOtherPrototype = cachedInProject((project: Project, symbol: ts.Symbol): boolean => {
  const isBeingConstructed = (object: ts.Expression): boolean =>
    object.kind === ts.SyntaxKind.ThisKeyword && thisContainerOf(object)?.kind === ts.SyntaxKind.Constructor;
  const objects = [
    ...targetsOfReflection(project, ['setPrototypeOf']),
    ...propertyWritesNamed(project, '__proto__').map(({ expression }) => expression),
  ];
  return someMayBeInstance(
    project,
    objects.filter((object) => !isBeingConstructed(unwrap(object))),
    symbol,
  );
});

/** Whether a decorator, a setter or a constructor's `return` may change the value that a member is assigned. */
function hasIrregularSetUp(declaration: ts.ClassLikeDeclaration, key: string): boolean {
  const body = constructorOf(declaration)?.body;
  const members = declaration.members.filter(({ name }) => nameOf(name) === key);
  return (
    [declaration, ...members].some((node) => decoratorsOn(node).length > 0) ||
    members.some(ts.isSetAccessor) ||
    (body !== undefined && findOwn(body, ts.isReturnStatement).length > 0)
  );
}

/** Whether a member of a class's instances keeps the value that their constructors give it. */
export function isFixedMember(project: Project, symbol: ts.Symbol, key: string): boolean {
  const classes = classesOf(project, symbol);
  const bodies = new Set<ts.Node | undefined>(classes.map((each) => constructorOf(each)?.body));
  const instance = project.checker.getDeclaredTypeOfSymbol(symbol);
  const isInitialisation = ({ expression, parent }: MemberAccess): boolean =>
    expression.kind === ts.SyntaxKind.ThisKeyword &&
    isAssignment(parent) &&
    ts.isExpressionStatement(parent.parent) &&
    bodies.has(parent.parent.parent);
  const isOnOtherObject = (write: MemberAccess): boolean => {
    const object = unwrap(write.expression);
    const declarations = declarationsAt(project, write);
    if (declarations.length === 0 || isTypedAsInstance(project, object, symbol)) return false;
    const isOwnField = object.kind === ts.SyntaxKind.ThisKeyword && declarations.every(classOfMember);
    const isBuiltIn = declarations.every((each) => isPlatformCode(project, each));
    return isOwnField || isBuiltIn || !project.checker.isTypeAssignableTo(instance, typeOf(project, object));
  };
  const writes = propertyUsesNamed(project, key).filter(isMemberAccess).filter(isChanged);
  return (
    !classes.some((declaration) => hasIrregularSetUp(declaration, key)) &&
    writes.every((write) => isInitialisation(write) || isOnOtherObject(write)) &&
    !mayBeWrittenByReflection(project, symbol)
  );
}
