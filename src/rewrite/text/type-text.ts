import { isObjectType, isPropertyReadonlyInType, isTupleTypeReference, isTypeReference } from 'ts-api-utils';
import ts from 'typescript';
import { declarationOfSymbol, symbolOf } from '../../compiler/symbols.js';
import { contains } from '../../compiler/syntax/traversal.js';
import { isNullish, typeArgumentsOf } from '../../compiler/types.js';
import { extendsError } from '../../taxonomy/errors.js';
import { refuse, unlessRefused } from '../refusal.js';
import type { FileWriter } from './file-writer.js';
import { quoted } from './style.js';

const MAX_DEPTH = 5;
const MAX_LENGTH = 240;
const KEYWORDS =
  ts.TypeFlags.String |
  ts.TypeFlags.Number |
  ts.TypeFlags.Boolean |
  ts.TypeFlags.BigInt |
  ts.TypeFlags.ESSymbol |
  ts.TypeFlags.Void |
  ts.TypeFlags.Undefined |
  ts.TypeFlags.Null |
  ts.TypeFlags.Never |
  ts.TypeFlags.Unknown |
  ts.TypeFlags.NonPrimitive |
  ts.TypeFlags.BooleanLiteral |
  ts.TypeFlags.NumberLiteral |
  ts.TypeFlags.BigIntLiteral;

function unwritable(): never {
  return refuse('unwritable-type');
}

/** Writes types with names that resolve in the file. The checker's own text uses names that are not in scope. */
class TypeWriter {
  constructor(
    private readonly writer: FileWriter,
    private readonly within: ts.Node,
    private readonly site: ts.Node,
  ) {}

  private name(symbol: ts.Symbol, typeArguments: readonly ts.Type[], depth: number): string {
    const name = this.writer.nameOfSymbol(symbol, { within: this.within, isType: true });
    return typeArguments.length > 0
      ? `${name}<${typeArguments.map((type) => this.write(type, depth)).join(', ')}>`
      : name;
  }

  private operand(type: ts.Type, depth: number): string {
    const text = this.write(type, depth);
    return text.startsWith('readonly ') || (type.isUnionOrIntersection() && text.includes(' ')) ? `(${text})` : text;
  }

  union(types: readonly ts.Type[], depth: number): string {
    const texts = [...types]
      .sort((a, b) => Number(isNullish(a)) - Number(isNullish(b)))
      .map((type) => this.write(type, depth));
    const hasBoth = texts.includes('true') && texts.includes('false');
    return [...new Set(texts.map((text) => (hasBoth && /^(true|false)$/.test(text) ? 'boolean' : text)))].join(' | ');
  }

  private enumMember(symbol: ts.Symbol | undefined, depth: number): string {
    const declaration = declarationOfSymbol(symbol);
    if (symbol && declaration && ts.isEnumDeclaration(declaration)) return this.name(symbol, [], depth);
    if (!declaration || !ts.isEnumMember(declaration) || !ts.isIdentifier(declaration.name)) return unwritable();
    return `${this.name(symbolOf(this.writer.project, declaration.parent.name) ?? unwritable(), [], depth)}.${declaration.name.text}`;
  }

  private literalObject(type: ts.Type, depth: number): string {
    const { checker } = this.writer.project;
    const isCallable = type.getCallSignatures().length + type.getConstructSignatures().length > 0;
    if (isCallable || checker.getIndexInfosOfType(type).length > 0 || type.getProperties().length === 0)
      return unwritable();
    const members = type.getProperties().map((property) => {
      if (property.name.startsWith('__@')) return unwritable();
      const key = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(property.name)
        ? property.name
        : quoted(this.writer.style, property.name);
      const isReadonly = isPropertyReadonlyInType(type, property.escapedName, checker);
      const mark = property.flags & ts.SymbolFlags.Optional ? '?' : '';
      return `${isReadonly ? 'readonly ' : ''}${key}${mark}: ${this.write(checker.getTypeOfSymbol(property), depth)}`;
    });
    return `{ ${members.join('; ')} }`;
  }

  /** `AppError` reads better than `AppError<{ ... }>`, but may not compile, so only a migration tries it. */
  private isBetterBare(symbol: ts.Symbol, typeArguments: readonly ts.Type[]): boolean {
    const declaration = symbol.declarations?.find(ts.isClassLike);
    const isSpelledOut = (type: ts.Type): boolean =>
      isObjectType(type) && !type.aliasSymbol && !!(type.objectFlags & ts.ObjectFlags.Anonymous);
    return (
      this.writer.writers.isMigration &&
      !!declaration?.typeParameters?.every((parameter) => parameter.default) &&
      typeArguments.some(isSpelledOut) &&
      extendsError(this.writer.project, symbol)
    );
  }

  private object(type: ts.ObjectType, depth: number): string {
    const { project } = this.writer;
    const symbol = type.getSymbol();
    const typeArguments = isTypeReference(type) ? typeArgumentsOf(project, type) : [];
    if (isTupleTypeReference(type)) {
      if (type.target.elementFlags.some((flags) => !(flags & ts.ElementFlags.Required))) return unwritable();
      return `${type.target.readonly ? 'readonly ' : ''}[${typeArguments.map((each) => this.write(each, depth)).join(', ')}]`;
    }
    const [element] = typeArguments;
    if (element && project.checker.isArrayType(type))
      return `${symbol?.name === 'Array' ? '' : 'readonly '}${this.operand(element, depth)}[]`;
    if (!symbol || type.objectFlags & (ts.ObjectFlags.Anonymous | ts.ObjectFlags.Mapped))
      return this.literalObject(type, depth);
    if (this.isBetterBare(symbol, typeArguments)) return this.name(symbol, [], depth);
    return this.name(
      symbol,
      typeArguments.slice(0, isTypeReference(type) ? (type.target.typeParameters?.length ?? 0) : 0),
      depth,
    );
  }

  write(type: ts.Type, outerDepth: number): string {
    const depth = outerDepth + 1;
    if (depth > MAX_DEPTH || type.flags & ts.TypeFlags.Any) return unwritable();
    if (type.flags & ts.TypeFlags.EnumLike) return this.enumMember(type.getSymbol(), depth);
    if (type.flags & KEYWORDS) return this.writer.project.checker.typeToString(type);
    if (type.isStringLiteral()) return quoted(this.writer.style, type.value);
    const { aliasSymbol } = type;
    const alias =
      aliasSymbol &&
      unlessRefused(() => this.writer.tentatively(() => this.name(aliasSymbol, type.aliasTypeArguments ?? [], depth)));
    if (alias) return alias;
    if (type.isUnion()) return this.union(type.types, depth);
    if (type.isIntersection()) return type.types.map((part) => this.operand(part, depth)).join(' & ');
    if (isObjectType(type)) return this.object(type, depth);
    const parameter = type.flags & ts.TypeFlags.TypeParameter ? declarationOfSymbol(type.getSymbol()) : undefined;
    const isInScope = parameter && ts.isTypeParameterDeclaration(parameter) && contains(parameter.parent, this.site);
    return isInScope ? parameter.name.text : unwritable();
  }
}

/** The union of some types, as it can be written at a site within a function or a top-level statement. */
export function typeText(writer: FileWriter, types: readonly ts.Type[], within: ts.Node, site: ts.Node): string {
  return writer.tentatively(() => {
    const written = new TypeWriter(writer, within, site).union(types, 0);
    return written.length > MAX_LENGTH && types.length === 1 ? unwritable() : written;
  });
}
