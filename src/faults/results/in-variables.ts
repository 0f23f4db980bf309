import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { boundNames, referencesTo, variableNamed } from '../../compiler/references.js';
import { nameOf } from '../../compiler/syntax/nodes.js';
import { isPlainlyChecked, uncheckedPathOf, type StoredResult } from '../../flow/results/stored.js';
import { useOf, type ResultUse } from '../../flow/results/uses.js';
import { elementTypesOf, needsAttention, resultAt, resultOf, type ResultType } from '../../results/recognise.js';
import { failureElements, isCheck, type CheckContext, type LostResult } from './checks.js';

function storedIn(
  project: Project,
  name: ts.Identifier,
  store: ts.Node,
  counts: (use: ResultUse) => boolean,
): StoredResult | undefined {
  const variable = variableNamed(project, name);
  return variable && { store, variables: [variable], isCheck: (reference) => counts(useOf(reference)) };
}

export function lossOfVariable(
  context: CheckContext,
  name: ts.Identifier,
  store: ts.Node,
  result: ResultType | undefined,
): LostResult | undefined {
  const isListCheck = (use: ResultUse): boolean =>
    use.kind === 'value-read'
      ? nameOf(use.access) !== 'length'
      : use.kind === 'destructured' || isCheck(context, use, undefined);
  const stored = storedIn(context.project, name, store, (use) =>
    result ? isCheck(context, use, result) : isListCheck(use),
  );
  const reason = stored && uncheckedPathOf(context.project, stored);
  return reason && { reason, node: name };
}

export function lossOfPattern(
  project: Project,
  pattern: ts.BindingPattern,
  result: ResultType,
): LostResult | undefined {
  const all = boundNames(pattern);
  const variables = failureElements(pattern, result).flatMap(({ name }) => boundNames(name));
  const [first] = variables;
  if (!first) return { reason: 'value-only', node: pattern };
  const store = pattern.parent;
  if (ts.isParameter(store)) {
    return variables.some((name) => referencesTo(project, name).length > 0)
      ? undefined
      : { reason: 'never-read', node: first };
  }
  const value = all.find((name) => !variables.includes(name));
  const reason = uncheckedPathOf(project, { store, variables, value, isCheck: () => true });
  return reason && { reason, node: first };
}

/** `const [a, b] = await Promise.all([...])`: each element is a Result of its own. */
export function lossOfElements(
  context: CheckContext,
  pattern: ts.BindingPattern,
  list: ts.Type,
): LostResult | undefined {
  const { project } = context;
  const elements: readonly ts.ArrayBindingElement[] = pattern.elements;
  const hasRest = elements.some((element) => ts.isBindingElement(element) && element.dotDotDotToken);
  if (
    !ts.isArrayBindingPattern(pattern) ||
    !project.checker.isTupleType(list) ||
    hasRest ||
    ts.isParameter(pattern.parent)
  ) {
    return undefined;
  }
  for (const [index, type] of elementTypesOf(project, list).entries()) {
    const result = resultOf(project, type);
    const element = elements[index];
    if (!needsAttention(result)) continue;
    if (!element || !ts.isBindingElement(element)) return { reason: 'list', node: pattern };
    if (!resultAt(project, element.name)) continue;
    const loss = ts.isIdentifier(element.name)
      ? lossOfVariable(context, element.name, pattern.parent, result)
      : failureElements(element.name, result).length === 0 && { reason: 'value-only' as const, node: element.name };
    if (loss) return loss;
  }
  return undefined;
}

/** Whether syntax alone shows that a variable is checked on every path, whatever its type. */
export function isVariablePlainlyChecked(context: CheckContext, name: ts.Identifier, store: ts.Node): boolean {
  const stored = storedIn(context.project, name, store, (use) => isCheck(context, use, undefined));
  return !stored || isPlainlyChecked(context.project, stored);
}
