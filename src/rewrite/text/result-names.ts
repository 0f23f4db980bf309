import ts from 'typescript';
import { isOwnCode } from '../../compiler/files/packages.js';
import type { Project } from '../../compiler/project.js';
import { boundNames } from '../../compiler/references.js';
import { declarationOfSymbol, declaredName } from '../../compiler/symbols.js';
import { isInvocation, receiverOf } from '../../compiler/syntax/calls.js';
import { isAssignment, nameOf, outermost, unwrap } from '../../compiler/syntax/nodes.js';
import { awaitedType, isNullish, typeOf } from '../../compiler/types.js';
import { lowerFirst, upperFirst } from '../../compiler/syntax/letter-case.js';

const VERB =
  /^[_#]*(get|find|load|fetch|read|parse|create|build|make|resolve|lookUp|lookup|ensure|check|validate|verify|require|to)(?![a-z])/;
const CHECK = /^[_#]*(ensure|check|validate|verify|require)/;
/** In `getOrCreate` or `validateAndSave`, the words after the first verb are not a noun. */
const SECOND_VERB = /^(And|Or)[A-Z]/;
const QUESTION = /^(is|has|can|may)[A-Z]/;
const QUALIFIER = /(^|(?<=[a-z]))(By|From|from|For|With)[A-Z].*/;
/** Method names so generic that the receiver's name is used instead. */
const GENERIC_VERB = /^(execute|run|handle|call|invoke|perform)$/;

/** The name of the variable, property or single destructured binding that receives a value. */
function targetName(anchor: ts.Node): string | undefined {
  const { parent } = outermost(anchor);
  if (isAssignment(parent)) return nameOf(parent.left);
  if (ts.isPropertyAssignment(parent)) return nameOf(parent.name);
  const [only, ...others] = ts.isVariableDeclaration(parent) ? boundNames(parent.name) : [];
  return others.length === 0 ? only?.text : undefined;
}

function nameOfType(project: Project, type: ts.Type): string | undefined {
  const symbol = type.aliasSymbol ?? type.getSymbol();
  const declaration = declarationOfSymbol(symbol);
  const isNamed = symbol && declaration && isOwnCode(project, declaration) && /^[A-Z][a-z]/.test(declaredName(symbol));
  return isNamed ? lowerFirst(declaredName(symbol)) : undefined;
}

/** Names for the Result of a call, in the words of the code around it, the best first. */
export function resultNamesFor(project: Project, { node, anchor }: { node: ts.Node; anchor: ts.Node }): string[] {
  if (!ts.isCallExpression(node)) return [];
  const receiver = receiverOf(node);
  const method = nameOf(node.expression) ?? 'call';
  const object = receiver && unwrap(receiver);
  const owner = nameOf(object && isInvocation(object) ? object.expression : object);
  const action = lowerFirst((GENERIC_VERB.test(method) ? owner : undefined) ?? method);
  const hasNoun = VERB.test(action) && !SECOND_VERB.test(action.replace(VERB, ''));
  const noun = hasNoun ? lowerFirst(action.replace(VERB, '').replace(QUALIFIER, '')) : '';
  const type = awaitedType(project, typeOf(project, node));
  // `validateToken` returns no token, so its Result is called `tokenCheck`.
  const checkName = CHECK.test(action) && noun !== '' ? noun + (QUESTION.test(noun) ? '' : 'Check') : '';
  const subject = isNullish(type) ? checkName : noun || (nameOfType(project, type) ?? '');
  const target = targetName(anchor);
  const argument = nameOf(node.arguments.find((each) => !ts.isLiteralExpression(each)));
  const last = `${action}Result`;
  return [
    target === undefined || /^res(ult)?$|Result$/.test(target) ? '' : `${target}Result`,
    subject,
    ...[argument, owner].map((prefix) =>
      subject && prefix && lowerFirst(prefix) !== subject ? lowerFirst(prefix) + upperFirst(subject) : '',
    ),
    subject && `${subject}Result`,
    last,
    argument === undefined ? '' : argument + upperFirst(last),
    last,
  ].filter(Boolean);
}
