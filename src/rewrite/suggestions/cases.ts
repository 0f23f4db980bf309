import ts from 'typescript';
import type { Project } from '../../compiler/project.js';
import { nodesNamed } from '../../compiler/references.js';
import { declarationOfSymbol, symbolOf } from '../../compiler/symbols.js';
import { dottedName, isMemberAccess, nameOf, unwrap } from '../../compiler/syntax/nodes.js';
import { enclosingFunction } from '../../compiler/syntax/traversal.js';
import { typeOf } from '../../compiler/types.js';
import { isExhaustive } from '../../flow/paths/coverage.js';
import { someCaseGetsThrough } from '../../flow/paths/defaults.js';
import { completes } from '../plan/completion.js';
import { decline } from '../refusal.js';
import { hang, lines, type Code } from '../text/code.js';
import type { Edit } from '../text/edits.js';
import { isDeclaredName } from '../text/names.js';
import { indentAt, quoted, startsLine } from '../text/style.js';
import { mayLosePaths, allowsUnreachableCode } from '../verify/paths.js';
import { draft, type Draft } from './draft.js';
import { causeArgumentAt, checkMayLeave } from './jumps.js';

function valueOf(own: Draft, type: ts.Type): Code {
  const { project, style } = own;
  const declaration = declarationOfSymbol(type.getSymbol());
  if (declaration && ts.isEnumMember(declaration)) {
    const owner = own.valueName(symbolOf(project, declaration.parent.name) ?? decline('the enum has no name'));
    return ts.isIdentifier(declaration.name)
      ? `${owner}.${declaration.name.text}`
      : `${owner}[${quoted(style, nameOf(declaration.name) ?? '')}]`;
  }
  if (type.flags & (ts.TypeFlags.EnumLike | ts.TypeFlags.UniqueESSymbol | ts.TypeFlags.Intersection))
    decline('the member has no plain spelling');
  return type.isStringLiteral() ? quoted(style, type.value) : project.checker.typeToString(type);
}

/** Adds clauses before a switch's default, or at its end. The previous clause must not fall through into them. */
function addClauses(own: Draft, statement: ts.SwitchStatement, heads: readonly Code[], body: Code): void {
  const { project, style } = own;
  const file = statement.getSourceFile();
  const { clauses } = statement.caseBlock;
  const index = clauses.findIndex(ts.isDefaultClause);
  const previous = clauses[(index < 0 ? clauses.length : index) - 1];
  if (!previous || (index >= 0 && completes(project, previous))) decline('a case would fall into the new ones');
  const outer = indentAt(file, statement.getStart());
  const indent = startsLine(file, previous.getStart()) ? indentAt(file, previous.getStart()) : outer + style.indent;
  const ending = completes(project, previous) ? `\n${style.indent}break${style.semicolon}` : '';
  const code = `${ending}\n${heads.join('\n')}${hang(`\n${body}`, style.indent)}`;
  const end = ts.getTrailingCommentRanges(file.text, previous.end)?.at(-1)?.end ?? previous.end;
  const text = hang(code, indent).replaceAll('\n', style.lineEnd);
  const isLastOnLine = /^[ \t]*\r?\n/.test(file.text.slice(end, end + 80));
  own.verbatim({ start: end, end, text: isLastOnLine ? text : text + style.lineEnd + outer });
}

/** Whether unmatched values already skip a switch, so that a clause which only breaks adds no control flow path. */
function isAlreadySkippable(project: Project, statement: ts.SwitchStatement): boolean {
  const hasDefault = statement.caseBlock.clauses.some(ts.isDefaultClause);
  return !hasDefault && !isExhaustive(project, statement) && allowsUnreachableCode(project);
}

export function addCases(
  project: Project,
  statement: ts.SwitchStatement,
  missing: readonly ts.Type[],
): Edit | undefined {
  return draft(project, statement, (own) => {
    const heads = missing.map((type) => `case ${valueOf(own, type)}:`);
    addClauses(
      own,
      statement,
      heads,
      lines(own.style, [
        `// TODO: handle ${heads.length > 1 ? 'these cases' : 'this case'}`,
        `break${own.style.semicolon}`,
      ]),
    );
    own.isProved =
      !missing.some(({ flags }) => flags & ts.TypeFlags.EnumLike) && isAlreadySkippable(project, statement);
  });
}

/** A default that throws on a value that has no case. */
export function addThrowingDefault(project: Project, statement: ts.SwitchStatement): Edit | undefined {
  return draft(project, statement, (own) => {
    if (!completes(project, statement) || statement.caseBlock.clauses.some(ts.isDefaultClause))
      decline('it has a default');
    checkMayLeave(statement);
    const cause = causeArgumentAt(statement);
    addClauses(
      own,
      statement,
      ['default:'],
      `throw new RangeError(${quoted(own.style, `Unhandled case of ${dottedName(statement.expression) ?? 'the switch'}`)}${cause})${own.style.semicolon}`,
    );
    const isBuiltIn = nodesNamed(own.writer.file, 'RangeError').every((name) => !isDeclaredName(name));
    own.isProved =
      isBuiltIn && cause === '' && someCaseGetsThrough(project, statement) && mayLosePaths(project, statement);
  });
}

export function addEmptyDefault(project: Project, statement: ts.SwitchStatement): Edit | undefined {
  return draft(project, statement, (own) => {
    addClauses(own, statement, ['default:'], `break${own.style.semicolon}`);
    own.isProved = isAlreadySkippable(project, statement);
  });
}

/** A default that stops compiling when the union gets a new member. */
export function addNeverDefault(project: Project, statement: ts.SwitchStatement, mayThrow: boolean): Edit | undefined {
  return draft(project, statement, (own) => {
    const subject = unwrap(statement.expression);
    // A switch over `shape.kind` narrows `shape` itself to `never`.
    const narrowed =
      isMemberAccess(subject) && typeOf(project, subject.expression).isUnion() ? subject.expression : subject;
    const type = typeOf(project, narrowed);
    const isNarrowable =
      dottedName(narrowed) !== undefined &&
      type.isUnion() &&
      !type.types.some(({ flags }) => flags & ts.TypeFlags.Instantiable);
    const canLeave =
      mayThrow ||
      (enclosingFunction(statement) !== undefined &&
        !ts.isConstructorDeclaration(enclosingFunction(statement) ?? statement));
    if (!isNarrowable || !canLeave || own.style.isJavaScript || statement.caseBlock.clauses.some(ts.isDefaultClause))
      decline('the compiler would not narrow it');
    checkMayLeave(statement);
    const check = `${narrowed.getText()} satisfies never`;
    addClauses(
      own,
      statement,
      ['default:'],
      `${mayThrow ? `throw new RangeError(\`Unhandled case: \${JSON.stringify(${check})}\`${causeArgumentAt(statement)})` : `return ${check}`}${own.style.semicolon}`,
    );
  });
}
