import ts from 'typescript';
import { isOwnCode, isPlatformCode } from '../../../compiler/files/packages.js';
import { cached } from '../../../compiler/project.js';
import { variableNamed } from '../../../compiler/references.js';
import { declarationOfSymbol, symbolOf } from '../../../compiler/symbols.js';
import { callOn, callTaking } from '../../../compiler/syntax/calls.js';
import { decoratorsOn, isStatic } from '../../../compiler/syntax/classes.js';
import { namedDeclarationOf, thisKeywordsOf } from '../../../compiler/syntax/functions.js';
import { isMemberAccess, nameOf, unwrap, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { hasOperator } from '../../../compiler/syntax/operators.js';
import { contains, enclosingFunction } from '../../../compiler/syntax/traversal.js';
import { lineageOf, typeOf } from '../../../compiler/types.js';
import { isVisibleOutsideFile, usesOf } from '../../../compiler/uses.js';
import { caughtValueOf, ErrorPart, holds } from '../../../flow/catching/caught-value.js';
import { handlerAt, isCatchVariable, type Handler } from '../../../flow/catching/handlers.js';
import { isConsoleCall } from '../../../flow/effects/call-effects.js';
import type { Effects } from '../../../flow/effects/effects.js';
import { reachOf } from '../../../flow/effects/reach.js';
import { existingCheckOf } from '../../../flow/results/existing-checks.js';
import { failuresReturnedBy } from '../../../flow/results/returned-failures.js';
import { wrapperOfResultVersion } from '../../../flow/results/wrappers.js';
import type { ThrowSite } from '../../../flow/throwing/throw-sites.js';
import { loadsModulesLate, moduleUsesOf } from '../../../flow/values/modules.js';
import { externalImportersOf } from '../../../session/external-files.js';
import { isExportedToUsers } from '../../../session/public-api.js';
import { errorsOf } from '../../../taxonomy/errors.js';
import type { PlanGraph } from '../../plan/graph.js';
import type { FailureClass } from '../../plan/plain/failure-class.js';
import type { Unit } from '../../plan/steps/units.js';
import { isReturnedByMock } from '../../tests/mocked-failures.js';
import { isOfDeclaredClass } from './error-identity.js';
import { assertionTaking, endsInTests } from './test-throws.js';

/** A place that may still throw a converted failure. */
interface RemainingThrow {
  node: ts.Node;
  classes: readonly FailureClass[];
}

/** Whether a handler passes the whole error to code that might throw it. */
function passesErrorOn({ project }: PlanGraph, handler: Handler): boolean {
  const caught = caughtValueOf(project, handler);
  return [...caught.uses].some((use) => {
    const call = callTaking(use)?.call;
    return (
      holds(caught, use, ErrorPart.whole) && !ts.isThrowStatement(use.parent) && !(call && isConsoleCall(project, call))
    );
  });
}

export const remainingThrowsOf = cached((graph: PlanGraph): RemainingThrow[] =>
  [...graph.propagations].flatMap(([point, { catches, escaping, stop, receiver }]) => {
    const passages = catches.map(({ statement, classes }) => ({
      handler: statement.catchClause && handlerAt(graph.project, statement.catchClause),
      classes,
    }));
    const loose = [...passages, { handler: point.handler, classes: [...point.classes] }].flatMap(
      ({ handler, classes }) => (handler?.body && passesErrorOn(graph, handler) ? { node: handler.body, classes } : []),
    );
    // The callers of a function that returned Results before may throw any failure that they find in one.
    return [
      ...loose,
      ...(stop === undefined && receiver?.step !== 'return' ? [] : [{ node: point.node, classes: escaping }]),
    ];
  }),
);

function areRelated({ project }: PlanGraph, a: ts.Symbol, b: ts.Symbol, isExact: boolean): boolean {
  return lineageOf(project, a).includes(b) || (!isExact && lineageOf(project, b).includes(a));
}

function mayThrowAt(
  graph: PlanGraph,
  { node, value }: ThrowSite,
  wanted: ts.Symbol,
  isInReach: (node: ts.Node) => boolean,
): boolean {
  const { project } = graph;
  // A rethrow adds nothing: what the `try` throws is checked at its own site.
  const caught = value && isCatchVariable(project, value) ? variableNamed(project, unwrap(value)) : undefined;
  const isThrownOn = caught !== undefined && isInReach(caught);
  if (graph.pointAt.has(node) || !value || isThrownOn) return false;
  const errors = errorsOf(project, value);
  if (errors.some(({ symbol, isExact }) => !symbol || areRelated(graph, symbol, wanted, isExact))) return true;
  // A variable of one class can hold another of the same shape.
  const fitsItsType = project.checker.isTypeAssignableTo(
    project.checker.getDeclaredTypeOfSymbol(wanted),
    typeOf(project, value),
  );
  return (
    fitsItsType &&
    !isOfDeclaredClass(
      project,
      value,
      errors.flatMap(({ symbol }) => symbol ?? []),
    )
  );
}

/** Whether an instance can be made without the class being named in the program. */
function mayBeCreatedByUnseenCode({ project, scope }: PlanGraph, declaration: ts.ClassDeclaration): boolean {
  const namesItself = (member: ts.ClassElement): boolean =>
    thisKeywordsOf(member).some(({ parent }) =>
      isStatic(member) ? !isMemberAccess(parent) : nameOf(parent) === 'constructor' && nameOf(parent.parent) !== 'name',
    );
  if (
    scope.whySignatureStays?.(declaration) !== undefined ||
    declaration.members.some(namesItself) ||
    decoratorsOn(declaration).length > 0
  )
    return true;
  return (
    isVisibleOutsideFile(project, declaration) &&
    (moduleUsesOf(project, declaration).length > 0 ||
      isExportedToUsers(project, declaration) ||
      externalImportersOf(project, declaration, false).length > 0)
  );
}

/** Whether every call of a Result version is its wrapper's, which a join removes, or passes the failure to another such. */
function hasOnlyJoinedCallers(graph: PlanGraph, fn: FunctionNode | undefined, depth = 0): boolean {
  const wrapper = fn && depth < 8 ? wrapperOfResultVersion(graph.project, fn) : undefined;
  const unit = wrapper && graph.units.get(wrapper.fn);
  if (!wrapper || !unit) return false;
  return usesOf(graph.project, namedDeclarationOf(wrapper.resultVersion)).every((use) => {
    const call = callOn(use);
    const isPassedOn = call && existingCheckOf(graph.project, call)?.kind === 'passes';
    return call === wrapper.call || (isPassedOn && hasOnlyJoinedCallers(graph, enclosingFunction(call), depth + 1));
  });
}

/** Whether an error is made as the failure of a Result whose every check the plan writes. */
function isReturnedByJoin(graph: PlanGraph, error: ts.NewExpression): boolean {
  const fn = enclosingFunction(error);
  return hasOnlyJoinedCallers(graph, fn) && !!fn && failuresReturnedBy(graph.project, fn).errors.includes(error);
}

/** Whether every instance of a class that the program makes is made in a throw that is converted. */
function isOnlyReturned(graph: PlanGraph, symbol: ts.Symbol, depth = 0): boolean {
  const { project } = graph;
  const declaration = declarationOfSymbol(symbol);
  if (
    !declaration ||
    !isOwnCode(project, declaration) ||
    depth > 8 ||
    !ts.isClassDeclaration(declaration) ||
    mayBeCreatedByUnseenCode(graph, declaration)
  )
    return false;
  return usesOf(project, declaration).every((use) => {
    const { parent } = use;
    if (ts.isNewExpression(parent))
      return (
        graph.pointAt.has(parent.parent) ||
        isReturnedByJoin(graph, parent) ||
        isReturnedByMock(graph, parent) ||
        assertionTaking(project, parent) !== undefined
      );
    const subclass =
      ts.isExpressionWithTypeArguments(parent) && ts.isClassLike(parent.parent.parent)
        ? parent.parent.parent.name
        : undefined;
    const subSymbol = subclass && symbolOf(project, subclass);
    if (subSymbol) return isOnlyReturned(graph, subSymbol, depth + 1);
    return (
      hasOperator(parent, ts.SyntaxKind.InstanceOfKeyword) ||
      assertionTaking(project, use) !== undefined ||
      ts.isTypeReferenceNode(parent) ||
      ts.isQualifiedName(use) ||
      ts.isQualifiedName(parent)
    );
  });
}

/** Whether a throw can reach other code. One at the top level can only through a promise or a dynamic import. */
function canReachOtherCode(graph: PlanGraph, node: ts.Node): boolean {
  const isCallable =
    ts.findAncestor(node, (inner) => ts.isFunctionLike(inner) || ts.isClassElement(inner)) !== undefined;
  return (
    isCallable || graph.pointAt.get(node)?.form === 'promise' || ts.isBlock(node) || loadsModulesLate(graph.project)
  );
}

/** The remaining throws of each class under a plan, cached because every catch of the class asks. */
const factsOf = cached((graph: PlanGraph) =>
  cached((wanted: ts.Symbol) => {
    let isNeverThrown: boolean | undefined;
    return {
      remaining: remainingThrowsOf(graph).filter(({ classes }) =>
        classes.some(
          ({ symbol, error, isClassKnown }) => !isClassKnown || areRelated(graph, symbol, wanted, error.isExact),
        ),
      ),
      isNeverThrown: () => (isNeverThrown ??= isOnlyReturned(graph, wanted)),
    };
  }),
);

/** Whether one of some calls goes to the wrapper that a split leaves, which throws its failures as before. */
export function runsWrapperOf(graph: PlanGraph, calls: Effects['calls'], { signatures }: Unit): boolean {
  const isMoved = (call: ts.Node): boolean => graph.rewrites(call);
  return calls.some(([call, callee]) => callee === signatures[0] && !isMoved(call));
}

/**
 * Whether some code may still throw an instance of a class once the rewrite is done.
 * @param except A handler that the code cannot get an error back from.
 */
export function mayStillThrow(
  graph: PlanGraph,
  code: readonly ts.Node[],
  wanted: ts.Symbol,
  except?: ts.Node,
): boolean {
  const { project } = graph;
  const { throws, calls, callsFallible, ...reach } = reachOf(
    project,
    code,
    (call) => graph.movedCalls.get(call)?.resultVersion,
  );
  // A promise handler guards an expression, which counts as awaited.
  const waits = reach.waits || code.some(ts.isExpression);
  const isOpen = reach.isOpen || (waits && reach.passesPromise);
  const reached = [...code, ...calls.map(([, callee]) => callee)];
  const isInReach = (node: ts.Node): boolean => reached.some((root) => contains(root, node));
  // A branch that is being moved rethrows its own handler's error, which is the failure being converted.
  const isOwnError = (caught: ts.Node): boolean =>
    !except && code.every((root) => contains(caught.parent.parent, root));
  if (throws.some((site) => mayThrowAt(graph, site, wanted, (caught) => isInReach(caught) || isOwnError(caught))))
    return true;
  const declaration = declarationOfSymbol(wanted);
  const isOwn = declaration !== undefined && isOwnCode(project, declaration);
  // The language's own functions throw the language's own errors.
  if (!isOwn && (isOpen || callsFallible || (declaration && isPlatformCode(project, declaration)))) return true;

  const { remaining, isNeverThrown } = factsOf(graph)(wanted);
  const isRelated = ({ symbol, error, isClassKnown }: FailureClass): boolean =>
    !isClassKnown || areRelated(graph, symbol, wanted, error.isExact);
  const splits = [...graph.units.values()].filter(
    ({ step, failures }) => step === 'split' && [...failures].some(isRelated),
  );
  if (splits.some((unit) => isOpen || runsWrapperOf(graph, calls, unit))) return true;
  if (remaining.some(({ node }) => isInReach(node))) return true;
  const mayArrive = ({ node }: RemainingThrow): boolean =>
    node !== except && canReachOtherCode(graph, node) && !endsInTests(project, node, reached);
  return isOpen && (remaining.some(mayArrive) || !isNeverThrown());
}
