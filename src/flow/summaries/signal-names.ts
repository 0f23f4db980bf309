import ts from 'typescript';
import { mayRunInline } from '../../compiler/callbacks.js';
import { append } from '../../compiler/collections.js';
import { ownFiles } from '../../compiler/files/own-files.js';
import { namesPackage, packageNameIn } from '../../compiler/files/packages.js';
import { cached, type Project } from '../../compiler/project.js';
import { tagsOn } from '../../compiler/syntax/comments.js';
import { functionName } from '../../compiler/syntax/functions.js';
import { hasModifier, isInvocation, nameOf, unwrap, type Invocation } from '../../compiler/syntax/nodes.js';
import { enclosingFunction, visitAll } from '../../compiler/syntax/traversal.js';
import { KIND_TAG } from '../../taxonomy/classes.js';
import { bareName, FRAMEWORKS } from '../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { kindOfName } from '../../taxonomy/names.js';

/** What a file says, by syntax alone, about how a signal could travel through it. */
interface Outline {
  /** The names that stand for a signal, or for something that throws one. */
  sources: string[];
  /** For a name: the functions, classes, variables and aliases that mention it where it could raise an error. */
  dependants: Map<string, Set<string>>;
}

const SIGNALS_OF_FRAMEWORK = FRAMEWORKS.map(({ packages, errors = {}, factories = {}, throwers = {} }) => ({
  packages,
  names: [
    ...[errors, factories].flatMap((table) => Object.keys(table).filter((name) => table[name] === 'signal')),
    ...Object.keys(throwers).filter((name) => throwers[name]?.kind === 'signal'),
  ].map(bareName),
}));

/** These need no import. */
const GLOBAL_SIGNALS = ['Response', 'DOMException', 'throwIfAborted', 'reason', 'rollback'];

/** The name by which callers know the function that a node runs in. */
function ownerName(node: ts.Node): string | undefined {
  let fn = enclosingFunction(node);
  while (fn && mayRunInline(fn)) fn = enclosingFunction(fn);
  if (fn && ts.isConstructorDeclaration(fn)) return nameOf(fn.parent.name);
  return fn && (functionName(fn) ?? 'default');
}

const outlineOf = cached((file: ts.SourceFile): Outline => {
  const { sources, dependants }: Outline = { sources: [], dependants: new Map() };
  const link = (from: string | undefined, to: string | undefined): void => {
    if (from !== undefined && to !== undefined)
      dependants.set(from, (dependants.get(from) ?? new Set<string>()).add(to));
  };
  const hasTags = file.text.includes(`@${KIND_TAG}`);
  visitAll(file, (node) => {
    if (isInvocation(node)) {
      const isCall = ts.isCallExpression(node);
      const owner = ownerName(node);
      link(nameOf(node.expression), owner);
      if (isCall)
        link(
          nameOf(node.arguments[0] && unwrap(node.arguments[0])),
          guesses.callsFirstArgument.matches(nameOf(node.expression)) ? owner : undefined,
        );
      if (!isCall && kindOfName(nameOf(node.expression) ?? '') === 'signal')
        sources.push(nameOf(node.expression) ?? '');
    } else if (ts.isThrowStatement(node)) {
      link(nameOf(node.expression), ownerName(node));
    } else if (ts.isClassLike(node)) {
      const isTagged = hasTags && tagsOn(node, KIND_TAG).some(({ text }) => text.startsWith('signal'));
      if (node.name && (isTagged || kindOfName(node.name.text) === 'signal')) sources.push(node.name.text);
      link(nameOf(node.heritageClauses?.[0]?.types[0]?.expression), node.name?.text);
    } else if (ts.isImportDeclaration(node)) {
      const from = packageNameIn(nameOf(node.moduleSpecifier) ?? '');
      for (const { packages, names } of SIGNALS_OF_FRAMEWORK) {
        if (packages.some((pattern) => namesPackage(pattern, from))) sources.push(...names);
      }
      link('default', node.importClause?.name?.text);
    } else if (ts.isImportSpecifier(node) || ts.isExportSpecifier(node)) {
      link(node.propertyName?.text, node.name.text);
    } else if (ts.isExportAssignment(node)) {
      link(nameOf(node.expression), 'default');
    } else if (
      (ts.isVariableDeclaration(node) || ts.isPropertyAssignment(node) || ts.isPropertyDeclaration(node)) &&
      node.initializer
    ) {
      const value = unwrap(node.initializer);
      link(
        nameOf(ts.isNewExpression(value) ? value.expression : ts.isIdentifier(value) ? value : undefined),
        nameOf(node.name),
      );
    }
    if (ts.isFunctionDeclaration(node) && hasModifier(node, ts.SyntaxKind.DefaultKeyword))
      link(node.name?.text, 'default');
  });
  return { sources, dependants };
});

/**
 * The names whose call may throw a signal. Resolving a call is costly and signals are rare, so this errs on the
 * side of too many names, and leaves it to the checker to confirm the few calls that have one.
 */
const namesLeadingToSignals = cached((project: Project): ReadonlySet<string> => {
  const outlines = ownFiles(project).map(outlineOf);
  const configured = (project.policy.errors?.signal ?? []).flatMap((entry) =>
    typeof entry === 'string' ? entry : (entry.name ?? [entry.code].flat().map(String)),
  );
  const names = new Set([...GLOBAL_SIGNALS, ...configured, ...outlines.flatMap(({ sources }) => sources)]);
  const dependants = new Map<string, Set<string>[]>();
  for (const outline of outlines) {
    for (const [name, users] of outline.dependants) append(dependants, name, users);
  }
  for (const name of names) for (const users of dependants.get(name) ?? []) for (const user of users) names.add(user);
  return names;
});

/** Whether a call may throw a signal, by names alone. */
export function mayThrowSignal(project: Project, call: Invocation): boolean {
  const names = namesLeadingToSignals(project);
  return [call.expression, call.arguments?.[0]].some((node) => names.has(nameOf(node) ?? ''));
}
