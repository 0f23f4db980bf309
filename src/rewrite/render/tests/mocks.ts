import path from 'node:path';
import ts from 'typescript';
import { dependenciesOf } from '../../../compiler/files/packages.js';
import { isGlobal } from '../../../compiler/symbols.js';
import { tryGuarding } from '../../../compiler/syntax/control.js';
import { isAsync, isFunctionNode, unwrap, type FunctionNode } from '../../../compiler/syntax/nodes.js';
import { contains, findOwn } from '../../../compiler/syntax/traversal.js';
import { isThenable, typeOf } from '../../../compiler/types.js';
import { IdiomWriter } from '../../idioms/idiom.js';
import { completes } from '../../plan/completion.js';
import type { Unit } from '../../plan/steps/units.js';
import { refuse, whereIs } from '../../refusal.js';
import { failureMockedBy } from '../../tests/mocked-failures.js';
import { hoistedCallAround, libraryCalleeOf, settingOf } from '../../tests/runners.js';
import { braces, codeOf, lines, replacing, splice, tight, type Code } from '../../text/code.js';
import type { RenderContext } from '../context.js';
import { plainFailureCode } from '../plain-failures.js';
import { asArrowBody } from '../statements/returns.js';
/** Writes what one mock of a converted function gives. */
class MockWriter {
  constructor(
    private readonly context: RenderContext,
    private readonly unit: Unit,
    private readonly mock: ts.Node,
  ) {}

  private refuse(): never {
    const { context, unit, mock } = this;
    refuse({ id: 'mock-not-rewritten', name: unit.name, place: whereIs(context.project, mock) }, unit.signatures[0]);
  }

  private get idiom(): IdiomWriter {
    const { context, unit, mock } = this;
    const hoisted = hoistedCallAround(context.project, mock);
    const isJest = hoisted && libraryCalleeOf(context.project, hoisted).startsWith('jest.');
    // Babel's plugin for Jest refuses a module's factory that names an import.
    const transformers = dependenciesOf(context.project, path.dirname(mock.getSourceFile().fileName));
    if (isJest && !['ts-jest', '@swc/jest'].some((name) => transformers.includes(name))) this.refuse();
    return context.idiom(unit.idiom);
  }

  private failure(error: ts.Expression | undefined): Code | undefined {
    const { context, unit } = this;
    const failure = error && failureMockedBy(context.project, unit, error);
    if (!failure) return undefined;
    return this.idiom.err(failure.plain ? plainFailureCode(context, failure.plain, false) : codeOf(error));
  }

  /** The Result, or the promise of one, for a value that a mock gave. */
  private result(value: ts.Expression, canAwait: boolean): Code {
    const { project } = this.context;
    const node = unwrap(value);
    const [inner] = ts.isCallExpression(node) ? node.arguments : [];
    const isSettledBy = (name: string): boolean =>
      ts.isCallExpression(node) && isGlobal(project, node.expression, name);
    if (isSettledBy('Promise.reject')) {
      const failure = this.failure(inner);
      return failure === undefined ? codeOf(value) : `Promise.resolve(${failure})`;
    }
    if (isSettledBy('Promise.resolve'))
      return `Promise.resolve(${inner ? this.result(inner, false) : this.idiom.ok('undefined')})`;
    if (!isThenable(project, typeOf(project, value))) return this.idiom.ok(codeOf(value));
    return canAwait
      ? this.idiom.ok(`await ${tight(codeOf(value), value)}`)
      : `${tight(codeOf(value), value)}.then((value) => ${asArrowBody(this.idiom.ok('value'))})`;
  }

  implementation(fn: FunctionNode): Code {
    const { project, style } = this.context;
    const { body, type } = fn;
    const untyped = type ? [{ start: type.pos - 1, end: type.end, code: '' }] : [];
    if (!ts.isBlock(body)) {
      const value = ts.isParenthesizedExpression(body) ? body.expression : body;
      return splice(fn, [...untyped, replacing(body, asArrowBody(this.result(value, isAsync(fn))))]);
    }
    const returning = (code: Code): Code => `return ${code}${style.semicolon}`;
    const returns = findOwn(body, ts.isReturnStatement).map((statement) =>
      replacing(
        statement,
        returning(statement.expression ? this.result(statement.expression, isAsync(fn)) : this.idiom.ok('undefined')),
      ),
    );
    const throws = findOwn(body, ts.isThrowStatement).flatMap((statement) => {
      const failure = tryGuarding(statement) ? undefined : this.failure(statement.expression);
      const isPromised = this.unit.givesPromise && !isAsync(fn);
      return failure === undefined
        ? []
        : replacing(statement, returning(isPromised ? `Promise.resolve(${failure})` : failure));
    });
    const block = splice(body, [...returns, ...throws]);
    if (!completes(project, body)) return splice(fn, [...untyped, replacing(body, block)]);
    const inner = block.slice(1, -1).trim().replaceAll(`\n${style.indent}`, '\n');
    return splice(fn, [
      ...untyped,
      replacing(body, braces(style, lines(style, [inner, returning(this.idiom.ok('undefined'))]))),
    ]);
  }

  /** The setter and the argument that make a mock give a Result. */
  private setter(result: Code, isPromised: boolean): [name: string, argument: Code] {
    // A factory runs before the file's imports are there, so its Result is built at the call.
    if (hoistedCallAround(this.context.project, this.mock))
      return ['mockImplementation', `${isPromised ? 'async ' : ''}() => ${asArrowBody(result)}`];
    return [isPromised ? 'mockResolvedValue' : 'mockReturnValue', result];
  }

  call(call: ts.CallExpression): Code {
    const { context, unit } = this;
    const setting = settingOf(call);
    const [given] = call.arguments;
    if (!setting) {
      const implementation = `${unit.givesPromise ? 'async ' : ''}() => ${asArrowBody(this.idiom.ok('undefined'))}`;
      const isNodeMock = libraryCalleeOf(context.project, call).endsWith('mock.fn');
      return isNodeMock
        ? `${codeOf(call.expression)}(${implementation})`
        : `${codeOf(call)}.mockImplementation(${implementation})`;
    }
    const { expression } = call;
    if (!ts.isPropertyAccessExpression(expression)) this.refuse();
    const receiver = replacing(expression.expression, context.render(expression.expression));
    const result =
      setting === 'rejection' ? this.failure(given) : given ? this.result(given, false) : this.idiom.ok('undefined');
    if (result === undefined) return splice(call, [receiver]);
    const [name, argument] = this.setter(result, setting !== 'value');
    const once = expression.name.text.endsWith('Once') ? 'Once' : '';
    return splice(call, [
      receiver,
      replacing(expression.name, name + once),
      given ? replacing(given, argument) : { start: call.end - 1, end: call.end - 1, code: argument },
    ]);
  }

  write(): Code {
    const { context, mock } = this;
    // The mock's code is copied, so a converted call in it would be missed.
    if (
      [...context.graph.pointAt.keys()].some(
        (node) => node.getSourceFile() === mock.getSourceFile() && contains(mock, node),
      )
    )
      this.refuse();
    return isFunctionNode(mock)
      ? this.implementation(mock)
      : ts.isCallExpression(mock)
        ? this.call(mock)
        : this.refuse();
  }
}

/** The new code for a mock's value, rejection or implementation. */
export function writeMock(context: RenderContext, unit: Unit, mock: ts.Node): Code {
  return new MockWriter(context, unit, mock).write();
}
