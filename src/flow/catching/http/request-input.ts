import ts from 'typescript';
import { isPlatformCode } from '../../../compiler/files/packages.js';
import type { Project } from '../../../compiler/project.js';
import { isVariableReference, variableNamed } from '../../../compiler/references.js';
import { callsOwnCode, constantValue, declarationOf, isGlobal } from '../../../compiler/symbols.js';
import { decoratorName, decoratorsOn } from '../../../compiler/syntax/classes.js';
import { realParameters } from '../../../compiler/syntax/functions.js';
import { lowerFirst } from '../../../compiler/syntax/letter-case.js';
import { dottedName, isFunctionNode, isMemberAccess, nameOf, unwrapAwaited } from '../../../compiler/syntax/nodes.js';
import { alternativesOf } from '../../../compiler/syntax/operators.js';
import { enclosingFunction, findAll } from '../../../compiler/syntax/traversal.js';
import { lineageOf, presentMembersOf, typeOf, withIntersectionParts } from '../../../compiler/types.js';
import { frameworkHandling } from '../../../taxonomy/entry-points.js';
import { knownThrowOf } from '../../../taxonomy/errors.js';
import { apiOf, apiOfSymbol } from '../../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../../taxonomy/guesses/index.js';
import { isRoute } from '../../../taxonomy/places.js';
import { directCallsOf } from '../../calls/callers.js';
import type { FailureSource } from '../../summaries/sources.js';

/** Past this many variables and calls, where a value came from is unknown. */
const MAX_STEPS = 12;

/** The expression that a value is read from, and the name under which it is read. */
function stepBack(project: Project, value: ts.Expression): { from: ts.Node | undefined; key?: string | undefined } {
  if (isMemberAccess(value)) return { from: value.expression, key: nameOf(value) };
  if (ts.isObjectLiteralExpression(value)) return { from: value.properties.find(ts.isSpreadAssignment)?.expression };
  if (ts.isCallExpression(value)) {
    // What the project's own code makes of a request is no longer the client's doing.
    if (callsOwnCode(project, value)) return { from: undefined };
    const converts =
      isGlobal(project, value.expression, 'JSON.parse') || isGlobal(project, value.expression, 'Object.fromEntries');
    if (converts || ts.isIdentifier(value.expression))
      return { from: value.arguments[0], key: nameOf(value.expression) };
    return { from: value.expression };
  }
  const declaration = variableNamed(project, value)?.parent;
  const key =
    declaration && ts.isBindingElement(declaration) ? nameOf(declaration.propertyName ?? declaration.name) : undefined;
  const owner = ts.findAncestor(declaration, (node) => ts.isVariableDeclaration(node) || ts.isParameter(node));
  return { from: owner && ts.isVariableDeclaration(owner) ? owner.initializer : owner, key };
}

/** Whether a value is what a client sent: the body, query or path of a request that a boundary is given. */
function comesFromRequest(project: Project, value: ts.Expression): boolean {
  let isSent = false;
  let node: ts.Node | undefined = value;
  for (let steps = 0; node && ts.isExpression(node) && steps < MAX_STEPS; steps++) {
    const [first = node] = alternativesOf(unwrapAwaited(node));
    const { from, key } = stepBack(project, unwrapAwaited(first));
    isSent ||= guesses.requestPart.matches(key);
    node = from;
  }
  if (!node || !ts.isParameter(node) || !isFunctionNode(node.parent)) return false;
  const picksPart = (decorator: ts.Expression): boolean =>
    guesses.requestPart.matches(lowerFirst(nameOf(decorator) ?? '')) && !!apiOf(project, decorator);
  if (!isSent) return decoratorsOn(node).map(decoratorName).some(picksPart);
  const isRequest = (type: ts.Type): boolean => {
    const symbol = type.getSymbol();
    const api =
      symbol &&
      lineageOf(project, symbol)
        .map((each) => apiOfSymbol(project, each))
        .find(Boolean);
    return !!api?.framework.handlers && symbol?.name !== 'Response';
  };
  return (
    presentMembersOf(project, typeOf(project, node)).flatMap(withIntersectionParts).some(isRequest) ||
    (!node.type && !!frameworkHandling(project, node.parent))
  );
}

/** Whether a call is a schema's or `JSON.parse`, and is given what a client sent. */
export function parsesRequest(project: Project, { kind, origin, distance }: FailureSource): boolean {
  if (kind !== 'input' || distance > 0 || !ts.isCallExpression(origin) || !knownThrowOf(project, origin)?.isParser)
    return false;
  const isPlatforms = isPlatformCode(project, declarationOf(project, origin.expression) ?? origin);
  return (
    (!isPlatforms || dottedName(origin.expression) === 'JSON.parse') &&
    origin.arguments.some((given) => comesFromRequest(project, given))
  );
}

/** Past this many callers, who chose an address is unknown. */
const MAX_CALLERS = 2;

/** The expression that an address starts with: the `base` of `${base}/feed` and of `new URL(base)`. */
function startOfAddress(project: Project, address: ts.Expression): ts.Expression {
  const value = constantValue(project, address);
  const inner = ts.isTemplateExpression(value)
    ? value.head.text.replace(/^https?:\/\//, '') === '' && value.templateSpans[0]?.expression
    : ts.isNewExpression(value) && value.arguments?.at(-1);
  return inner ? startOfAddress(project, inner) : value;
}

/** Whether a value is read from the `input` of a procedure. */
function isInputOfProcedure(project: Project, value: ts.Expression): boolean {
  const [root] = findAll(value, isVariableReference);
  const variable = root && variableNamed(project, root);
  return variable?.text === 'input' && isRoute(project, enclosingFunction(variable));
}

/** Whether an address is one that a user typed: it comes from a request, here or in every caller. */
export function isTypedByUser(project: Project, address: ts.Expression, callers = 0): boolean {
  const start = startOfAddress(project, address);
  if (comesFromRequest(project, start) || isInputOfProcedure(project, start)) return true;
  const parameter = variableNamed(project, start)?.parent;
  if (!parameter || !ts.isParameter(parameter) || !isFunctionNode(parameter.parent) || callers >= MAX_CALLERS)
    return false;
  const index = realParameters(parameter.parent).indexOf(parameter);
  const given = directCallsOf(project, parameter.parent).map((call) => call.arguments[index]);
  return given.length > 0 && given.every((each) => each && isTypedByUser(project, each, callers + 1));
}
