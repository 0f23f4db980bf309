import ts from 'typescript';
import { holderOf } from '../../compiler/functions.js';
import { cached, type Project } from '../../compiler/project.js';
import { ownFiles, referencesTo, spellingsInProject, spellingsOf } from '../../compiler/references.js';
import { isConstant, symbolOf } from '../../compiler/symbols.js';
import {
  callOn,
  callTaking,
  isAsync,
  isFunctionLiteral,
  isFunctionNode,
  isMemberAccess,
  nameOf,
  unwrap,
  type FunctionNode,
} from '../../compiler/syntax.js';
import { someNode } from '../../compiler/traversal.js';
import { isNever, isPlatformType, isThenable, membersOf, returnTypeOf, typeOf } from '../../compiler/types.js';
import { isMember, isPrivateMember, isVisibleOutsideFile, usesOf } from '../../compiler/uses.js';
import { placeOf } from '../../flow/throws.js';
import { resultOf } from '../../results/recognise.js';
import { mustThrowAt } from '../../taxonomy/must-throw.js';
import { boundaryAt } from '../../taxonomy/places.js';
import { idiomAt } from '../idioms/choose.js';
import type { Idiom } from '../idioms/idiom.js';
import { refuse } from '../refusal.js';
import { exportsOfImport, importsOf } from '../text/module-paths.js';
import type { FailureClass } from './failures.js';
import { familyOf } from './families.js';
import type { Scope } from './scope.js';

/** Signatures that change together: a function, or a method with its interface and the other implementations. */
export interface Unit {
  name: string;
  signatures: [ts.SignatureDeclaration, ...ts.SignatureDeclaration[]];
  givesPromise: boolean;
  /** The calls that are rewritten. */
  calls: ts.CallExpression[];
  /** The uses in other files, which a suggestion leaves to the user. */
  usesElsewhere: ts.Node[];
  isVisibleOutsideFile: boolean;
  idiom: Idiom;
  failures: Set<FailureClass>;
}

function signatureIn(member: ts.NamedDeclaration): ts.SignatureDeclaration | undefined {
  if (ts.isFunctionLike(member)) return member;
  const { initializer, type } = member as ts.VariableLikeDeclaration & {
    initializer?: ts.Expression;
    type?: ts.TypeNode;
  };
  if (type) return !initializer && ts.isFunctionTypeNode(type) && ts.isPropertySignature(member) ? type : undefined;
  return initializer && isFunctionLiteral(initializer) ? initializer : undefined;
}

function checkSignature(project: Project, signature: ts.SignatureDeclaration, name: string): void {
  const holder = ts.isFunctionTypeNode(signature) ? (signature.parent as ts.NamedDeclaration) : holderOf(signature);
  const returned = returnTypeOf(project, signature);
  if (ts.isAccessor(signature)) refuse(`\`${name}\` is an accessor`);
  if ((signature as ts.FunctionLikeDeclaration).asteriskToken) refuse(`\`${name}\` is a generator`);
  if (ts.canHaveDecorators(holder) && holder.modifiers?.some(ts.isDecorator)) refuse(`\`${name}\` is decorated`);
  if (holder.name && (symbolOf(project, holder.name)?.declarations?.length ?? 1) > 1)
    refuse(`\`${name}\` is overloaded`);
  if (signature.type && ts.isTypePredicateNode(signature.type)) refuse(`\`${name}\` narrows the type of its argument`);
  if (ts.isFunctionExpression(signature) && signature.name && referencesTo(project, signature.name).length > 0)
    refuse(`\`${name}\` has two names`);
  if (!returned || isNever(returned)) refuse(`\`${name}\` never returns`);
  // An inferred type predicate narrows for its callers as well.
  const resolved = project.checker.getSignatureFromDeclaration(signature);
  if (resolved && project.checker.getTypePredicateOfSignature(resolved))
    refuse(`\`${name}\` narrows the type of its argument`);
  if (resultOf(project, returned)) refuse(`\`${name}\` already returns a Result`);
  const isPromise = membersOf(project, returned).length === 1 && isPlatformType(project, returned, 'Promise');
  if (!isPromise && isThenable(project, returned)) refuse(`\`${name}\` does not always return a plain promise`);
}

/** Whether a call gets a type argument from where its value goes, which a Result in between would hide. */
function infersFromContext(signature: ts.SignatureDeclaration, call: ts.CallExpression): boolean {
  const mentions = (root: ts.Node | undefined, name: string): boolean =>
    root !== undefined && spellingsOf(root, name).length > 0;
  return (
    !call.typeArguments &&
    (signature.typeParameters ?? []).some(
      ({ name }) =>
        (!signature.type || mentions(signature.type, name.text)) &&
        !signature.parameters.slice(0, call.arguments.length).some((parameter) => mentions(parameter, name.text)),
    )
  );
}

/** Refuses a method that may be reached in a way that the checker cannot follow. */
function checkHiddenUses(project: Project, method: ts.NamedDeclaration, name: string): void {
  const spellings = isPrivateMember(method)
    ? spellingsOf(method.getSourceFile(), name)
    : spellingsInProject(project, name);
  const isHidden = (node: ts.Node): boolean => {
    const { parent } = node;
    if (isMemberAccess(parent) && parent.expression !== node)
      return symbolOf(project, parent) === undefined && !ts.isIdentifier(node) === ts.isElementAccessExpression(parent);
    if (!ts.isStringLiteralLike(node)) return false;
    // `hooks.run('close')`, where the name is a key and no mere string.
    const key = !ts.isClassElement(method) && callTaking(node) ? project.checker.getContextualType(node) : undefined;
    if (key && !(key.flags & (ts.TypeFlags.String | ts.TypeFlags.Any | ts.TypeFlags.Unknown))) return true;
    // `spyOn(service, 'close')`
    const others = callTaking(node)?.call.arguments ?? [];
    return others.some(
      (other) => other !== node && typeOf(project, other).getProperty(name)?.declarations?.includes(method),
    );
  };
  const isComputed = (node: ts.Node): boolean =>
    ts.isElementAccessExpression(node) &&
    nameOf(node) === undefined &&
    unwrap(node.expression).kind === ts.SyntaxKind.ThisKeyword;
  const owner = method.parent.parent;
  const isIndexed =
    ts.isVariableDeclaration(owner) &&
    usesOf(project, owner).some((use) => !isMemberAccess(use.parent) || nameOf(use.parent) === undefined);
  if (spellings.some(isHidden) || isIndexed || (!name.startsWith('#') && someNode(method.parent, isComputed))) {
    refuse(`\`${name}\` may be called in a way that the types do not show`);
  }
}

/** Refuses a function whose whole module is passed around, as in `register(handlers)`. */
function checkModuleUses(project: Project, holder: ts.NamedDeclaration, name: string): void {
  const holds = (declaration: ts.ImportDeclaration): boolean =>
    exportsOfImport(project, declaration).some((symbol) =>
      (symbol.flags & ts.SymbolFlags.Alias ? project.checker.getAliasedSymbol(symbol) : symbol).declarations?.includes(
        holder,
      ),
    );
  if (modulesUsedWhole(project).some(holds)) refuse(`the module that exports \`${name}\` is used as a value`);
}

const modulesUsedWhole = cached((project: Project): ts.ImportDeclaration[] =>
  ownFiles(project)
    .flatMap(importsOf)
    .filter(({ importClause }) => {
      const named = importClause?.namedBindings;
      const isWhole = (use: ts.Node): boolean =>
        !ts.isQualifiedName(use.parent) &&
        !ts.isExportSpecifier(use.parent) &&
        !(isMemberAccess(use.parent) && nameOf(use.parent) !== undefined);
      return named && ts.isNamespaceImport(named) && referencesTo(project, named.name).some(isWhole);
    }),
);

function membersOfUnit(
  project: Project,
  fn: FunctionNode,
  scope: Scope,
): { name: string; members: ts.NamedDeclaration[] } {
  if (ts.isConstructorDeclaration(fn)) refuse('a constructor cannot return a Result');
  const holder = holderOf(fn);
  const name = nameOf(holder.name) ?? (ts.isFunctionDeclaration(fn) ? 'default' : undefined);
  if (name === undefined || (holder === fn && isFunctionLiteral(fn)))
    refuse('it is in a callback, whose caller does not expect a Result');
  if (ts.isVariableDeclaration(holder) && !isConstant(holder)) refuse(`\`${name}\` may be reassigned`);
  const isVisible = isVisibleOutsideFile(project, holder);
  if (isVisible && scope.mode === 'fix') refuse(`\`${name}\` can be called from other files`);
  const members = isMember(holder) && isVisible ? familyOf(project, holder, name) : [holder];
  if (members.length > 1 && scope.mode !== 'migration') refuse(`\`${name}\` has to match other declarations`);
  for (const member of members) {
    if (isMember(member)) checkHiddenUses(project, member, name);
    else if (isVisible && scope.mode === 'migration') checkModuleUses(project, member, name);
    const fixed = scope.whyFixed?.(member);
    if (fixed) refuse(fixed);
  }
  return { name, members };
}

/** Why a failure cannot leave a function as a value, whatever the function's signature. */
export function whyFailureStops(project: Project, fn: FunctionNode): string | undefined {
  const boundary = boundaryAt(project, fn.body);
  if (boundary?.mayThrow) return `it reaches ${boundary.description}`;
  const callback = mustThrowAt(project, fn.body);
  return callback && `it reaches ${callback}, which must throw to fail`;
}

/** The unit that a function belongs to. Refuses if its signature cannot change. */
export function unitOf(project: Project, fn: FunctionNode, scope: Scope): Unit {
  const { name, members } = membersOfUnit(project, fn, scope);
  const others = members.map(
    (member) => signatureIn(member) ?? refuse(`\`${name}\` has a declared type that cannot change`),
  );
  const signatures: Unit['signatures'] = [fn, ...others.filter((signature) => signature !== fn)];
  const givesPromise = (signature: ts.SignatureDeclaration): boolean =>
    isAsync(signature) || isThenable(project, returnTypeOf(project, signature) ?? typeOf(project, fn));
  for (const signature of signatures) {
    checkSignature(project, signature, name);
    if (givesPromise(signature) !== givesPromise(fn))
      refuse(`\`${name}\` is async in one declaration and not in another`);
    const stop = isFunctionNode(signature) ? whyFailureStops(project, signature) : undefined;
    if (stop) refuse(stop);
  }

  const uses = [...new Set(members.flatMap((member) => usesOf(project, member)))].filter(
    (use) => !members.includes(use.parent as ts.NamedDeclaration) || (use.parent as ts.NamedDeclaration).name !== use,
  );
  const isHere = (use: ts.Node): boolean => scope.mode !== 'suggestion' || use.getSourceFile() === fn.getSourceFile();
  const calls = uses.filter(isHere).map((use) => {
    const call = callOn(use);
    if (call?.expression !== use) refuse(`\`${name}\` is used as a value, in ${placeOf(use)}`);
    if (ts.isOptionalChain(call)) refuse(`\`${name}\` is called in an optional chain, in ${placeOf(use)}`);
    if (infersFromContext(fn, call))
      refuse(`a call of \`${name}\` takes its type from its surroundings, in ${placeOf(use)}`);
    const callees = ts.isIdentifier(use) ? [] : (symbolOf(project, use)?.declarations ?? []);
    if (callees.some((callee) => !members.includes(callee) && isMember(callee)))
      refuse(`a call of \`${name}\` may reach another method, in ${placeOf(use)}`);
    return call;
  });
  const unwritable = [...signatures, ...calls].find((node) => scope.isWritable?.(node.getSourceFile()) === false);
  if (unwritable) refuse(`${placeOf(unwritable)} may not be changed`);
  return {
    name,
    signatures,
    calls,
    givesPromise: givesPromise(fn),
    usesElsewhere: uses.filter((use) => !isHere(use)),
    isVisibleOutsideFile: isVisibleOutsideFile(project, holderOf(fn)),
    idiom: idiomAt(project, fn.body),
    failures: new Set(),
  };
}
