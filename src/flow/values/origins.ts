import ts from 'typescript';
import { alternativesOf } from '../../compiler/operators.js';
import type { Project } from '../../compiler/project.js';
import { isMemberAccess, unwrap } from '../../compiler/syntax.js';
import { typeOf } from '../../compiler/types.js';
import { type AccessPath } from './access-path.js';
import { traceDeclaration } from './origin-declarations.js';
import { traceExpression } from './origin-expressions.js';
import { nestedSearch, Search } from './search.js';

/** Where a value may have been made. */
export interface Origins {
  /** The project's own functions, classes, literals and `new` expressions. */
  made: Set<ts.Node>;
  /** The places where it comes from a library, or where its trail is lost. */
  unknown: ts.Node[];
}

/** Follows a value back to where it was made. It goes by assignments and calls, so a cast or an `any` hides nothing. */
export class OriginSearch extends Search {
  readonly origins: Origins = { made: new Set(), unknown: [] };

  /** @param wantsContainer Whether an array or a map is itself what is looked for, and not what it carries. */
  constructor(
    project: Project,
    owner: ts.Type | undefined,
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
        traceExpression(this, node, path);
      });
    }
  }

  /** One of many values that meet in a container or in generic code. */
  amongOthers(expression: ts.Expression, path: AccessPath): void {
    const node = ts.isSpreadElement(expression) ? expression.expression : expression;
    if (this.mayHoldAt(node, path)) this.value(node, path);
  }

  declaration(node: ts.Node, path: AccessPath): void {
    this.visit(node, path, 'declaration', () => {
      traceDeclaration(this, node, path);
    });
  }
}

function searchFrom(project: Project, expression: ts.Expression, wantsContainer: boolean): Origins {
  const node = unwrap(expression);
  const owner =
    isMemberAccess(node) && !wantsContainer
      ? project.checker.getNonNullableType(typeOf(project, node.expression))
      : undefined;
  const search = new OriginSearch(project, owner?.isUnion() ? undefined : owner, wantsContainer);
  search.value(expression, []);
  search.run();
  return search.origins;
}

const lost = (node: ts.Node): Origins => ({ made: new Set(), unknown: [node] });

/** The functions and classes that a callee may be. */
export const functionsAt = nestedSearch((project, callee: ts.Expression) => searchFrom(project, callee, false), lost);

/** The objects and containers that an expression may be. */
export const objectsAt = nestedSearch((project, object: ts.Expression) => searchFrom(project, object, true), lost);
