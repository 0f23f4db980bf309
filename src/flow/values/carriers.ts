import type ts from 'typescript';
import { isLanguageFile } from '../../compiler/files/packages.js';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { builtInOwnerName, declarationOf } from '../../compiler/symbols.js';
import { isFunctionLiteral, isMemberAccess, nameOf, unwrap, type MemberAccess } from '../../compiler/syntax/nodes.js';
import { librariesDeclaring } from '../../results/recognise.js';

const isCarrierFile = cachedInProject(
  (project: Project, file: ts.SourceFile): boolean =>
    isLanguageFile(project, file) || librariesDeclaring(project, file).some(({ templates }) => templates),
);

/** Whether the language or a Result library declares a node. Their containers hold a value, and call none of its methods. */
export function isCarrierCode(project: Project, node: ts.Node): boolean {
  return isCarrierFile(project, node.getSourceFile());
}

const CARRIERS: readonly object[] = [Array.prototype, Map.prototype, Set.prototype, Promise.prototype];

/** Whether an access reads a member of a container, or may do so where the object has no type. */
export function readsCarrier(project: Project, access: MemberAccess): boolean {
  const name = nameOf(access);
  if (name === undefined) return false;
  const declaration = declarationOf(project, access);
  return declaration ? isCarrierCode(project, declaration) : CARRIERS.some((carrier) => Object.hasOwn(carrier, name));
}

/** The containers' methods that keep an argument. */
const STORING = new Set(['push', 'unshift', 'splice', 'fill', 'set', 'add', 'getOrInsert']);

/** The container that a call puts its arguments into. */
export function containerFilledBy(
  project: Project,
  call: ts.CallExpression | ts.NewExpression,
): ts.Expression | undefined {
  const callee = unwrap(call.expression);
  return isMemberAccess(callee) && STORING.has(nameOf(callee) ?? '') && readsCarrier(project, callee)
    ? callee.expression
    : undefined;
}

/** What one of the language's functions does with an object. */
export type Effect =
  /** Returns it, perhaps in a container or through a callback. */
  | 'carries'
  /** Returns the values of its properties. */
  | 'opens'
  /** Makes it a property of a new object. */
  | 'wraps'
  /** Copies its properties to the first argument. */
  | 'assigns'
  /** Calls it, or gives it a `this`. */
  | 'binds'
  | 'stringifies'
  /** May reach or replace any member. */
  | 'reflects';

const EFFECTS: Readonly<Record<string, Effect>> = {
  'ObjectConstructor.values': 'opens',
  'ObjectConstructor.entries': 'opens',
  'ObjectConstructor.fromEntries': 'wraps',
  'ObjectConstructor.groupBy': 'wraps',
  'ObjectConstructor.assign': 'assigns',
  'ObjectConstructor.freeze': 'carries',
  'ObjectConstructor.seal': 'carries',
  'ObjectConstructor.create': 'carries',
  'ObjectConstructor.getPrototypeOf': 'carries',
  'ObjectConstructor.setPrototypeOf': 'assigns',
  ObjectConstructor: 'reflects',
  Reflect: 'reflects',
  Proxy: 'reflects',
  ProxyConstructor: 'reflects',
  Function: 'binds',
  CallableFunction: 'binds',
  NewableFunction: 'binds',
  String: 'stringifies',
  eval: 'reflects',
};

/** What a call does with its arguments, if it is the language's or a Result library's. */
export function effectOfCall(project: Project, call: ts.CallExpression | ts.NewExpression): Effect | undefined {
  const callee = unwrap(call.expression);
  const declaration = nameOf(callee) === undefined ? undefined : declarationOf(project, callee);
  if (!declaration) return isMemberAccess(callee) && readsCarrier(project, callee) ? 'carries' : undefined;
  if (!isCarrierCode(project, declaration)) return undefined;
  const ownerName = builtInOwnerName(declaration);
  // With descriptors, `Object.create` puts other members in the place of the inherited ones.
  if (ownerName === 'ObjectConstructor' && nameOf(callee) === 'create' && call.arguments?.[1]) return 'reflects';
  const key = [`${ownerName}.${nameOf(callee)}`, ownerName].find((name) => Object.hasOwn(EFFECTS, name));
  return key === undefined ? 'carries' : EFFECTS[key];
}

/** Whether a container's method returns its callback's results, and none of the original elements. */
export function answersWithCallback(call: ts.CallExpression | ts.NewExpression): boolean {
  const [callback] = call.arguments ?? [];
  return (
    ['then', 'map', 'flatMap'].includes(nameOf(call.expression) ?? '') &&
    callback !== undefined &&
    isFunctionLiteral(callback)
  );
}
