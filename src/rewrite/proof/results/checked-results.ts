import ts from 'typescript';
import { inlineRunOf, promiseMethodOf } from '../../../compiler/callbacks.js';
import { isOwnCode } from '../../../compiler/files/packages.js';
import type { Project } from '../../../compiler/project.js';
import { boundNames } from '../../../compiler/references.js';
import { declarationOf } from '../../../compiler/symbols.js';
import { callOn, callTaking, isInvocation, type Invocation } from '../../../compiler/syntax/calls.js';
import { isTested } from '../../../compiler/syntax/control.js';
import {
  functionName,
  functionReturning,
  namedDeclarationOf,
  realParameters,
} from '../../../compiler/syntax/functions.js';
import {
  isFunctionLiteral,
  isFunctionNode,
  isMemberAccess,
  nameOf,
  outermost,
  type FunctionNode,
  type MemberAccess,
} from '../../../compiler/syntax/nodes.js';
import { equalityOf, isDiscarded, isNegation } from '../../../compiler/syntax/operators.js';
import { enclosingFunction, findOwn } from '../../../compiler/syntax/traversal.js';
import { isThenable, typeOf } from '../../../compiler/types.js';
import { isMember, isPrivateMember } from '../../../compiler/uses.js';
import { carrierOf } from '../../../flow/results/uses.js';
import { functionsAt } from '../../../flow/values/value-flow.js';
import { isCurriedUnwrap, libraryMember, unwrappedBy } from '../../../results/operations.js';
import { resultAt, resultReturnedBy, type ResultType } from '../../../results/recognise.js';
import { sideOfFlag } from '../../../results/shapes.js';
import { sideTestOf } from '../../../results/side-tests.js';
import { apiOf, isListed } from '../../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../../taxonomy/guesses/index.js';
import { TAG_KEYS } from '../../../taxonomy/guesses/result-shapes.js';
import { boundaryOfFunction } from '../../../taxonomy/places.js';
import type { FailureClass } from '../../plan/plain/failure-class.js';
import type { Scope } from '../../plan/scope.js';
import { refuse, whereIs } from '../../refusal.js';
import { provenCallsOf } from '../signatures/callers.js';
import { familyOf, type Family } from '../signatures/families.js';
import { failsOnlyWith, givesFailureToCallback, isFailureRead, replacesFailure } from './defaults.js';
import { firstCheckOf, isReadNext } from './first-check.js';

const MAX_FUNCTIONS = 500;

type Unchecked =
  `result-${'loses-type' | 'dropped' | 'not-checked' | 'checked-late' | 'unwrapped' | 'read-unchecked' | 'expected-to-reject' | 'only-noted' | 'to-unseen-caller' | 'defaulted'}`;

/** Follows each Result of a function that used to throw to a check. Without one, work that the throw stopped would go on. */
class CheckFinder {
  private readonly functions = new Set<FunctionNode>();
  private readonly parameters = new Set<ts.Node>();
  /** The checks that test whether a Result failed, and do not read its error. */
  private readonly blindChecks: ts.Node[] = [];

  constructor(
    private readonly project: Project,
    private readonly scope: Scope,
  ) {}

  private unchecked(node: ts.Node, id: Unchecked): never {
    return refuse({ id, place: whereIs(this.project, node) });
  }

  private handedTo(call: Invocation, at: ts.Node, id: 'result-handed-on' | 'result-hidden-from-runner'): never {
    return refuse({ id, taker: `\`${nameOf(call.expression) ?? 'a function'}\``, place: whereIs(this.project, at) });
  }

  run(start: FunctionNode, failure: FailureClass): void {
    for (const fn of this.functions.add(start)) {
      if (this.functions.size > MAX_FUNCTIONS) refuse('too-many-callers');
      this.returnedBy(fn);
    }
    const [blind] = this.blindChecks;
    if (blind && ![...this.functions].every((fn) => failsOnlyWith(this.project, fn, failure)))
      this.unchecked(blind, 'result-defaulted');
  }

  private returnedBy(fn: FunctionNode): void {
    const { project } = this;
    const declaration = namedDeclarationOf(fn);
    const name = functionName(fn) ?? (ts.isFunctionDeclaration(fn) ? 'default' : undefined);
    const taker = callOn(fn) ?? callTaking(fn)?.call;
    if (taker && (callOn(fn) ?? this.passesOnAnswer(taker))) {
      this.value(taker);
    } else if (
      name === undefined ||
      (declaration === fn && isFunctionLiteral(fn)) ||
      fn.asteriskToken ||
      ts.isAccessor(fn)
    ) {
      if (taker) this.handedTo(taker, fn, 'result-handed-on');
      this.unchecked(fn, 'result-to-unseen-caller');
    } else {
      const family: Family =
        isMember(declaration) && !isPrivateMember(declaration)
          ? familyOf(project, declaration, name)
          : { name, members: [declaration] };
      for (const call of provenCallsOf(project, this.scope, family, false)) this.value(call);
    }
  }

  /** `then` and a Result's `andThen` give what their callback gives. */
  private passesOnAnswer(call: Invocation): boolean {
    const method = promiseMethodOf(this.project, call);
    const isChain = /^(andThen|asyncAndThen|flatMap|chain|orElse)$/.test(
      libraryMember(this.project, call.expression)?.name ?? '',
    );
    return (method !== undefined && method !== 'finally') || (isChain && resultAt(this.project, call) !== undefined);
  }

  /** Records a check. After it, the function may still return the failure as its own. */
  private checked(node: ts.Node): void {
    const { project } = this;
    const fn = enclosingFunction(node);
    const taker = fn && isFunctionLiteral(fn) ? callTaking(fn)?.call : undefined;
    if (fn && resultReturnedBy(project, fn)) this.functions.add(fn);
    if (!fn || !taker || this.passesOnAnswer(taker) || inlineRunOf(project, fn) || boundaryOfFunction(project, fn))
      return;
    // The code that runs a callback may roll back on a throw, and cannot see a failure that the callback handles itself.
    if (!isListed(apiOf(project, taker.expression), ({ runsTests }) => runsTests))
      this.handedTo(taker, node, 'result-hidden-from-runner');
  }

  private value(node: ts.Node): void {
    const { project } = this;
    const value = carrierOf(node);
    const { parent } = value;
    const result = resultAt(project, value) ?? this.unchecked(node, 'result-loses-type');
    const returner = functionReturning(value);
    const taken = callTaking(value);
    if (returner) this.functions.add(returner);
    else if (isMemberAccess(parent) && parent.expression === value) this.member(parent, result);
    else if (ts.isVariableDeclaration(parent) && result.form === 'settled') this.stored(parent, result);
    else if (taken) this.argument(taken.call, taken.index);
    else if (ts.isBinaryExpression(parent) && sideTestOf(project, parent)) this.tested(parent, value);
    else if (ts.isArrayLiteralExpression(parent))
      refuse({ id: 'result-in-list', taker: nameOfTaker(parent), place: whereIs(project, node) });
    else this.unchecked(node, isDiscarded(value) ? 'result-dropped' : 'result-not-checked');
  }

  private member(access: MemberAccess, result: ResultType): void {
    const { project } = this;
    const key = nameOf(access) ?? '';
    const call = callOn(access);
    const method = call && promiseMethodOf(project, call);
    const [callback] = method === 'then' ? (call?.arguments ?? []) : [];
    if (call && callback) this.parameterOf(callback, 0, call);
    else if (call && unwrappedBy(project, call)) this.unchecked(call, 'result-unwrapped');
    else if (tellsSide(key, result)) this.flag(call ?? access, access.expression, key === result.errorKey);
    else if (call && replacesFailure(project, call)) this.unchecked(call, 'result-defaulted');
    else if (call && (method ?? resultAt(project, call)) && !guesses.fold.matches(key)) this.value(call);
    else if (call && (guesses.fold.matches(key) || libraryMember(project, access)))
      this.fold(call, guesses.fold.matches(key) && call.arguments.length > 1);
    else this.unchecked(access, 'result-read-unchecked');
  }

  private tested(test: ts.Node, result: ts.Node): void {
    if (!isFailureRead(this.project, result)) this.blindChecks.push(test);
    this.checked(test);
  }

  private flag(node: ts.Node, result: ts.Node, mustBeTested: boolean): void {
    if (!isFailureRead(this.project, result)) this.blindChecks.push(node);
    this.answer(node, mustBeTested);
  }

  private fold(call: Invocation, hasEffect: boolean): void {
    if (!givesFailureToCallback(this.project, call)) this.blindChecks.push(call);
    this.answer(call, false, hasEffect);
  }

  /** Follows an expression that tells success from failure, or that merges the two. */
  private answer(node: ts.Node, mustBeTested: boolean, hasEffect = false): void {
    const { parent } = outermost(node);
    const isAsked = isTested(node) || isNegation(parent) || equalityOf(parent) !== undefined;
    if (mustBeTested ? !isAsked : !hasEffect && isDiscarded(carrierOf(node)))
      this.unchecked(node, 'result-not-checked');
    const isFlag = ts.isVariableDeclaration(parent) && typeOf(this.project, node).flags & ts.TypeFlags.BooleanLike;
    if (isFlag && !isReadNext(this.project, parent)) this.unchecked(parent, 'result-checked-late');
    this.checked(node);
  }

  private argument(call: Invocation, index: number): void {
    const { project } = this;
    const isLibrarys = libraryMember(project, call.expression) !== undefined;
    const unwraps =
      ts.isCallExpression(call) &&
      (unwrappedBy(project, call) ?? call.arguments.some((step) => isCurriedUnwrap(project, step)));
    const steps = isLibrarys ? (call.arguments ?? []).slice(index + 1) : [];
    const isLibraryStep = (step: ts.Expression): boolean =>
      !/^(pipe|flow)$/.test(nameOf(call.expression) ?? '') ||
      libraryMember(project, isInvocation(step) ? step.expression : step) !== undefined;
    if (isLibrarys && !unwraps && steps.every(isLibraryStep)) {
      if ([call, ...steps].some((each) => replacesFailure(project, each))) this.unchecked(call, 'result-defaulted');
      else if (resultAt(project, call)) this.value(call);
      else if (steps.length > 0) this.fold(call, true);
      else this.flag(call, call.arguments?.[index] ?? call, false);
    } else if (
      isListed(apiOf(project, call.expression), ({ runsTests, inspects }) =>
        runsTests && nameOf(call.expression) === 'expect' ? inspects : undefined,
      )
    ) {
      if (isThenable(project, typeOf(project, call.arguments?.[index] ?? call)))
        this.unchecked(call, 'result-expected-to-reject');
    } else {
      this.parameterOf(call.expression, index, call);
    }
  }

  /** Follows a Result into a parameter of the project's own function, which must be typed as a Result. */
  private parameterOf(callee: ts.Expression, index: number, call: Invocation): void {
    const { project } = this;
    const { made, unknown } = functionsAt(project, callee);
    const declaration = declarationOf(project, callee);
    const isSeen = unknown.length === 0 && made.size > 0 && (!declaration || isOwnCode(project, declaration));
    for (const fn of isSeen ? made : [undefined]) {
      const parameter = fn && isFunctionNode(fn) ? realParameters(fn)[index] : undefined;
      const result = parameter && !parameter.dotDotDotToken ? resultAt(project, parameter) : undefined;
      if (!parameter || result?.form !== 'settled') this.handedTo(call, call, 'result-handed-on');
      if (this.parameters.has(parameter)) continue;
      this.parameters.add(parameter);
      this.stored(parameter, result);
    }
    // A helper that only logs the failure is a check only if its caller uses the return value or has nothing left to do.
    if (callee === call.expression && isDiscarded(carrierOf(call)) && !this.throwsOrEnds(call, made))
      this.unchecked(call, 'result-only-noted');
    if (callee === call.expression) this.checked(call);
  }

  private throwsOrEnds(call: Invocation, helpers: ReadonlySet<ts.Node>): boolean {
    const statement = ts.findAncestor(call, ts.isStatement);
    const body = enclosingFunction(call)?.body ?? call.getSourceFile();
    const isLast = (ts.isBlock(body) || ts.isSourceFile(body)) && body.statements.at(-1) === statement;
    return isLast || [...helpers].every((helper) => findOwn(helper, ts.isThrowStatement).length > 0);
  }

  /** A Result in a variable has to be checked on every path, before any side effect. */
  private stored(declaration: ts.VariableDeclaration | ts.ParameterDeclaration, result: ResultType): void {
    const { project } = this;
    const { name } = declaration;
    const isTelling = (bound: ts.Identifier): boolean =>
      bound === name || (ts.isBindingElement(bound.parent) && tellsSide(keyOfElement(bound.parent), result));
    const first =
      firstCheckOf(project, declaration, boundNames(name).filter(isTelling)) ??
      this.unchecked(declaration, 'result-checked-late');
    if (ts.isIdentifier(name)) this.value(first);
    else this.flag(first, name, true);
  }
}

function nameOfTaker(list: ts.Node): string {
  const name = callTaking(list)?.call.expression.getText();
  return name === undefined ? 'a list' : `\`${name}\``;
}

function keyOfElement(element: ts.BindingElement): string {
  const { parent } = element;
  return ts.isArrayBindingPattern(parent)
    ? String(parent.elements.indexOf(element))
    : (nameOf(element.propertyName ?? element.name) ?? '');
}

function tellsSide(key: string, result: ResultType): boolean {
  return key === result.errorKey || sideOfFlag(key) !== undefined || TAG_KEYS.includes(key);
}

/** Refuses unless every Result that a function returns is followed to a real check. */
export function checkResultsAreChecked(project: Project, scope: Scope, fn: FunctionNode, failure: FailureClass): void {
  new CheckFinder(project, scope).run(fn, failure);
}
