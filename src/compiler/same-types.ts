import { isConditionalType, isIndexedAccessType, isObjectType, isTypeReference } from 'ts-api-utils';
import ts from 'typescript';
import { getOrCreate } from './collections.js';
import type { Project } from './project.js';
import { typeArgumentsOf } from './types.js';

/** Past this many pairs of types, two types count as different. */
const MAX_PAIRS = 20_000;

type Pair = [before: ts.Type, after: ts.Type];

/** What a type is made of: a label that must be equal, and the types that must be the same in turn. */
interface Outline {
  label: string;
  parts: readonly ts.Type[];
}

/** The `T` of a written `value is T`. Inferring a predicate would check the whole of every function. */
function predicateTypeOf({ checker }: Project, signature: ts.Signature): ts.Type | undefined {
  const written = signature.declaration?.type;
  return written && ts.isTypePredicateNode(written) ? checker.getTypePredicateOfSignature(signature)?.type : undefined;
}

/** The types that a generic type is computed from. */
function operandsOf(type: ts.Type): ts.Type[] {
  if (isConditionalType(type)) return [type.checkType, type.extendsType];
  if (isIndexedAccessType(type)) return [type.objectType, type.indexType];
  return type.isTypeParameter() ? [type.getConstraint(), type.getDefault()].flatMap((each) => each ?? []) : [];
}

/** Compares the types of two programs that differ in some files, member by member. Where it cannot tell, they differ. */
export class TypeComparer {
  private readonly same = new Map<ts.Type, Set<ts.Type>>();

  /** @param mayDiffer The files whose declarations can have another type now. The others are compared by name. */
  constructor(
    private readonly before: Project,
    private readonly after: Project,
    private readonly mayDiffer: ReadonlySet<string>,
  ) {}

  /** Whether a symbol is declared only in files that the change cannot reach. */
  isUnchanged(symbol: ts.Symbol | undefined): symbol is ts.Symbol {
    const declarations = symbol?.declarations ?? [];
    return declarations.length > 0 && !declarations.some((node) => this.mayDiffer.has(node.getSourceFile().fileName));
  }

  private outlineOfObject(project: Project, type: ts.Type): Outline {
    const { checker } = project;
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    const properties = type.getProperties().toSorted((a, b) => a.name.localeCompare(b.name, 'en'));
    const symbols = [...properties, ...signatures.flatMap(({ parameters }) => parameters)];
    // The name of a symbol key or a `#private` member has a number in it that is not stable.
    const names = symbols.map(
      ({ name, flags }) => name.replace(/@\d+$|^__#\d+/, '') + (flags & ts.SymbolFlags.Optional ? '?' : ''),
    );
    return {
      label: names.join(),
      parts: [
        ...symbols.map((symbol) => checker.getTypeOfSymbol(symbol)),
        ...signatures.map((signature) => predicateTypeOf(project, signature) ?? signature.getReturnType()),
        ...checker.getIndexInfosOfType(type).map((info) => info.type),
      ],
    };
  }

  /** Undefined for a type that is still to be computed from a type argument, and whose text does not show a change. */
  private outlineOf(project: Project, type: ts.Type): Outline | undefined {
    const { checker } = project;
    if (this.isUnchanged(type.aliasSymbol))
      return { label: type.aliasSymbol.name, parts: type.aliasTypeArguments ?? [] };
    // Each checker lists a union's members in the order in which it met them.
    if (type.isUnionOrIntersection()) {
      const named = type.types.map((member) => ({ member, text: checker.typeToString(member) }));
      const parts = named.sort((a, b) => a.text.localeCompare(b.text, 'en')).map(({ member }) => member);
      return { label: type.isUnion() ? '|' : '&', parts };
    }
    if (!isObjectType(type)) {
      const label = checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
      const isOpaque = isConditionalType(type) && this.mayDiffer.has(type.root.node.getSourceFile().fileName);
      return isOpaque ? undefined : { label, parts: operandsOf(type) };
    }
    const symbol = type.getSymbol();
    if (checker.isTupleType(type)) return { label: '[]', parts: typeArgumentsOf(project, type) };
    if ((isTypeReference(type) || type.isClassOrInterface()) && this.isUnchanged(symbol))
      return { label: symbol.name, parts: typeArgumentsOf(project, type) };
    const outline = this.outlineOfObject(project, type);
    const isOpaque =
      type.objectFlags & ts.ObjectFlags.Mapped && outline.parts.length === 0 && !this.isUnchanged(symbol);
    return isOpaque ? undefined : outline;
  }

  /** Whether two lists have the same types. A list that is not known differs from any. */
  areSame(before: readonly ts.Type[] | undefined, after: readonly ts.Type[] | undefined): boolean {
    if (!before || after?.length !== before.length) return false;
    return after.every((type, index) => this.isSame(before[index] as ts.Type, type));
  }

  isSame(before: ts.Type, after: ts.Type): boolean {
    const assumed = new Map<ts.Type, Set<ts.Type>>();
    const pairs: Pair[] = [[before, after]];
    for (const [a, b] of pairs) {
      if (this.same.get(a)?.has(b) || assumed.get(a)?.has(b)) continue;
      getOrCreate(assumed, a, () => new Set()).add(b);
      const old = this.outlineOf(this.before, a);
      const now = this.outlineOf(this.after, b);
      if (!old || old.label !== now?.label || old.parts.length !== now.parts.length || pairs.length > MAX_PAIRS)
        return false;
      pairs.push(...old.parts.map((part, index): Pair => [part, now.parts[index] as ts.Type]));
    }
    for (const [a, all] of assumed) for (const b of all) getOrCreate(this.same, a, () => new Set()).add(b);
    return true;
  }
}
