import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isWritten, referencesTo } from '../../compiler/references.js';
import { isInvocation } from '../../compiler/syntax/calls.js';
import { nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { contains, someNode } from '../../compiler/syntax/traversal.js';
import { caughtValueOf } from '../../flow/catching/caught-value.js';
import { formulaOf, formulaOfPredicate } from '../../flow/catching/conditions/error-tests.js';
import { evaluate, testsIn, type ErrorTest } from '../../flow/catching/conditions/formulas.js';
import { outcomeOf } from '../../flow/catching/conditions/test-outcomes.js';
import { isPlainBinding, type Handler } from '../../flow/catching/handlers.js';
import { messageTestOf } from '../../flow/plain-failures/messages.js';
import { provenEvidence } from '../proof/catches/error-identity.js';
import { refuse } from '../refusal.js';
import { completes } from './completion.js';
import type { FailureClass } from './plain/failure-class.js';
import { outcomeForPlainFailure } from './plain/plain-failures.js';

/** A part of a handler's code that remains once it is known which errors reach the handler. */
export type CatchStep<Case> =
  | { kind: 'statement'; node: ts.Statement; cases: Case[] }
  /** The body of an arrow function, which is returned. */
  | { kind: 'value'; node: ts.Expression; cases: Case[] }
  | { kind: 'rethrow'; node: ts.ThrowStatement; cases: Case[] }
  /** A branch that is always taken. Its `if` is removed, and its comments are kept. */
  | { kind: 'taken'; node: ts.IfStatement; steps: CatchStep<Case>[] }
  /** A case whose outcome is not known is among both the `passing` and the `failing`. */
  | {
      kind: 'if';
      node: ts.IfStatement;
      cases: Case[];
      passing: Case[];
      failing: Case[];
      whenTrue: CatchStep<Case>[];
      whenFalse: CatchStep<Case>[];
    };

export interface Specialised<Case> {
  steps: CatchStep<Case>[];
  /** The cases that the handler may rethrow. */
  escaping: Set<Case>;
  /** Whether control can run off the end. */
  completes: boolean;
  /** Whether a test told some case apart from errors in general. */
  singlesOut: boolean;
  /** Whether a branch was dropped. */
  isPruned: boolean;
}

/** The steps, with each `taken` branch replaced by its contents. */
export function flatSteps<Case>(steps: readonly CatchStep<Case>[]): CatchStep<Case>[] {
  return steps.flatMap((step) => (step.kind === 'taken' ? flatSteps(step.steps) : step));
}

/** Whether a handler does nothing but rethrow the error. */
export function onlyRethrows({ steps }: Specialised<unknown>): boolean {
  const [first, ...rest] = flatSteps(steps);
  return first?.kind === 'rethrow' && rest.length === 0;
}

export function bindingReferences(project: Project, { binding }: Handler): ts.Identifier[] {
  return binding && ts.isIdentifier(binding) ? referencesTo(project, binding) : [];
}

class Specialiser<Case> {
  readonly escaping = new Set<Case>();
  singlesOut = false;
  isPruned = false;
  private readonly references: ts.Node[];

  constructor(
    private readonly project: Project,
    private readonly handler: Handler,
    private readonly decide: (test: ErrorTest, which: Case) => boolean | undefined,
  ) {
    this.references = bindingReferences(project, handler);
  }

  private isRethrow(node: ts.Node): node is ts.ThrowStatement {
    return ts.isThrowStatement(node) && this.references.includes(unwrap(node.expression));
  }

  /** A condition can be dropped only if it has no effect, and nothing else was narrowed by it. */
  private isDroppable(condition: ts.Expression): boolean {
    const { parts } = caughtValueOf(this.project, this.handler);
    return !someNode(condition, (node) => {
      if (ts.isCallExpression(node))
        return (
          !formulaOfPredicate(this.project, node) && !['includes', 'startsWith'].includes(nameOf(node.expression) ?? '')
        );
      if (ts.isIdentifier(node)) return parts.has(node) && !this.references.includes(node);
      return isInvocation(node) || ts.isAwaitExpression(node) || (ts.isExpression(node) && isWritten(node));
    });
  }

  private ifStep(node: ts.IfStatement, cases: Case[]): [CatchStep<Case>, Case[]] {
    const formula = formulaOf(this.project, node.expression, caughtValueOf(this.project, this.handler));
    const isDroppable = this.isDroppable(node.expression);
    const valueFor = (which: Case): boolean | undefined =>
      isDroppable ? evaluate(formula, (test) => this.decide(test, which)) : undefined;
    const tests = testsIn(formula).filter(({ kind }) => kind !== 'any-error');
    this.singlesOut ||= tests.some((test) => cases.some((which) => this.decide(test, which) === true));
    const ifTrue = cases.filter((which) => valueFor(which) !== false);
    const ifFalse = cases.filter((which) => valueFor(which) !== true);
    const [whenTrue, afterTrue] = this.branch(node.thenStatement, ifTrue);
    const [whenFalse, afterFalse] = this.branch(node.elseStatement, ifFalse);
    const after = cases.filter((which) => afterTrue.includes(which) || afterFalse.includes(which));
    if (ifTrue.length > 0 && ifFalse.length > 0)
      return [{ kind: 'if', node, cases, passing: ifTrue, failing: ifFalse, whenTrue, whenFalse }, after];
    this.isPruned = true;
    return [{ kind: 'taken', node, steps: ifTrue.length > 0 ? whenTrue : whenFalse }, after];
  }

  private branch(statement: ts.Statement | undefined, cases: Case[]): [CatchStep<Case>[], Case[]] {
    return this.list(statement ? (ts.isBlock(statement) ? statement.statements : [statement]) : [], cases);
  }

  /** The steps for some statements, and the cases that get past them. */
  list(statements: readonly ts.Statement[], entering: Case[]): [CatchStep<Case>[], Case[]] {
    const steps: CatchStep<Case>[] = [];
    let cases = entering;
    for (const node of statements) {
      if (cases.length === 0) break;
      if (ts.isIfStatement(node) && this.references.some((reference) => contains(node, reference))) {
        const [step, after] = this.ifStep(node, cases);
        steps.push(step);
        cases = after;
        continue;
      }
      if (someNode(node, (inner) => this.isRethrow(inner))) for (const which of cases) this.escaping.add(which);
      steps.push(this.isRethrow(node) ? { kind: 'rethrow', node, cases } : { kind: 'statement', node, cases });
      if (!completes(this.project, node)) cases = [];
    }
    return [steps, cases];
  }

  /** Refuses a handler whose meaning would change if its code were moved or partly removed. */
  checkMovable(body: ts.Node): void {
    const { binding } = this.handler;
    const isHoisted = (node: ts.Node): boolean =>
      ts.isFunctionDeclaration(node) ||
      (ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped));
    const isBuried = (rethrow: ts.Node): boolean =>
      ts.findAncestor(rethrow, (node) =>
        node === body ? 'quit' : ts.isFunctionLike(node) || ts.isTryStatement(node),
      ) !== undefined;
    const isBuriedRethrow = (node: ts.Node): boolean => this.isRethrow(node) && isBuried(node);
    if (
      (binding && !isPlainBinding(binding)) ||
      this.references.some(isWritten) ||
      someNode(body, (node) => isHoisted(node) || isBuriedRethrow(node))
    ) {
      refuse('intricate-catch');
    }
  }
}

/** Partially evaluates a handler for some cases, keeping only the code that they can reach. */
export function specialise<Case>(
  project: Project,
  handler: Handler,
  cases: Case[],
  decide: (test: ErrorTest, which: Case) => boolean | undefined,
): Specialised<Case> {
  const body = handler.body ?? refuse('unseen-handler');
  const specialiser = new Specialiser(project, handler, decide);
  specialiser.checkMovable(body);
  const [steps, after]: [CatchStep<Case>[], Case[]] = ts.isBlock(body)
    ? specialiser.list(body.statements, cases)
    : [[{ kind: 'value', node: body as ts.Expression, cases }], []];
  const { escaping, singlesOut, isPruned } = specialiser;
  return { steps, escaping, singlesOut, isPruned, completes: after.length > 0 };
}

/** Specialises a handler for some failure classes. */
export function specialiseFor(
  project: Project,
  handler: Handler,
  failures: Iterable<FailureClass>,
): Specialised<FailureClass> {
  return specialise(project, handler, [...failures], (test, { error, isClassKnown, plain }) => {
    if (!isClassKnown) return undefined;
    const asksForClass =
      test.kind === 'class' ||
      test.kind === 'any-error' ||
      (test.kind === 'predicate' && !messageTestOf(project, test));
    return plain && !asksForClass
      ? outcomeForPlainFailure(project, plain, test)
      : outcomeOf(project, error, test, provenEvidence(project));
  });
}
