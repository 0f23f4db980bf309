import ts from 'typescript';
import { isFunctionNode, type FunctionNode } from './nodes.js';

export function enclosingFunction(node: ts.Node): FunctionNode | undefined {
  return ts.findAncestor(node.parent, isFunctionNode);
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end && outer.getSourceFile() === inner.getSourceFile();
}

/** Visits a node and all below it in source order, without recursion. Returning `false` skips a node's children. */
export function visitAll(root: ts.Node, visit: (node: ts.Node) => unknown): void {
  const stack = [root];
  const children: ts.Node[] = [];
  const collect = (child: ts.Node): void => {
    children.push(child);
  };
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (visit(node) === false) continue;
    node.forEachChild(collect);
    for (let child = children.pop(); child; child = children.pop()) stack.push(child);
  }
}

/** Like `visitAll`, but does not descend into nested functions. */
export function visitOwn(root: ts.Node, visit: (node: ts.Node) => unknown): void {
  visitAll(root, (node) => visit(node) !== false && (node === root || !ts.isFunctionLike(node)));
}

export function findAll<Found extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is Found): Found[] {
  const found: Found[] = [];
  visitAll(root, (node) => {
    if (test(node)) found.push(node);
  });
  return found;
}

/** The matching nodes outside nested functions. */
export function findOwn<Found extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is Found): Found[] {
  const found: Found[] = [];
  visitOwn(root, (node) => {
    if (test(node)) found.push(node);
  });
  return found;
}

export function someNode(root: ts.Node, test: (node: ts.Node) => boolean): boolean {
  let found = false;
  visitAll(root, (node) => !(found ||= test(node)));
  return found;
}

/** In nodes sorted by position, the index of the first that starts at or after `position`. */
export function firstFrom(nodes: readonly ts.Node[], position: number): number {
  let low = 0;
  let high = nodes.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((nodes[middle]?.pos ?? position) < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The functions around a node, innermost first. */
export function enclosingFunctions(node: ts.Node): FunctionNode[] {
  const functions: FunctionNode[] = [];
  for (let fn = enclosingFunction(node); fn; fn = enclosingFunction(fn)) functions.push(fn);
  return functions;
}
