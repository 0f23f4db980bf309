import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { declaredName } from '../../compiler/symbols.js';
import { functionName, holderOf } from '../../compiler/syntax/functions.js';
import { isFunctionNode, nameOf } from '../../compiler/syntax/nodes.js';
import { enclosingFunction, visitAll } from '../../compiler/syntax/traversal.js';
import { lineageOf } from '../../compiler/types.js';
import { expectedErrorAt } from '../../faults/throws/by-kind.js';
import { mayHaveThrowSite, throwSiteAt, type ThrowSite } from '../../flow/throwing/throw-sites.js';
import { nearestChoice } from '../../policy/validate.js';
import type { ErrorValue } from '../../taxonomy/errors.js';
import { fail } from '../terminal.js';
import { isDisabled } from './disable-comments.js';

/** An expected throw that was asked for. */
export interface SelectedThrow extends ThrowSite {
  error: ErrorValue;
}

/** The names of the functions around a node, each also as `Class.method`. */
export function functionNamesAt(node: ts.Node): string[] {
  const names: string[] = [];
  for (let fn = enclosingFunction(node); fn; fn = enclosingFunction(fn)) {
    const name = ts.isConstructorDeclaration(fn) ? 'constructor' : functionName(fn);
    const { parent } = holderOf(fn);
    const owner = ts.isObjectLiteralExpression(parent) ? parent.parent : parent;
    const ownerName = ts.isClassLike(owner) || ts.isVariableDeclaration(owner) ? nameOf(owner.name) : undefined;
    if (name !== undefined) names.push(...(ownerName === undefined ? [] : [`${ownerName}.${name}`]), name);
  }
  return names;
}

/** The throws that `--error` and `--function` pick. */
export class Slice {
  private readonly seen = { error: new Set<string>(), function: new Set<string>() };

  constructor(private readonly wanted: { error?: string[]; function?: string[] }) {}

  private picks(option: 'error' | 'function', names: readonly string[]): boolean {
    for (const name of names) this.seen[option].add(name);
    return this.wanted[option]?.some((name) => names.includes(name)) ?? true;
  }

  /** Whether a file's text may have a throw, or a name that was asked for. A project with none need not be compiled. */
  mayConcern(text: string): boolean {
    return (this.wanted.error ?? this.wanted.function) !== undefined || mayHaveThrowSite(text);
  }

  throwsIn(project: Project, file: ts.SourceFile): SelectedThrow[] {
    const throwSites: SelectedThrow[] = [];
    visitAll(file, (node) => {
      // A name that exists and has nothing left to convert is no mistake: a second run finds just that.
      if (ts.isClassLike(node) && node.name) this.seen.error.add(node.name.text);
      if (ts.isImportSpecifier(node)) this.seen.error.add((node.propertyName ?? node.name).text);
      if (this.wanted.function && isFunctionNode(node)) this.picks('function', functionNamesAt(node.body));
      const site = throwSiteAt(project, node);
      const error = site && expectedErrorAt(project, site);
      if (!error || isDisabled(node)) return;
      const classes = error.symbol ? lineageOf(project, error.symbol).map(declaredName) : [];
      if (this.picks('error', classes) && this.picks('function', functionNamesAt(node)))
        throwSites.push({ ...site, error });
    });
    return throwSites;
  }

  /** Fails on a name that none of the files has. */
  checkNames(): void {
    for (const option of ['error', 'function'] as const) {
      const known = [...this.seen[option]];
      const wrong = this.wanted[option]?.find((name) => !known.includes(name));
      const hint = wrong !== undefined && known.length > 0 ? ` Did you mean "${nearestChoice(wrong, known)}"?` : '';
      if (wrong !== undefined)
        fail(
          `--${option} names "${wrong}", which is no ${option === 'error' ? 'class' : option} in the selected files.${hint}`,
        );
    }
  }
}
