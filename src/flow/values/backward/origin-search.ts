import ts from 'typescript';
import { isOwnCode } from '../../../compiler/files/packages.js';
import type { Project } from '../../../compiler/project.js';
import { functionOf } from '../../../compiler/symbols.js';
import type { Invocation } from '../../../compiler/syntax/calls.js';
import type { FunctionNode } from '../../../compiler/syntax/nodes.js';
import { alternativesOf } from '../../../compiler/syntax/operators.js';
import { contains } from '../../../compiler/syntax/traversal.js';
import { CALL, type AccessPath } from '../access-path.js';
import type { Destinations, Origins } from '../destinations.js';
import { Search } from '../search.js';

/** The steps of the backward search, and the forward search that they start. They recurse through the search. */
export interface BackwardSteps {
  traceExpression: (search: OriginSearch, node: ts.Expression, path: AccessPath) => void;
  traceDeclaration: (search: OriginSearch, node: ts.Node, path: AccessPath) => void;
  usesOfFunction: (project: Project, fn: FunctionNode) => Destinations;
}

/** Follows a value back to where it was made. It goes by assignments and calls, so a cast or an `any` hides nothing. */
export class OriginSearch extends Search {
  readonly origins: Origins = { made: new Set(), unknown: [] };
  /** The search that this one is a part of, or else itself. */
  readonly whole: OriginSearch = this;

  /** @param wantsContainer Whether an array or a map is itself what is looked for, and not what it carries. */
  constructor(
    project: Project,
    owner: ts.Type | undefined,
    readonly steps: BackwardSteps,
    readonly wantsContainer: boolean,
  ) {
    super(project, owner);
  }

  giveUp(node: ts.Node): void {
    this.origins.unknown.push(node);
  }

  value(expression: ts.Expression | undefined, path: AccessPath): void {
    for (const node of expression ? alternativesOf(expression) : []) {
      this.visit(node, path, 'value', () => {
        this.steps.traceExpression(this, node, path);
      });
    }
  }

  /** The one call of a function that matters, where that is known. */
  callOf?(fn: FunctionNode): Invocation | undefined;

  /** Follows one of many values that meet in a container or in generic code, if its type can hold the wanted one. */
  amongOthers(expression: ts.Expression, path: AccessPath): void {
    const node = ts.isSpreadElement(expression) ? expression.expression : expression;
    if (this.mayHoldAt(node, path)) this.value(node, path);
  }

  declaration(node: ts.Node, path: AccessPath): void {
    this.visit(node, path, 'declaration', () => {
      this.steps.traceDeclaration(this, node, path);
    });
  }
}

/**
 * Follows the return value of one call into a generic function. Its parameters stand for that call's arguments alone, so what
 * the function's other callers give it does not get mixed in. Outside the function, the search goes on as before.
 */
class SearchInCall extends OriginSearch {
  override readonly origins: Origins;

  constructor(
    override readonly whole: OriginSearch,
    private readonly fn: FunctionNode,
    private readonly call: Invocation,
  ) {
    super(whole.project, whole.owner, whole.steps, whole.wantsContainer);
    this.origins = whole.origins;
  }

  override value(expression: ts.Expression | undefined, path: AccessPath): void {
    if (expression && contains(this.fn, expression)) super.value(expression, path);
    else this.whole.value(expression, path);
  }

  override declaration(node: ts.Node, path: AccessPath): void {
    if (contains(this.fn, node)) super.declaration(node, path);
    else this.whole.declaration(node, path);
  }

  override callOf(fn: FunctionNode): Invocation | undefined {
    return fn === this.fn ? this.call : undefined;
  }
}

/** Follows what a call of the project's own generic function gives. False if the call is of anything else. */
export function traceGenericCall(search: OriginSearch, call: ts.CallExpression, path: AccessPath): boolean {
  const fn =
    search === search.whole && ts.isIdentifier(call.expression)
      ? functionOf(search.project, call.expression)
      : undefined;
  if (!fn?.typeParameters || contains(fn, call) || !isOwnCode(search.project, fn)) return false;
  const inner = new SearchInCall(search, fn, call);
  inner.declaration(fn, [CALL, ...path]);
  inner.run();
  return true;
}
