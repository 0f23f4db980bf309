import path from 'node:path';
import ts from 'typescript';
import { isLanguageFile, isOwnCode, nearestManifest } from '../../compiler/files/packages.js';
import type { Project } from '../../compiler/project.js';
import { declarationOf, declarationOfSymbol, declaredName } from '../../compiler/symbols.js';
import { isInvocation, type Invocation } from '../../compiler/syntax/calls.js';
import { isStatic } from '../../compiler/syntax/classes.js';
import { dottedName, outermost, unwrap } from '../../compiler/syntax/nodes.js';
import { hasOperator, isNegation } from '../../compiler/syntax/operators.js';
import { contains, findAll } from '../../compiler/syntax/traversal.js';
import { lineageOf } from '../../compiler/types.js';
import { usesOf } from '../../compiler/uses.js';
import { isCatchVariable, isRethrow, type Handler } from '../../flow/catching/handlers.js';
import { identifyingTestsOf, type IdentifyingTest } from '../../flow/catching/tested-classes.js';
import { likelyReachOf, type LikelyReach } from '../../flow/effects/likely-reach.js';
import { onlyStatementOf } from '../../flow/results/unwrapping.js';
import { errorsCaughtBy } from '../../flow/summaries/thrown-errors.js';
import type { ThrowSite } from '../../flow/throwing/throw-sites.js';
import { isExpected } from '../../policy/policy.js';
import { failureBuiltBy, libraryMember } from '../../results/operations.js';
import { classifyClass } from '../../taxonomy/classes.js';
import { errorsOf, knownThrowOf, type ErrorValue } from '../../taxonomy/errors.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';

/** A test for one of the project's classes, which nothing in the guarded code throws. */
export interface DeadBranch {
  test: ts.Node;
  name: string;
  /** Where the guarded code returns an error of that class as a failure. */
  returnedAt: ts.Node | undefined;
}

function isOfClass(project: Project, { symbol }: ErrorValue, wanted: ts.Symbol): boolean {
  return !!symbol && lineageOf(project, symbol).includes(wanted);
}

function mayThrowClass(project: Project, { value }: ThrowSite, wanted: ts.Symbol): boolean {
  // What a catch throws on was thrown in its `try`, which is looked at too.
  if (!value || isCatchVariable(project, value)) return false;
  const mayBe = (error: ErrorValue): boolean =>
    !error.symbol ||
    isOfClass(project, error, wanted) ||
    (!error.isExact && lineageOf(project, wanted).includes(error.symbol));
  return errorsOf(project, value).some(mayBe);
}

/** Where some code puts an error of a class into a Result that is not lazy. */
function failureOfClassIn(project: Project, { code }: LikelyReach, wanted: ts.Symbol): ts.Node | undefined {
  const isSuch = (node: ts.Node): node is ts.Node => {
    const payload =
      isInvocation(node) || ts.isObjectLiteralExpression(node) ? failureBuiltBy(project, node)?.payload : undefined;
    return !!payload && errorsOf(project, payload).some((error) => isOfClass(project, error, wanted));
  };
  return code.flatMap((each) => findAll(each, isSuch))[0];
}

/** Whether a library's call may throw the failure of a Result: an unwrap, or what runs an Effect. */
function mayThrowFailure(project: Project, call: Invocation): boolean {
  const member = libraryMember(project, call.expression);
  return (
    !!member &&
    (guesses.unwrap.matches(member.name) ||
      member.libraries.some(({ name }) => name === 'effect') ||
      member.name.startsWith('assert'))
  );
}

/** Whether a library's call runs no code of the project's but the callbacks that it is given. */
function runsNoHooks(project: Project, call: Invocation): boolean {
  const declaration = declarationOf(project, call.expression);
  return (
    (!!declaration && isLanguageFile(project, declaration.getSourceFile())) ||
    knownThrowOf(project, call) !== undefined ||
    libraryMember(project, call.expression) !== undefined ||
    guesses.logCall.matches(dottedName(call.expression))
  );
}

/** Whether no code of the project's makes an instance of a class, or hands the class to code that could. */
function isNeverMade(project: Project, declaration: ts.ClassDeclaration): boolean {
  const isMention = (use: ts.Node): boolean =>
    hasOperator(outermost(use).parent, ts.SyntaxKind.InstanceOfKeyword) ||
    ts.isTypeReferenceNode(use.parent) ||
    isInTestFile(project, use);
  const makesItself = declaration.members.some((member) => isStatic(member) && ts.isFunctionLike(member));
  return !makesItself && usesOf(project, declaration).every(isMention);
}

/** Whether a test only lets the error through, as it would pass with no test. */
function onlyRethrows(project: Project, test: ts.Node): boolean {
  const branch = onlyStatementOf(ts.findAncestor(test, ts.isIfStatement)?.thenStatement);
  return (
    !!branch &&
    ts.isThrowStatement(branch) &&
    isRethrow(project, branch.expression) &&
    !isNegation(outermost(test).parent)
  );
}

/** The class of the project's that a test is for, if the test does more than let the error through. */
function classAwaitedBy(project: Project, { node, classes = [] }: IdentifyingTest): ts.Symbol | undefined {
  const [wanted, ...others] = classes;
  const declaration = declarationOfSymbol(wanted);
  if (
    !wanted ||
    others.length > 0 ||
    !declaration ||
    !ts.isClassDeclaration(declaration) ||
    !isOwnCode(project, declaration)
  )
    return undefined;
  const isSignal = classifyClass(project, wanted)?.kind === 'signal';
  return hasOperator(node, ts.SyntaxKind.InstanceOfKeyword) && !isSignal && !onlyRethrows(project, node)
    ? wanted
    : undefined;
}

/** Whether a class that some code neither throws nor returns is known not to come out of it in another way. */
function isOutOfUse(project: Project, test: ts.Node, wanted: ts.Symbol, { libraryCalls }: LikelyReach): boolean {
  const declaration = declarationOfSymbol(wanted);
  const packageAt = (node: ts.Node): unknown =>
    nearestManifest(project, path.dirname(node.getSourceFile().fileName))?.directory;
  // Another package's class is a part of its contract, whether or not it throws one today.
  if (!declaration || !ts.isClassDeclaration(declaration) || packageAt(declaration) !== packageAt(test)) return false;
  if (isNeverMade(project, declaration)) return true;
  // A test for an outage's class is a precaution. A library or a stream may run code of the project's that throws.
  return isExpected(classifyClass(project, wanted)?.kind) && libraryCalls.every((call) => runsNoHooks(project, call));
}

export function deadBranchOf(project: Project, handler: Handler): DeadBranch | undefined {
  const { body, guarded, node, owner } = handler;
  // A function that is passed by name may be the handler of other code too.
  if (!body || !contains(node, body) || !contains(owner, guarded)) return undefined;
  const isPromiseFromElsewhere = ts.isExpression(guarded) && !isInvocation(unwrap(guarded));
  for (const test of isPromiseFromElsewhere ? [] : identifyingTestsOf(project, handler)) {
    const wanted = classAwaitedBy(project, test);
    if (!wanted || errorsCaughtBy(project, handler).some(({ error }) => isOfClass(project, error, wanted))) continue;
    const reach = likelyReachOf(project, guarded);
    if (!reach || reach.libraryCalls.some((call) => mayThrowFailure(project, call))) return undefined;
    if (reach.throws.some((site) => mayThrowClass(project, site, wanted))) continue;
    const returnedAt = failureOfClassIn(project, reach, wanted);
    if (returnedAt ?? isOutOfUse(project, test.node, wanted, reach))
      return { test: test.node, name: declaredName(wanted), returnedAt };
  }
  return undefined;
}
