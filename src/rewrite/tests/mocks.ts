import ts from 'typescript';
import { declarationsAt } from '../../compiler/members.js';
import { cached, type Project } from '../../compiler/project.js';
import {
  isWritten,
  nodesNamed,
  nodesNamedInProject,
  referencesTo,
  variableHolding,
  variableNamed,
} from '../../compiler/references.js';
import { resolveAlias } from '../../compiler/symbols.js';
import { callOn, callTaking, endOfChain, receiverOf } from '../../compiler/syntax/calls.js';
import { classOfMember } from '../../compiler/syntax/classes.js';
import { namedDeclarationOf } from '../../compiler/syntax/functions.js';
import {
  isAssignment,
  isFunctionLiteral,
  isFunctionNode,
  isMemberAccess,
  nameOf,
  outermost,
  unwrap,
  type FunctionNode,
} from '../../compiler/syntax/nodes.js';
import { writtenValue } from '../../compiler/syntax/operators.js';
import { findAll } from '../../compiler/syntax/traversal.js';
import { typeOf } from '../../compiler/types.js';
import { isMember, isPrivateMember } from '../../compiler/uses.js';
import { moduleUsesOf } from '../../flow/values/modules.js';
import { functionsAt } from '../../flow/values/value-flow.js';
import { guesses } from '../../taxonomy/guesses/index.js';
import { isInTestFile } from '../../taxonomy/specifiers.js';
import { usesOfFamily } from '../proof/signatures/callers.js';
import { typeDerivedFrom } from '../proof/signatures/derived-types.js';
import type { Family } from '../proof/signatures/families.js';
import { refuse, whereIs } from '../refusal.js';
import {
  isMockWithout,
  libraryCalleeOf,
  makesMock,
  makesSpy,
  mocksModule,
  retypesAsMock,
  settingOf,
} from './runners.js';

/** The tests' replacements of a function. */
export interface Mocks {
  /** What has to give a Result: a call that sets a mock's value or rejection, an implementation, or a bare `vi.fn()`. */
  answers: (ts.CallExpression | FunctionNode)[];
  /** The uses, escapes and origins of the function that are only its mocks. */
  explained: Set<ts.Node>;
}

export const NO_MOCKS: Mocks = { answers: [], explained: new Set() };

const MAX_STEPS = 8;

const settingCallsIn = cached((file: ts.SourceFile): ts.CallExpression[] =>
  findAll(file, ts.isCallExpression).filter(settingOf),
);

/** The expressions that a mock is reached by, through casts, `vi.mocked`, its own setters and variables. */
function aliasesOf(project: Project, expression: ts.Expression, depth = 0): ts.Expression[] {
  const node = unwrap(expression);
  const variable = variableNamed(project, node);
  const declared =
    variable && ts.isVariableDeclaration(variable.parent) && isInTestFile(project, variable)
      ? variable.parent
      : undefined;
  const assigned =
    declared && variable
      ? referencesTo(project, variable).flatMap(({ parent }) => (isAssignment(parent) ? parent.right : []))
      : [];
  const inner = ts.isCallExpression(node)
    ? [retypesAsMock(project, node) ? node.arguments[0] : settingOf(node) && receiverOf(node)]
    : [
        ts.isPropertyAccessExpression(node) && node.name.text === 'mock' ? node.expression : declared?.initializer,
        ...assigned,
      ];
  return [node, ...inner.flatMap((each) => (each && depth < MAX_STEPS ? aliasesOf(project, each, depth + 1) : []))];
}

class MockSearch {
  readonly found: Mocks = { answers: [], explained: new Set() };
  /** The expressions that are a mock of the function. */
  private readonly handles = new Set<ts.Node>();
  /** The mocks that give `undefined` until a test sets them: a bare `vi.fn()`, or a call that mocks a whole module or object. */
  private readonly unset = new Set<ts.CallExpression>();

  constructor(
    private readonly project: Project,
    private readonly family: Family,
  ) {}

  private refuse(node: ts.Node): never {
    refuse({ id: 'mock-not-rewritten', name: this.family.name, place: whereIs(this.project, node) });
  }

  private addImplementation(expression: ts.Expression | FunctionNode): void {
    const fn = ts.isExpression(expression) ? unwrap(expression) : expression;
    if (!isFunctionNode(fn) || fn.asteriskToken) this.refuse(expression);
    this.found.answers.push(fn);
  }

  /** Whether a value is only set up as a mock, asked about its calls, or kept in a variable for that. */
  private isOnlyMocked(value: ts.Node, depth = 0): boolean {
    const { project } = this;
    const { parent } = outermost(value);
    for (let inner = value; inner !== parent; inner = inner.parent) this.found.explained.add(inner);
    const taker = callTaking(value)?.call;
    if (taker && retypesAsMock(project, taker)) return this.isOnlyMocked(taker, depth);
    if (taker)
      return (
        libraryCalleeOf(project, taker) === 'expect' &&
        !/Return|Resolved/.test(
          ts
            .findAncestor(taker, ts.isStatement)
            ?.getText()
            .replace(/\([^]*?\)/g, '') ?? '',
        )
      );
    if (isMemberAccess(parent)) return nameOf(parent) === 'mock' || settingOf(callOn(parent) ?? parent) !== undefined;
    const variable = isAssignment(parent) ? variableNamed(project, parent.left) : variableHolding(project, value);
    return (
      !!variable &&
      depth < MAX_STEPS &&
      referencesTo(project, variable).every((use) => isWritten(use) || this.isOnlyMocked(use, depth + 1))
    );
  }

  /** A use of the function that is no call. */
  addUse(use: ts.Node): void {
    const { parent } = outermost(use);
    if (isAssignment(parent) && parent.left === outermost(use)) {
      this.found.explained.add(use);
      this.addReplacement(parent.right);
    } else if (this.isOnlyMocked(use)) {
      this.handles.add(use);
    } else {
      refuse({ id: 'used-as-value', name: this.family.name, place: whereIs(this.project, use) });
    }
  }

  addSpy(spy: ts.CallExpression): void {
    const [object, , implementation] = spy.arguments;
    for (const node of object ? [object, unwrap(object)] : []) this.found.explained.add(node);
    this.handles.add(spy);
    if (implementation) this.addImplementation(implementation);
  }

  /** Something that a test puts in the function's place. */
  addReplacement(value: ts.Expression | FunctionNode): void {
    const { project } = this;
    const aliases: ts.Node[] = ts.isExpression(value) ? aliasesOf(project, value) : [value];
    const made = aliases.find((node) => isFunctionNode(node) || makesMock(project, node)) ?? this.refuse(value);
    if (this.handles.has(made) || (isFunctionNode(made) && this.family.members.includes(namedDeclarationOf(made))))
      return;
    for (const node of aliases) this.found.explained.add(node);
    for (const node of aliases) this.handles.add(node);
    const implementation = isFunctionNode(made) ? made : (made as ts.CallExpression).arguments[0];
    if (implementation) this.addImplementation(implementation);
    else if (ts.isCallExpression(made) && !settingOf(callOn(made.parent) ?? made)) this.unset.add(made);
  }

  /** Whether a value is stored under the function's name, and so is no object that merely leads to it. */
  private isHeldUnderName(value: ts.Node): boolean {
    const { parent } = outermost(value);
    const target = isAssignment(parent) ? parent.left : (parent as ts.NamedDeclaration).name;
    const variable = isAssignment(parent)
      ? variableNamed(this.project, parent.left)
      : variableHolding(this.project, value);
    const isStoredSo = (use: ts.Node): boolean =>
      ts.isObjectLiteralElement(use.parent) && nameOf(use.parent.name) === this.family.name;
    return variable ? referencesTo(this.project, variable).some(isStoredSo) : nameOf(target) === this.family.name;
  }

  /** Something of a test's that one of the function's calls may run, or may be made on. */
  addOrigin(origin: ts.Node): void {
    const { project } = this;
    if (isMockWithout(project, origin, this.family.name)) {
      this.found.explained.add(origin);
      return;
    }
    // With no types, the search stops at the `vi` of `vi.fn()`.
    const value = isFunctionNode(origin) ? origin : endOfChain(origin);
    const aliases: ts.Node[] = ts.isExpression(value) ? aliasesOf(project, value) : [value];
    const object = aliases.find(ts.isObjectLiteralExpression);
    const automatic = aliases
      .filter(ts.isCallExpression)
      .find((alias) => guesses.automaticMock.matches(libraryCalleeOf(project, alias)));
    if (isFunctionNode(value) || (aliases.some((alias) => makesMock(project, alias)) && this.isHeldUnderName(value)))
      this.addReplacement(value as ts.Expression);
    else if (automatic) this.addAutomatic(automatic);
    else if (object && !object.properties.some(ts.isSpreadAssignment)) this.addMembers(object.properties);
    else return;
    this.found.explained.add(origin);
  }

  /** The members of a test's object that stand for the function. */
  addMembers(members: readonly ts.Node[]): void {
    for (const member of members.filter((each) => nameOf((each as ts.NamedDeclaration).name) === this.family.name)) {
      if (ts.isPropertyAssignment(member)) this.addReplacement(member.initializer);
      else if (ts.isShorthandPropertyAssignment(member)) this.addReplacement(member.name);
      else if (ts.isMethodDeclaration(member) && isFunctionNode(member)) this.addReplacement(member);
    }
  }

  /** A mock that a library makes of a whole module or object. */
  addAutomatic(call: ts.CallExpression): void {
    this.found.explained.add(call);
    this.unset.add(call);
  }

  addModuleMock(call: ts.CallExpression): void {
    const [, factory] = call.arguments;
    if (!factory) {
      this.addAutomatic(call);
      return;
    }
    this.found.explained.add(call);
    // A factory that leaves the function out has the real one, or none.
    this.addMembers(nodesNamed(factory, this.family.name).map(({ parent }) => parent));
  }

  private setsOurMock(call: ts.CallExpression): boolean {
    const aliases = aliasesOf(this.project, call);
    if (aliases.some((alias) => this.handles.has(alias))) return true;
    const subject = aliases.at(-1) ?? call;
    if (!isMemberAccess(subject) && !ts.isIdentifier(subject)) return false;
    const { made, unknown } = functionsAt(this.project, subject);
    if ([...made, ...unknown].some((origin) => this.handles.has(origin))) return true;
    const isUntypedNamesake =
      isMemberAccess(subject) &&
      nameOf(subject) === this.family.name &&
      declarationsAt(this.project, subject).length === 0;
    return isUntypedNamesake && !unknown.some((origin) => makesMock(this.project, origin) || settingOf(origin))
      ? this.refuse(call)
      : false;
  }

  /** Finds what the tests set the mocks to give. */
  finish(givesValue: boolean): Mocks {
    const files = new Set([...this.handles, ...this.unset].map((node) => node.getSourceFile()));
    const settings = [...files]
      .flatMap(settingCallsIn)
      .filter((call) => settingOf(call) !== 'nothing' && this.setsOurMock(call));
    for (const call of settings) {
      const [given] = call.arguments;
      if (settingOf(call) === 'implementation') this.addImplementation(given ?? this.refuse(call));
      else this.found.answers.push(call);
    }
    for (const mock of this.unset) {
      const file = mock.getSourceFile();
      const own = settings.filter((call) => call.getSourceFile() === file);
      // A test that gets to a mock sets the value that it needs. One that needs no value may leave the mock as it is.
      if (givesValue ? own.length > 0 : own.some((call) => isInSetUp(this.project, call))) continue;
      const isReset = ['resetAllMocks', 'mockReset'].some((name) => nodesNamed(file, name).length > 0);
      if (isReset || !makesMock(this.project, mock)) this.refuse(mock);
      this.found.answers.push(mock);
    }
    return this.found;
  }
}

function isInSetUp(project: Project, node: ts.Node): boolean {
  return !!ts.findAncestor(node, (outer) => libraryCalleeOf(project, outer) === 'beforeEach');
}

/** Whether a member of a test's object is a mock, and no function whose signature could change with the others. */
export function isMockMember(project: Project, member: ts.NamedDeclaration): boolean {
  if (!isInTestFile(project, member) || !ts.isObjectLiteralExpression(member.parent)) return false;
  return (
    ts.isShorthandPropertyAssignment(member) ||
    (ts.isPropertyAssignment(member) && !isFunctionLiteral(member.initializer))
  );
}

const spiesIn = cached((project: Project): ts.CallExpression[] =>
  ['spyOn', 'method']
    .flatMap((name) => nodesNamedInProject(project, name))
    .flatMap(({ parent }) => callOn(parent) ?? [])
    .filter((call) => isInTestFile(project, call) && makesSpy(project, call)),
);

function spiesOn(project: Project, { name, members }: Family): ts.CallExpression[] {
  return spiesIn(project).filter(({ arguments: [object, key] }) => {
    const member =
      object && key && writtenValue(key) === name ? typeOf(project, unwrap(object)).getProperty(name) : undefined;
    const declarations: readonly ts.Node[] = (member && resolveAlias(project, member).declarations) ?? [];
    return members.some((each) => declarations.includes(each));
  });
}

/**
 * The mocks of a function. Refuses if one could not be made to give a Result.
 * @param replaced The members of tests' objects that stand for it.
 */
export function mocksOf(
  project: Project,
  family: Family,
  replaced: readonly ts.NamedDeclaration[],
  givesValue: boolean,
): Mocks {
  const search = new MockSearch(project, family);
  const uses = usesOfFamily(project, family).filter((use) => !typeDerivedFrom(project, use));
  for (const use of uses) if (!callOn(use) && isInTestFile(project, use)) search.addUse(use);
  for (const spy of spiesOn(project, family)) search.addSpy(spy);
  search.addMembers(replaced);
  const [own] = family.members;
  for (const { node } of moduleUsesOf(project, classOfMember(own) ?? own))
    if (ts.isCallExpression(node) && mocksModule(project, node) && isInTestFile(project, node))
      search.addModuleMock(node);
  for (const call of isMember(own) && !isPrivateMember(own) ? uses.flatMap((use) => callOn(use) ?? []) : []) {
    const { made, unknown } = functionsAt(project, call.expression);
    const isOurs = (origin: ts.Node): boolean =>
      isFunctionNode(origin) && family.members.includes(namedDeclarationOf(origin));
    for (const origin of [...made, ...unknown])
      if (isInTestFile(project, origin) && !isOurs(origin)) search.addOrigin(origin);
  }
  // A spy on another member does not touch this one, though with no types that is not known of its library.
  for (const {
    arguments: [object, key],
  } of spiesIn(project))
    if (object && key && ts.isStringLiteralLike(key) && key.text !== family.name) search.found.explained.add(object);
  return search.finish(givesValue);
}
