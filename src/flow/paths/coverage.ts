import { intersectionConstituents } from 'ts-api-utils';
import ts from 'typescript';
import { cachedInProject, type Project } from '../../compiler/project.js';
import { roughTypesOf } from '../../compiler/rough-types.js';
import { unwrap } from '../../compiler/syntax/nodes.js';
import { isAnyOrUnknown, isNever, isNullish, literalValue, membersOf, typeOf } from '../../compiler/types.js';

const UNIT = ts.TypeFlags.Literal | ts.TypeFlags.UniqueESSymbol | ts.TypeFlags.Null | ts.TypeFlags.Undefined;

/** How much of a value's type a set of comparisons covers. */
export interface Coverage {
  /** The unit types that no comparison covers. */
  missing: ts.Type[];
  /** Whether the type has values that cannot be listed: `string`, `number`, an object. */
  isOpen: boolean;
  /** Whether the type is `any` or failed to resolve, so that nothing is known. */
  isUnknown: boolean;
}

/** A branded literal, `'a' & Brand`, counts as the literal. */
function unitOf(type: ts.Type): ts.Type | undefined {
  return intersectionConstituents(type).find((part) => part.flags & UNIT);
}

/** A literal has several type objects (fresh, regular, enum member), so values are compared. */
function keyOf(project: Project, unit: ts.Type): unknown {
  if (isNullish(unit)) return unit.flags & ts.TypeFlags.Null ? null : undefined;
  return (
    literalValue(project, unit) ?? (unit.flags & ts.TypeFlags.BigIntLiteral ? project.checker.typeToString(unit) : unit)
  );
}

function coverageOfTypes(project: Project, types: readonly ts.Type[], compared: readonly ts.Expression[]): Coverage {
  const members = types.flatMap((type) => membersOf(project, type)).filter((member) => !isNever(member));
  const comparedTypes = compared.flatMap((value) => membersOf(project, typeOf(project, value)));
  const covered = new Set(comparedTypes.flatMap((type) => unitOf(type) ?? []).map((unit) => keyOf(project, unit)));
  const missing = members.filter((member) => {
    const unit = unitOf(member);
    return unit !== undefined && !covered.has(keyOf(project, unit));
  });
  return {
    missing,
    isOpen: members.some((member) => !unitOf(member)),
    isUnknown: [...members, ...comparedTypes].some((type) => type.flags & ts.TypeFlags.Any),
  };
}

const TYPEOF_FLAGS = {
  string: ts.TypeFlags.StringLike,
  number: ts.TypeFlags.NumberLike,
  bigint: ts.TypeFlags.BigIntLike,
  boolean: ts.TypeFlags.BooleanLike,
  symbol: ts.TypeFlags.ESSymbolLike,
  undefined: ts.TypeFlags.VoidLike,
  object: ts.TypeFlags.Null,
};

/** What `typeof` gives for the values of a type. Undefined if it can give anything. */
function typeofResultOf(type: ts.Type): string | undefined {
  const parts = intersectionConstituents(type);
  const [primitive] = Object.entries(TYPEOF_FLAGS).find(([, flag]) => parts.some(({ flags }) => flags & flag)) ?? [];
  if (primitive !== undefined) return primitive;
  if (type.getCallSignatures().length + type.getConstructSignatures().length > 0) return 'function';
  return type.getProperties().length > 0 && !isAnyOrUnknown(type) ? 'object' : undefined;
}

/** The members of a `typeof` expression's type that its operand can give. */
function possibleResultsOf(project: Project, subject: ts.TypeOfExpression): ts.Type[] {
  const results = membersOf(project, typeOf(project, subject.expression)).map(typeofResultOf);
  return membersOf(project, typeOf(project, subject)).filter(
    (result) => results.includes(undefined) || results.some((each) => each === literalValue(project, result)),
  );
}

export function coverageOf(project: Project, subject: ts.Expression, compared: readonly ts.Expression[]): Coverage {
  const value = unwrap(subject);
  if (ts.isTypeOfExpression(value)) return coverageOfTypes(project, possibleResultsOf(project, value), compared);
  // Cases that cover the declared type also cover the narrowed type, which is far more expensive to get.
  const declared =
    ts.isPropertyAccessExpression(subject) && !subject.getText().includes('?.')
      ? roughTypesOf(project, subject)
      : undefined;
  const coverage = declared?.every((type) => type.isUnion() || unitOf(type))
    ? coverageOfTypes(project, declared, compared)
    : undefined;
  const isComplete = coverage?.missing.length === 0 && !coverage.isOpen;
  return isComplete ? coverage : coverageOfTypes(project, [typeOf(project, subject)], compared);
}

export const coverageOfSwitch = cachedInProject((project: Project, statement: ts.SwitchStatement): Coverage => {
  const compared = statement.caseBlock.clauses.filter(ts.isCaseClause).map((clause) => clause.expression);
  return coverageOf(project, statement.expression, compared);
});

export function isExhaustive(project: Project, statement: ts.SwitchStatement): boolean {
  const { missing, isOpen } = coverageOfSwitch(project, statement);
  return missing.length === 0 && !isOpen;
}
