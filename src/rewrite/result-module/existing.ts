import ts from 'typescript';
import { cached, type Project } from '../../compiler/project.js';
import { isWritten, nodesNamedInProject, referencesTo } from '../../compiler/references.js';
import { functionOf, isConstant, symbolOf } from '../../compiler/symbols.js';
import { isAsync, unwrap, type FunctionNode } from '../../compiler/syntax/nodes.js';
import { isNegation } from '../../compiler/syntax/operators.js';
import { resultAt } from '../../results/recognise.js';
import { sideTestOf } from '../../results/side-tests.js';
import { idiomOfResult } from '../idioms/choose.js';
import type { Idiom } from '../idioms/idiom.js';
import { unlessRefused } from '../refusal.js';
import { canName } from '../text/file-writer.js';

export const OR_THROW = 'orThrow';

function onlyStatementOf(node: ts.Statement | undefined): ts.Statement | undefined {
  return node && ts.isBlock(node) ? (node.statements.length === 1 ? node.statements[0] : undefined) : node;
}

/** The Result that a function takes, if all that it does is throw the failure as it is, or give the value. */
function idiomRethrownBy(project: Project, fn: FunctionNode): Idiom | undefined {
  const [parameter, ...more] = fn.parameters;
  const [check, ...rest] = ts.isBlock(fn.body) ? fn.body.statements : [];
  const isPlain = more.length === 0 && !isAsync(fn) && !fn.asteriskToken;
  if (!isPlain || !parameter || !ts.isIdentifier(parameter.name) || !check || !ts.isIfStatement(check))
    return undefined;
  const { name } = parameter;
  const result = resultAt(project, parameter);
  const idiom =
    result?.form === 'settled' ? unlessRefused(() => idiomOfResult(project, result, fn.getSourceFile())) : undefined;
  const condition = unwrap(check.expression);
  const test = sideTestOf(project, isNegation(condition) ? condition.operand : condition);
  // The truth of a payload does not tell the side: an error may be `''`, and a value `0`.
  const readsPayload = [idiom?.templates.error, idiom?.templates.value].some((template) =>
    condition.getText().includes(template?.replace('$', name.text) ?? ''),
  );
  const others = [check.elseStatement ?? [], rest].flat();
  if (!idiom || test?.subject.getText() !== name.text || readsPayload || others.length !== 1) return undefined;
  const branches = [check.thenStatement, others[0]].map(onlyStatementOf);
  const [failure, success] = (test.whenTrue === 'failure') === isNegation(condition) ? branches.reverse() : branches;
  const reads = (node: ts.Expression | undefined, template: string): boolean =>
    node !== undefined && unwrap(node).getText() === template.replace('$', name.text);
  const isRethrow = failure && ts.isThrowStatement(failure) && reads(failure.expression, idiom.templates.error);
  const givesValue = success && ts.isReturnStatement(success) && reads(success.expression, idiom.templates.value);
  return isRethrow && givesValue && !referencesTo(project, name).some(isWritten) ? idiom : undefined;
}

/** The project's functions called `orThrow` whose code shows that they do what the name says. */
const rethrowersOf = cached((project: Project): { symbol: ts.Symbol; idiom: Idiom }[] =>
  nodesNamedInProject(project, OR_THROW).flatMap((name) => {
    const { parent } = name;
    const statement = isConstant(parent) ? parent.parent.parent : ts.isFunctionDeclaration(parent) ? parent : undefined;
    const isTopLevel = statement && ts.isSourceFile(statement.parent) && (parent as ts.NamedDeclaration).name === name;
    const fn = isTopLevel && ts.isIdentifier(name) ? functionOf(project, name) : undefined;
    const [symbol, idiom] = [fn && symbolOf(project, name), fn && idiomRethrownBy(project, fn)];
    return symbol && idiom ? { symbol, idiom } : [];
  }),
);

/** The project's own `orThrow` for a Result, if a file can use one. */
export function existingRethrower(project: Project, idiom: Idiom, file: ts.SourceFile): ts.Symbol | undefined {
  return rethrowersOf(project).find((each) => each.idiom.id === idiom.id && canName(project, file, each.symbol))
    ?.symbol;
}
