import ts from 'typescript';
import { boundNames, isVariableReference, type NameNode } from '../../compiler/references.js';
import { callTaking } from '../../compiler/syntax/calls.js';
import { functionName, isThisOrSuper, namedDeclarationOf } from '../../compiler/syntax/functions.js';
import {
  hasModifier,
  isAssignment,
  isFunctionLiteral,
  isFunctionNode,
  isMemberAccess,
  nameOf,
  unwrap,
  type FunctionNode,
} from '../../compiler/syntax/nodes.js';
import { specifiersIn } from '../../compiler/syntax/specifiers.js';
import { findAll, someNode, visitAll } from '../../compiler/syntax/traversal.js';
import { isMember } from '../../compiler/uses.js';
import { moduleVariable, signatureOf, type Signature } from './signatures.js';

/** Whether a name or a string may refer to a member. The name in a member's own declaration does not. */
export function isMemberMention(node: ts.Node): node is NameNode {
  const { parent } = node;
  if (isVariableReference(node) || (ts.isClassElement(parent) && parent.name === node)) return false;
  return ts.isMemberName(node) || ts.isStringLiteralLike(node);
}

/** A top-level statement, or a member of one that holds a function. A change is followed from one of these to the next. */
export class Declaration {
  /** The variables, types and modules that it names. */
  readonly variables = new Set<string>();
  /** Its other names and short strings, each of which may be a member's. */
  readonly memberNames = new Set<string>();
  /** The variables that it hands to a call. */
  readonly passed = new Set<string>();
  /** The names of the methods that it is or makes, which an interface may stand for. */
  readonly methods = new Set<string>();
  /** The variables and types under a `keyof`, whose members it depends on without naming them. */
  readonly keyed = new Set<string>();
  private knownSignature: Signature | undefined;

  /**
   * @param names What its statement declares.
   * @param members The nodes inside it that are declarations of their own.
   * @param owner For a member, the rest of its statement.
   */
  constructor(
    readonly node: ts.Node,
    readonly names: readonly string[],
    private readonly members: ReadonlySet<ts.Node>,
    readonly owner?: Declaration,
  ) {
    const specifiers = new Set<ts.Node>(specifiersIn(node.getSourceFile()));
    visitAll(node, (each) => {
      if (members.has(each)) return false;
      if (isVariableReference(each)) this.variables.add(each.text);
      else if (isThisOrSuper(each)) this.variables.add('this');
      else if (specifiers.has(each)) this.variables.add(moduleVariable((each as ts.StringLiteralLike).text));
      else if (isMemberMention(each)) this.memberNames.add(each.text);
      if (ts.isIdentifier(each) && callTaking(each)) this.passed.add(each.text);
      if (ts.isTypeOperatorNode(each) && each.operator === ts.SyntaxKind.KeyOfKeyword)
        for (const { text } of findAll(each, isVariableReference)) this.keyed.add(text);
      const method = isFunctionNode(each) && isMember(namedDeclarationOf(each)) ? functionName(each) : undefined;
      if (method !== undefined && !callTaking(namedDeclarationOf(each as FunctionNode).parent))
        this.methods.add(method);
      return true;
    });
  }

  get fileName(): string {
    return this.node.getSourceFile().fileName;
  }

  get memberName(): string | undefined {
    return this.owner && nameOf((this.node as ts.NamedDeclaration).name);
  }

  /** The same in both versions of a file. */
  get key(): string {
    return [...this.names, this.memberName].join(' ');
  }

  get signature(): Signature {
    return (this.knownSignature ??= signatureOf(this.node, this.members));
  }

  /** Its code without its members, and with the comments before it if they have a tag. */
  get text(): string {
    const { node } = this;
    const { text } = node.getSourceFile();
    let position = text.slice(node.pos, node.getStart()).includes('@') ? node.pos : node.getStart();
    const pieces = [...this.members].map(({ pos, end }) => {
      const piece = text.slice(position, pos).replace(/^,/, '');
      position = end;
      return piece;
    });
    return [...pieces, text.slice(position, node.end)].join('').replace(/\s+/g, ' ').trim();
  }

  /**
   * Whether its value comes from a call of a method, as `procedure.query(fn)` and `app.get(path, fn)` do. The rules follow
   * no call of such a value into the function that it was made of.
   */
  get isBuiltByMethod(): boolean {
    const values = valuesOf(this.node);
    const isBuilt = (value: ts.Expression): boolean =>
      ts.isCallExpression(value) &&
      isMemberAccess(value.expression) &&
      !SAME_FUNCTION.includes(nameOf(value.expression) ?? '');
    return values.length > 0 && values.every(isBuilt);
  }

  /** Whether it is a function, or a class or an object that has some. */
  get hasCode(): boolean {
    return this.members.size > 0 || isFunctionNode(this.node) || valuesOf(this.node).some(isFunctionLiteral);
  }

  /** The types that its statement says it is one of, by `extends`, `implements`, `satisfies` or an annotation. */
  get statedTypes(): string[] {
    const statement = (this.owner ?? this).node;
    const holders = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
    const written = holders.flatMap((holder) => {
      const { heritageClauses = [], initializer } = holder as Partial<ts.ClassDeclaration & ts.VariableDeclaration>;
      const types = [holder, initializer].flatMap((each) => (each as { type?: ts.Node } | undefined)?.type ?? []);
      return [...heritageClauses, ...types];
    });
    return written.flatMap((node) => findAll(node, isVariableReference)).map(({ text }) => text);
  }
}

/** Methods that give back the function or the object that they get. */
const SAME_FUNCTION = ['bind', 'assign', 'freeze'];

function valuesOf(node: ts.Node): ts.Expression[] {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(valuesOf);
  const value = ts.isExportAssignment(node) ? node.expression : (node as { initializer?: ts.Expression }).initializer;
  return value ? [unwrap(value)] : [];
}

/** The members of a class, or of an object that is a statement's value or is given to the call that makes it. */
function membersOf(statement: ts.Statement): ts.Node[] {
  const objects = valuesOf(statement).flatMap((value) => (ts.isCallExpression(value) ? value.arguments : value));
  const members: readonly ts.NamedDeclaration[] = ts.isClassDeclaration(statement)
    ? statement.members
    : objects.filter(ts.isObjectLiteralExpression).flatMap(({ properties }) => [...properties]);
  // Data can matter to code that never names it: an error's status, a union's tag.
  return members.filter(
    (member) =>
      nameOf(member.name) !== undefined &&
      !ts.isAccessor(member) &&
      (ts.isMethodDeclaration(member) || someNode(member, isFunctionNode)),
  );
}

/** The name of an `export default`, and of whatever a CommonJS module or a JSON file gives. */
export const DEFAULT_EXPORT = 'default';
export const EVERY_EXPORT = '*';

function namesDeclaredBy(statement: ts.Statement): string[] {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name)).map(({ text }) => text);
  if (ts.isExportAssignment(statement)) return [statement.isExportEquals ? EVERY_EXPORT : DEFAULT_EXPORT];
  if (ts.isExpressionStatement(statement) && isAssignment(statement.expression)) {
    const [target] = findAll(statement.expression.left, isVariableReference);
    return target ? [['module', 'exports'].includes(target.text) ? EVERY_EXPORT : target.text] : [];
  }
  const name = nameOf((statement as { name?: ts.Node }).name);
  return name === undefined ? (hasModifier(statement, ts.SyntaxKind.DefaultKeyword) ? [DEFAULT_EXPORT] : []) : [name];
}

/** A statement's own declaration, and then those of its members. */
export function declarationsOfStatement(statement: ts.Statement): [Declaration, ...Declaration[]] {
  const members = membersOf(statement);
  const names = namesDeclaredBy(statement);
  const owner = new Declaration(statement, names, new Set(members));
  return [owner, ...members.map((member) => new Declaration(member, names, new Set(), owner))];
}
