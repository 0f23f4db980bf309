import ts from 'typescript';
import { isPlatformCode } from '../../compiler/packages.js';
import type { Project } from '../../compiler/project.js';
import { boundNames, referencesTo, variableNamed } from '../../compiler/references.js';
import { declarationOf } from '../../compiler/symbols.js';
import {
  callTaking,
  isFunctionLiteral,
  nameOf,
  outermost,
  receiverOf,
  unwrap,
  unwrapAwaited,
} from '../../compiler/syntax/nodes.js';
import { hasOperator } from '../../compiler/syntax/operators.js';
import { awaitedType, membersOf, presentMembersOf, typeOf } from '../../compiler/types.js';
import { mayGiveResult } from '../../flow/results/candidates.js';
import { endsByHandlingFailure, passesOldResult, stepsOf } from '../../flow/results/chains.js';
import { isOnFailingPath, isPlainlyChecked, neglectOf, type Held, type Neglect } from '../../flow/results/stored.js';
import { carrierOf, useOf, type Use } from '../../flow/results/uses.js';
import { sideConstructedBy } from '../../results/operations.js';
import {
  elementTypesOf,
  holdsResults,
  needsAttention,
  resultAt,
  resultOf,
  type ResultType,
} from '../../results/recognise.js';
import { VALUE_KEYS } from '../../results/shapes.js';
import { unsafeAccessAt } from './unsafe-access.js';

export type LossReason =
  Neglect | 'dropped' | 'voided' | 'tested' | 'ignored' | 'value-only' | 'list' | 'callback' | 'lazy';

/** A Result whose failure nobody looks at. */
export interface Loss {
  reason: LossReason;
  /** What to underline. */
  node: ts.Node;
}

export interface LossOptions {
  allowVoid: boolean;
  /** Whether taking the value with no check is reported elsewhere. */
  leavesUnsafeAccess: boolean;
}

const PREDICATE_TAKERS = /^(filter|some|every|find|findIndex|findLast|findLastIndex)$/;
const DROPS_ANSWERS = /^(forEach|on|once|add\w*Listener|set(Timeout|Interval|Immediate)|queueMicrotask|subscribe)$/;
const KEEPS_CALLBACK_RESULT =
  /^(map|flatMap|then|catch|reduce|sort|andThen|mapErr|orElse|match|from|replace|useMemo|useCallback)$/;

function keyOf(element: ts.ArrayBindingElement, index: number): string | undefined {
  if (!ts.isBindingElement(element)) return String(index);
  return ts.isArrayBindingPattern(element.parent) ? String(index) : nameOf(element.propertyName ?? element.name);
}

/** The elements of a pattern that can tell of a failure: all but the one that takes the value. */
function failureElements(pattern: ts.BindingPattern, result: ResultType): ts.BindingElement[] {
  const elements: readonly ts.ArrayBindingElement[] = pattern.elements;
  const valueIndex = result.library?.name === 'try' ? '2' : undefined;
  return elements.filter((element, index): element is ts.BindingElement => {
    const key = keyOf(element, index);
    const takesValue =
      key === result.valueKey || key === valueIndex || (key !== result.errorKey && VALUE_KEYS.includes(key ?? ''));
    return ts.isBindingElement(element) && (!!element.dotDotDotToken || !takesValue);
  });
}

class LossFinder {
  constructor(
    private readonly project: Project,
    private readonly options: LossOptions,
  ) {}

  /** Whether a use is as good as looking at the failure. With no `result`, it must be so for any type. */
  private isCheck(use: Use, result: ResultType | undefined): boolean {
    switch (use.kind) {
      case 'dropped':
      case 'tested':
      case 'ignored':
        return false;
      case 'voided':
        return this.options.allowVoid;
      case 'value-read':
        return result !== undefined && this.readCountsAsCheck(use.access, result);
      case 'destructured':
        return result !== undefined && failureElements(use.pattern, result).length > 0;
      default:
        return true;
    }
  }

  private readCountsAsCheck(access: ts.Expression, result: ResultType): boolean {
    const key = nameOf(access);
    if (key === result.errorKey || (key !== result.valueKey && !VALUE_KEYS.includes(key ?? ''))) return true;
    // Where a library documents its value as undefined on failure, a fallback is its `unwrapOr`.
    const hasFallback = hasOperator(outermost(access).parent, ts.SyntaxKind.QuestionQuestionToken);
    if (result.library && hasFallback) return true;
    return this.options.leavesUnsafeAccess && unsafeAccessAt(this.project, access) !== undefined;
  }

  private held(name: ts.Identifier, store: ts.Node, isCheck: (use: Use) => boolean): Held | undefined {
    const variable = variableNamed(this.project, name);
    return variable && { store, variables: [variable], isCheck: (reference) => isCheck(useOf(reference)) };
  }

  private lossOfVariable(name: ts.Identifier, store: ts.Node, result: ResultType | undefined): Loss | undefined {
    const isListCheck = (use: Use): boolean =>
      use.kind === 'value-read'
        ? nameOf(use.access) !== 'length'
        : use.kind === 'destructured' || this.isCheck(use, undefined);
    const held = this.held(name, store, (use) => (result ? this.isCheck(use, result) : isListCheck(use)));
    const reason = held && neglectOf(this.project, held);
    return reason && { reason, node: name };
  }

  private lossOfPattern(pattern: ts.BindingPattern, result: ResultType): Loss | undefined {
    const all = boundNames(pattern);
    const variables = failureElements(pattern, result).flatMap(({ name }) => boundNames(name));
    const [first] = variables;
    if (!first) return { reason: 'value-only', node: pattern };
    const store = pattern.parent;
    if (ts.isParameter(store)) {
      return variables.some((name) => referencesTo(this.project, name).length > 0)
        ? undefined
        : { reason: 'never-read', node: first };
    }
    const value = all.find((name) => !variables.includes(name));
    const reason = neglectOf(this.project, { store, variables, value, isCheck: () => true });
    return reason && { reason, node: first };
  }

  /** `const [a, b] = await Promise.all([...])`: each element is a Result of its own. */
  private lossOfElements(pattern: ts.BindingPattern, list: ts.Type): Loss | undefined {
    const elements: readonly ts.ArrayBindingElement[] = pattern.elements;
    const hasRest = elements.some((element) => ts.isBindingElement(element) && element.dotDotDotToken);
    if (
      !ts.isArrayBindingPattern(pattern) ||
      !this.project.checker.isTupleType(list) ||
      hasRest ||
      ts.isParameter(pattern.parent)
    ) {
      return undefined;
    }
    for (const [index, type] of elementTypesOf(this.project, list).entries()) {
      const [result, element] = [resultOf(this.project, type), elements[index]];
      if (!needsAttention(result)) continue;
      if (!element || !ts.isBindingElement(element)) return { reason: 'list', node: pattern };
      if (!resultAt(this.project, element.name)) continue;
      const loss = ts.isIdentifier(element.name)
        ? this.lossOfVariable(element.name, pattern.parent, result)
        : failureElements(element.name, result).length === 0 && { reason: 'value-only' as const, node: element.name };
      if (loss) return loss;
    }
    return undefined;
  }

  /** Whether whoever is given a callback throws away, or only tests, what it returns. */
  private dropsAnswerOf(callback: ts.Expression): LossReason | undefined {
    const { project } = this;
    const taker = callTaking(callback)?.call;
    const name = nameOf(taker?.expression) ?? '';
    // The DOM's timers and listeners take any function, so their types do not say that they drop its answer.
    const known = PREDICATE_TAKERS.test(name) ? 'tested' : DROPS_ANSWERS.test(name) ? 'callback' : undefined;
    const declaration = taker && known && declarationOf(project, taker.expression);
    if (declaration && isPlatformCode(project, declaration)) return known;
    const expected = project.checker.getContextualType(callback);
    const signatures = (expected ? presentMembersOf(project, expected) : []).flatMap((type) =>
      type.getCallSignatures(),
    );
    const isVoid =
      signatures.length > 0 && signatures.every((signature) => signature.getReturnType().flags & ts.TypeFlags.Void);
    return isVoid ? 'callback' : undefined;
  }

  /** Whether syntax alone shows that nothing is lost here, whatever the call gives. */
  private isPlainlyFine(use: Use): boolean {
    switch (use.kind) {
      case 'stored': {
        const held = this.held(use.name, use.store, (later) => this.isCheck(later, undefined));
        return !held || isPlainlyChecked(this.project, held);
      }
      case 'returned-by-callback':
        return KEEPS_CALLBACK_RESULT.test(nameOf(callTaking(use.callback)?.call.expression) ?? '');
      default:
        return this.isCheck(use, undefined);
    }
  }

  /** A clean-up while another failure is on its way out. A failure that is built there and not returned is a slip. */
  private isBestEffort(call: ts.CallExpression): boolean {
    return !sideConstructedBy(this.project, call) && isOnFailingPath(this.project, call);
  }

  /** Whether a dropped chain starts from a variable that is looked at elsewhere. */
  private startsFromCheckedVariable(call: ts.CallExpression): boolean {
    const steps = stepsOf(call);
    const last = steps.at(-1) ?? call;
    const roots = [receiverOf(last), last.arguments[0]].flatMap((root) => (root ? unwrapAwaited(root) : []));
    const addsFailure = steps.some((step) =>
      /^(andThen|andThrough|asyncAndThen|chain|flatMap|then)$/.test(nameOf(step.expression) ?? ''),
    );
    return roots.some((root) => {
      const variable = addsFailure ? undefined : variableNamed(this.project, root);
      const type = variable && typeOf(this.project, root);
      if (!variable || !type || !(resultOf(this.project, type) ?? holdsResults(this.project, type))) return false;
      if (!resultOf(this.project, type) && root !== last.arguments[0]) return false;
      return referencesTo(this.project, variable).some(
        (other) => other !== root && nameOf(other.parent) !== 'push' && this.isCheck(useOf(other), undefined),
      );
    });
  }

  lossAt(call: ts.CallExpression): Loss | undefined {
    const { project } = this;
    const use = useOf(call);
    if (this.isPlainlyFine(use) || !mayGiveResult(project, call)) return undefined;
    const type = typeOf(project, call);
    const result = resultOf(project, type);
    if (!(result ? needsAttention(result) : holdsResults(project, type)) || passesOldResult(project, call))
      return undefined;
    const neverRuns = result?.form === 'lazy' && !ts.isAwaitExpression(carrierOf(call));
    if (!neverRuns && endsByHandlingFailure(project, call)) return undefined;

    const node = call.expression;
    switch (use.kind) {
      case 'dropped':
      case 'voided':
        if (this.startsFromCheckedVariable(call) || (!neverRuns && this.isBestEffort(call))) return undefined;
        return { reason: neverRuns ? 'lazy' : result ? use.kind : 'list', node };
      case 'tested':
        // Where a Result may be absent, asking whether it is there is a fair question.
        return result && !isOptional(project, awaitedType(project, type)) ? { reason: 'tested', node } : undefined;
      case 'ignored':
        return { reason: 'ignored', node: use.by };
      case 'value-read':
        return result && !this.isCheck(use, result) ? { reason: 'value-only', node: use.access } : undefined;
      case 'stored':
        return this.lossOfVariable(use.name, use.store, result);
      case 'destructured':
        return result
          ? this.lossOfPattern(use.pattern, result)
          : this.lossOfElements(use.pattern, awaitedType(project, type));
      case 'returned-by-callback': {
        const reason = isFunctionLiteral(use.callback) ? this.dropsAnswerOf(use.callback) : undefined;
        return reason && { reason, node };
      }
      case 'handed-on':
        return undefined;
      default:
        return use satisfies never;
    }
  }

  /** `all.forEach(save)` */
  lossOfNamedCallback(call: ts.CallExpression): Loss | undefined {
    const name = nameOf(call.expression) ?? '';
    if (!DROPS_ANSWERS.test(name) && !PREDICATE_TAKERS.test(name)) return undefined;
    const callback = call.arguments[/^(on|once|add\w*Listener)$/.test(name) ? 1 : 0];
    if (!callback || nameOf(callback) === undefined || nameOf(callback) === 'Boolean') return undefined;
    const gives = typeOf(this.project, unwrap(callback))
      .getCallSignatures()
      .map((signature) => resultOf(this.project, signature.getReturnType()));
    const reason = gives.length > 0 && gives.every(needsAttention) ? this.dropsAnswerOf(callback) : undefined;
    return reason && { reason, node: callback };
  }
}

function isOptional(project: Project, type: ts.Type): boolean {
  return presentMembersOf(project, type).length < membersOf(project, type).length;
}

/** How a call loses a Result: the one that it gives, or those that a callback which it is given by name returns. */
export function lossAt(project: Project, call: ts.CallExpression, options: LossOptions): Loss | undefined {
  const finder = new LossFinder(project, options);
  return finder.lossAt(call) ?? finder.lossOfNamedCallback(call);
}
