import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { isVariableReference, isWritten, nodesNamed, scopeOf, variableNamed } from '../../compiler/references.js';
import { signaturesOf } from '../../compiler/rough-types.js';
import { callOn } from '../../compiler/syntax/calls.js';
import { isTested, regionAround } from '../../compiler/syntax/control.js';
import { isThisOrSuper, returnedExpressions } from '../../compiler/syntax/functions.js';
import { isMemberAccess, nameOf } from '../../compiler/syntax/nodes.js';
import { isDiscarded } from '../../compiler/syntax/operators.js';
import { contains, enclosingFunction, someNode, visitAll, visitOwn } from '../../compiler/syntax/traversal.js';

// A `break` or a `throw` compiles wherever a statement may stand. All that it does to other code is to change which
// paths reach it. Where no type can depend on that, the edit is proved without compiling it.

function isAssertion(project: Project, node: ts.Node): boolean {
  const asserts = ({ declaration }: ts.Signature): boolean =>
    !!declaration?.type && ts.isTypePredicateNode(declaration.type) && !!declaration.type.assertsModifier;
  return ts.isCallExpression(node) && isDiscarded(node) && signaturesOf(project, node.expression).some(asserts);
}

/** Whether a node may narrow the types of its variables. */
function mayNarrow(project: Project, node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isVariableDeclarationList(node)) return !(node.flags & ts.NodeFlags.BlockScoped);
  if (!ts.isExpression(node)) return false;
  return (
    ts.isSwitchStatement(parent) ||
    ts.isCaseClause(parent) ||
    ts.isForInStatement(parent) ||
    ((ts.isIdentifier(node) || isMemberAccess(node)) && isWritten(node)) ||
    // These give `const rows = []` its type.
    (isMemberAccess(node) && ['push', 'unshift'].includes(nameOf(node) ?? '')) ||
    isTested(node) ||
    isAssertion(project, node)
  );
}

/** A test of `const isUp = !!link` narrows `link`, and one of the `kind` in `const { kind, size } = shape` all three. */
function narrowedWith({ parent }: ts.Identifier): readonly ts.Node[] {
  const declaration = ts.isBindingElement(parent) ? ts.walkUpBindingElementsAndPatterns(parent) : parent;
  // A callback's parameters may be the parts of one union of tuples.
  return ts.isParameter(declaration) && !declaration.type ? declaration.parent.parameters : [declaration];
}

/** The variables, and each `this`, whose types may depend on the path through a statement. */
function narrowedIn(project: Project, statement: ts.Statement): Set<ts.Node> {
  const roots = new Set<ts.Node>();
  const narrowed = new Set<ts.Node>();
  visitOwn(statement, (node) => {
    if (mayNarrow(project, node)) roots.add(node);
  });
  for (const root of roots) {
    visitAll(root, (node) => {
      if (ts.isFunctionLike(node) || (ts.isTypeNode(node) && !isThisOrSuper(node))) return false;
      const isName = isVariableReference(node) || (ts.isIdentifier(node) && !isMemberAccess(node.parent));
      const variable = isName ? variableNamed(project, node) : undefined;
      const isHere = variable?.getSourceFile() === statement.getSourceFile();
      if (isName || isThisOrSuper(node)) narrowed.add(variable && isHere ? variable : node);
      for (const alias of variable && isHere ? narrowedWith(variable) : []) roots.add(alias);
      return true;
    });
  }
  return narrowed;
}

/** Whether code that can run after a statement mentions a variable, or `this`. */
function isMentionedAfter(project: Project, statement: ts.Statement, mention: ts.Node): boolean {
  const region = regionAround(statement);
  const variable = variableNamed(project, mention);
  const scope = variable === mention && contains(region, variable) ? scopeOf(variable) : region;
  if (contains(statement, scope)) return false;
  const within = contains(region, scope) ? scope : region;
  let start = statement.end;
  for (let node = statement.parent; node !== within; node = node.parent) {
    if (ts.isIterationStatement(node, false)) start = node.pos;
  }
  // A `for (let ...)` carries its variable into the next round.
  if (ts.isForStatement(within)) start = within.pos;
  return ts.isIdentifier(mention)
    ? nodesNamed(within, mention.text).some((node) => node.pos >= start && isVariableReference(node))
    : someNode(within, (node) => node.pos >= start && isThisOrSuper(node));
}

/** Whether a `break` or a `throw` that no path reaches would be no error. */
export function allowsUnreachableCode({ program }: Project): boolean {
  return program.getCompilerOptions().allowUnreachableCode !== false;
}

/**
 * Whether every type stays the same when some paths through a statement end in a throw. The caller must ensure that
 * some path still completes, since unreachable code loses its narrowing.
 */
export function mayLosePaths(project: Project, statement: ts.Statement): boolean {
  const fn = enclosingFunction(statement);
  // An inferred return type, and the code after a function that is called on the spot, depend on the paths too.
  const isSealed = !fn || (!callOn(fn) && (fn.type !== undefined || returnedExpressions(fn).length === 0));
  return (
    isSealed &&
    allowsUnreachableCode(project) &&
    ![...narrowedIn(project, statement)].some((mention) => isMentionedAfter(project, statement, mention))
  );
}
