import ts from 'typescript';
import { append } from '../../compiler/collections.js';
import { boundNames, isVariableReference, isWritten } from '../../compiler/references.js';
import { isThisOrSuper } from '../../compiler/syntax/functions.js';
import { isFunctionNode, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { specifiersIn } from '../../compiler/syntax/specifiers.js';
import { findAll, findOwn, visitAll, visitOwn } from '../../compiler/syntax/traversal.js';

/** The syntax that the type of a declaration can depend on: all but its function bodies, and what those return. */
export interface Signature {
  /** Its tokens, so that layout and comments do not count. */
  tokens: string;
  variables: Set<string>;
  /** The conditions that may narrow a returned variable. The type can grow only if one of them goes. */
  guards: string[];
}

/** The statements that declare or assign each local variable of a function. */
function definitionsIn(fn: FunctionNode): Map<string, ts.Node[]> {
  const definitions = new Map<string, ts.Node[]>();
  visitOwn(fn.body, (node) => {
    if (ts.isVariableDeclaration(node)) {
      const loop = node.parent.parent;
      const parts = ts.isForOfStatement(loop) ? [node, loop.expression] : [node];
      for (const { text } of boundNames(node.name)) for (const part of parts) append(definitions, text, part);
    } else if (ts.isIdentifier(node) && (isWritten(node) || isPushedTo(node))) {
      append(definitions, node.text, ts.findAncestor(node, ts.isStatement) ?? node);
    } else if (ts.isDeclarationStatement(node) && node.name) {
      append(definitions, node.name.text, node);
    }
  });
  return definitions;
}

/** An array that starts as `[]` takes its type from what is pushed. */
function isPushedTo({ parent }: ts.Identifier): boolean {
  return ts.isPropertyAccessExpression(parent) && parent.name.text === 'push';
}

function variablesIn(node: ts.Node): string[] {
  return findAll(node, isVariableReference).map(({ text }) => text);
}

/** The code that an inferred return type comes from: the returned values, and the locals that they are made of. */
function returnSliceOf(fn: FunctionNode): { slice: ts.Node[]; guards: ts.Node[] } {
  if (!ts.isBlock(fn.body)) return { slice: [fn.body], guards: [] };
  const definitions = definitionsIn(fn);
  const slice = new Set<ts.Node>([
    ...findOwn(fn.body, ts.isReturnStatement),
    ...findOwn(fn.body, ts.isYieldExpression),
  ]);
  const variables = new Set<string>();
  for (const node of slice) {
    for (const name of variablesIn(node).filter((each) => !variables.has(each))) {
      variables.add(name);
      for (const definition of definitions.get(name) ?? []) slice.add(definition);
    }
  }
  const guards = findOwn(fn.body, ts.isIfStatement)
    .map(({ expression }) => expression)
    .filter((condition) => variablesIn(condition).some((name) => variables.has(name)));
  return { slice: [...slice], guards };
}

/** The name by which some code refers to the module of an `import()` or a `require`. */
export function moduleVariable(specifier: string): string {
  return `import ${specifier}`;
}

/** @param skipped Members that have a signature of their own. */
export function signatureOf(root: ts.Node, skipped: ReadonlySet<ts.Node>): Signature {
  const tokens: (string | number)[] = [];
  const variables = new Set<string>();
  const guards: string[] = [];
  const specifiers = new Set<ts.Node>(specifiersIn(root.getSourceFile()));
  const pending = new Set([root]);
  for (const start of pending) {
    visitAll(start, (node) => {
      const { parent } = node;
      if (skipped.has(node)) return false;
      // No type depends on what is inside a JSX element.
      if (ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node)) return false;
      if (node !== start && isFunctionNode(parent) && parent.body === node) {
        const inferred = parent.type || ts.isConstructorDeclaration(parent) ? undefined : returnSliceOf(parent);
        for (const each of inferred?.slice ?? []) pending.add(each);
        guards.push(...(inferred?.guards ?? []).map((guard) => guard.getText()));
        return false;
      }
      tokens.push(node.kind, ts.isMemberName(node) || ts.isLiteralExpression(node) ? node.text : '');
      if (isVariableReference(node)) variables.add(node.text);
      else if (isThisOrSuper(node)) variables.add('this');
      else if (specifiers.has(node)) variables.add(moduleVariable((node as ts.StringLiteralLike).text));
      return true;
    });
  }
  return { tokens: tokens.join(' '), variables, guards };
}

export function mayHaveOtherType(before: Signature, after: Signature): boolean {
  return before.tokens !== after.tokens || before.guards.some((guard) => !after.guards.includes(guard));
}
