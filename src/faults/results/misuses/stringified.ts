import ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { isInvocation } from '../../../compiler/syntax/calls.js';
import { nameOf, unwrapAwaited } from '../../../compiler/syntax/nodes.js';
import { alternativesOf, isNullishLiteral } from '../../../compiler/syntax/operators.js';
import { isLogger } from '../../../flow/catching/forwarding.js';
import { isSentToClient, valuesPossiblySentBy } from '../../../flow/catching/http/responses.js';
import { declares, isPlainData } from '../../../flow/responses/wire-formats.js';
import { mayBeResult } from '../../../flow/results/candidates.js';
import { resultAt, type ResultType } from '../../../results/recognise.js';
import { guesses } from '../../../taxonomy/guesses/index.js';
import { wordsOf } from '../../../taxonomy/names.js';
import { isInTestFile } from '../../../taxonomy/specifiers.js';
import { isStringify, uncheckedResultsIn, type MisplacedResult } from './misplaced.js';

/** Whether a text goes into a log line or an error's message, where the whole Result is worth seeing. */
function isDiagnostic(text: ts.Node): boolean {
  const isSuch = (node: ts.Node): boolean =>
    ts.isThrowStatement(node) ||
    (isInvocation(node) &&
      (isLogger(node.expression) || guesses.errorSuffix.matches(wordsOf(nameOf(node.expression) ?? ''))));
  return !!ts.findAncestor(text.parent, (node) => isSuch(node) || (ts.isStatement(node) ? 'quit' : false));
}

/** The Results that a template or `JSON.stringify` turns into text, where their value was meant. */
export function resultsWrittenBy(project: Project, node: ts.Node): MisplacedResult[] {
  if (ts.isTemplateExpression(node) && !ts.isTaggedTemplateExpression(node.parent)) {
    const isReadable = (result: ResultType): boolean => declares(project, result, 'toString') && isDiagnostic(node);
    return node.templateSpans
      .flatMap(({ expression }) => alternativesOf(expression).map(unwrapAwaited))
      .filter((value) => {
        const result = mayBeResult(project, value) ? resultAt(project, value) : undefined;
        return result && !result.library?.hasBareValue && !isReadable(result);
      })
      .map((value) => ({ place: 'text', node: value }));
  }
  const [value, replacer] = isStringify(project, node) ? node.arguments : [];
  if (!value || (replacer && !isNullishLiteral(replacer))) return [];
  const isBody = valuesPossiblySentBy(node.parent)[0] === node;
  return (isDiagnostic(node) ? [] : uncheckedResultsIn(project, value, false))
    .filter(([, result]) => !isPlainData(result) && !declares(project, result, 'toJSON'))
    .filter(() => !(isBody && isSentToClient(project, node)) && !isInTestFile(project, node))
    .map(([part]) => ({ place: 'json', node: part }));
}
