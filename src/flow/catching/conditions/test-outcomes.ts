import ts from 'typescript';
import type { Project } from '../../../compiler/project.js';
import { constantValue, constructorOf, declarationOf } from '../../../compiler/symbols.js';
import { isInvocation, receiverOf } from '../../../compiler/syntax/calls.js';
import { dottedName, isAssignment, nameOf, propertyValue } from '../../../compiler/syntax/nodes.js';
import { writtenValue } from '../../../compiler/syntax/operators.js';
import { findOwn } from '../../../compiler/syntax/traversal.js';
import { classesOf, lineageOf, literalValue, propertyType, typeOf } from '../../../compiler/types.js';
import { extendsError, isPlatformClass, type ErrorValue } from '../../../taxonomy/errors.js';
import { apiOf, entryFor, isListed } from '../../../taxonomy/frameworks/lookup.js';
import { guesses } from '../../../taxonomy/guesses/index.js';
import { formulaOfPredicate } from './error-tests.js';
import { evaluate, type ErrorTest } from './formulas.js';

const MAX_PREDICATE_DEPTH = 3;

/** What may be assumed about an error at run time. A report trusts declarations, and a rewrite needs proof. */
export interface Evidence {
  /** Whether `instanceof` on a class tests only the prototype chain. */
  isPlainClass: (symbol: ts.Symbol) => boolean;
  /** Whether a member keeps the value that the constructors give it. */
  isFixedMember: (symbol: ts.Symbol, key: string) => boolean;
}

const AS_DECLARED: Evidence = { isPlainClass: () => true, isFixedMember: () => true };

function constantOf(project: Project, expression: ts.Expression): unknown {
  return writtenValue(constantValue(project, expression)) ?? literalValue(project, typeOf(project, expression));
}

function isInstance(project: Project, error: ErrorValue, classes: readonly ts.Symbol[]): boolean | undefined {
  const { symbol } = error;
  // A classless error, such as a framework's signal, fails the test, unless it is unclassified or a parser's.
  if (!symbol)
    return error.classification?.kind === 'validation' ? undefined : error.classification ? false : undefined;
  if (classes.some((candidate) => lineageOf(project, symbol).includes(candidate))) return true;
  const mayBeSubclass = !error.isExact && classes.some((candidate) => lineageOf(project, candidate).includes(symbol));
  return mayBeSubclass || !(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Variable)) ? undefined : false;
}

/** The expressions that a class's constructor or field initialiser assigns to a member. */
function assignedInClass(declaration: ts.ClassLikeDeclaration, key: string): ts.Expression[] {
  const field = declaration.members.filter(ts.isPropertyDeclaration).find((member) => nameOf(member.name) === key);
  const constructor = constructorOf(declaration);
  const assignments = constructor ? findOwn(constructor.body, isAssignment) : [];
  const assigned = assignments.filter(({ left }) => dottedName(left) === `this.${key}`);
  if (assigned.length > 0) return assigned.map(({ right }) => right);
  // `constructor(readonly code: string)` sets the member from an argument.
  const parameter = constructor?.parameters.find(({ modifiers, name }) => modifiers && nameOf(name) === key)?.name;
  const value = parameter && ts.isIdentifier(parameter) ? parameter : field?.initializer;
  return value ? [value] : [];
}

/** The value of `error[key]`, where the class or the construction fixes it. */
function memberOf(project: Project, error: ErrorValue, key: string): unknown {
  const { symbol, origin } = error;
  if (ts.isObjectLiteralExpression(origin)) {
    const value = propertyValue(origin, key);
    return value && constantOf(project, value);
  }
  if (!symbol || !error.isExact) return undefined;
  const given = isInvocation(origin) ? origin.arguments : undefined;
  const declared = propertyType(project, project.checker.getDeclaredTypeOfSymbol(symbol), key);
  const literal = declared && literalValue(project, declared);
  if (literal !== undefined) return literal;
  const classes = classesOf(project, symbol);
  const [first] = given ?? [];
  if (key === 'message' && !classes.some(constructorOf)) return first && constantOf(project, first);
  const [value, ...others] =
    classes.map((declaration) => assignedInClass(declaration, key)).find((values) => values.length > 0) ?? [];
  if (!value || others.length > 0) return undefined;
  const parameter = declarationOf(project, value);
  const isOwnParameter = parameter && ts.isParameter(parameter) && parameter.parent.parent === classes[0];
  const source = isOwnParameter ? given?.[parameter.parent.parameters.indexOf(parameter)] : value;
  return source && constantOf(project, source);
}

function equals(
  project: Project,
  error: ErrorValue,
  key: string | undefined,
  value: ts.Expression,
): boolean | undefined {
  if (key === undefined) {
    const thrown = constantValue(project, error.origin as ts.Expression);
    const isSame = thrown === constantValue(project, value) || (writtenValue(thrown) ?? NaN) === writtenValue(value);
    return isSame ? true : undefined;
  }
  if (
    key === 'name' &&
    error.classification?.kind === 'signal' &&
    guesses.abortError.matches(error.name + error.classification.reason)
  ) {
    return constantOf(project, value) === 'AbortError' ? true : undefined;
  }
  const actual = memberOf(project, error, key);
  const wanted = constantOf(project, value);
  return actual === undefined || wanted === undefined ? undefined : actual === wanted;
}

function isFixed({ symbol }: ErrorValue, key: string | undefined, evidence: Evidence): boolean {
  return !symbol || key === undefined || evidence.isFixedMember(symbol, key);
}

/** `e.message.includes('text')` of an error whose message is known. */
function searchesMessage(
  project: Project,
  error: ErrorValue,
  call: ts.CallExpression,
  evidence: Evidence,
): boolean | undefined {
  const method = nameOf(call.expression);
  const [needle] = call.arguments;
  if ((method !== 'includes' && method !== 'startsWith') || nameOf(receiverOf(call)) !== 'message' || !needle)
    return undefined;
  const message = isFixed(error, 'message', evidence) ? memberOf(project, error, 'message') : undefined;
  const text = constantOf(project, needle);
  return typeof message === 'string' && typeof text === 'string' ? message[method](text) : undefined;
}

function decideCall(
  project: Project,
  error: ErrorValue,
  call: ts.CallExpression,
  evidence: Evidence,
  depth: number,
): boolean | undefined {
  const signals = entryFor(apiOf(project, call.expression), ({ signalTests }) => signalTests);
  if (signals) {
    if (error.classification?.kind !== 'signal') return error.classification && false;
    const source = isInvocation(error.origin) ? apiOf(project, error.origin.expression) : undefined;
    return !source || isListed(source, () => signals);
  }
  const formula = depth < MAX_PREDICATE_DEPTH ? formulaOfPredicate(project, call) : undefined;
  return formula
    ? evaluate(formula, (test) => outcomeOf(project, error, test, evidence, depth + 1))
    : searchesMessage(project, error, call, evidence);
}

/** The outcome of a test for a given error. Undefined means unknown. */
export function outcomeOf(
  project: Project,
  error: ErrorValue,
  test: ErrorTest,
  evidence: Evidence,
  depth = 0,
): boolean | undefined {
  switch (test.kind) {
    case 'any-error':
      return extendsError(project, error.symbol)
        ? true
        : isPlatformClass(project, error.symbol, 'Response')
          ? false
          : undefined;
    case 'class':
      if (test.call) return decideCall(project, error, test.call, evidence, depth);
      return test.classes.every(evidence.isPlainClass) ? isInstance(project, error, test.classes) : undefined;
    case 'equals': {
      const outcome = equals(project, error, test.key, test.value);
      return outcome !== undefined && isFixed(error, test.key, evidence) ? outcome : undefined;
    }
    case 'predicate':
      return test.call && decideCall(project, error, test.call, evidence, depth);
    case 'range':
      return undefined;
    default:
      return test satisfies never;
  }
}

function lacksMember(project: Project, { symbol, isExact, classification }: ErrorValue, key: string): boolean {
  if (!symbol) return classification?.kind === 'signal' && key === 'code';
  return isExact && !project.checker.getDeclaredTypeOfSymbol(symbol).getProperty(key);
}

/** Like `outcomeOf`, but trusts the declared types. That is enough for a report, but not for a rewrite. */
export function likelyOutcomeOf(project: Project, error: ErrorValue, test: ErrorTest): boolean | undefined {
  const decided = outcomeOf(project, error, test, AS_DECLARED);
  if (decided !== undefined) return decided;
  if (test.kind === 'class') return isInstance(project, error, test.classes);
  return test.kind === 'equals' && test.key !== undefined && lacksMember(project, error, test.key) ? false : undefined;
}
