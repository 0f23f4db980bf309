import type ts from 'typescript';
import { append } from '../../compiler/collections.js';
import { nodesNamed, wholeWord } from '../../compiler/references.js';
import { propertyValue } from '../../compiler/syntax/nodes.js';
import type { Recipe } from '../../flow/plain-failures/recipes.js';
import {
  OPENING,
  STATUS_TABLE,
  TO_HTTP_ERROR,
  translationCode,
  type Translator,
} from '../../flow/plain-failures/to-http-error.js';
import { PLAIN, type Idiom } from '../idioms/idiom.js';
import { PlanGraph } from '../plan/graph.js';
import type { PlainFailure } from '../plan/plain/failure-class.js';
import { isKnownWritable } from '../plan/scope.js';
import { spansFiles } from '../plan/strategies.js';
import { refuse } from '../refusal.js';
import { braces, codeOf, hang, ifStatement, lines, type Code } from '../text/code.js';
import { FileWriter, Writers, type NameUse } from '../text/file-writer.js';
import { specifierFor } from '../text/specifiers.js';
import { isBlankModule, quoted } from '../text/style.js';
import { idiomOfRethrowerIn, OR_THROW } from './existing.js';
import { CODE_TYPES, COMMENTS, FAILURE_TYPE, generatedStatementsOf, translatorIn } from './failure-module.js';
import { appendTo, rethrowerDeclaration } from './module-writer.js';

/** One case of `toHttpError`, as it is written. */
interface Case {
  code: string;
  expression: Code;
  /** Its entry in the table of statuses. */
  status: string | undefined;
  isNamedAfterMessage: boolean;
}

const MAX_LINE = 80;

function inQuotesOf({ style }: FileWriter, code: string): Code {
  return code.replace(/'([^']*)'/g, (_match, text: string) => quoted(style, text));
}

function calleeOf(writer: FileWriter, { library, name }: Recipe): string {
  const use = { within: writer.file.endOfFileToken, isType: false };
  if (!library) return name;
  const { module, holder } = library;
  return holder
    ? `${writer.importFrom(module, holder.exported, use, holder.local)}.${name}`
    : writer.importFrom(module, name, use);
}

/** The cases that a module has, with those for some new failures. */
function casesOf(writer: FileWriter, translator: Translator | undefined, failures: readonly PlainFailure[]): Case[] {
  const cases = new Map<string, Case>();
  for (const [code, { expression, recipe }] of translator?.cases ?? []) {
    const status = propertyValue(translator?.statusTable, code)?.getText();
    cases.set(code, { code, expression: codeOf(expression), status, isNamedAfterMessage: !!recipe && !recipe.library });
  }
  for (const { code, recipe } of failures) {
    if (!recipe) continue;
    const hasCause = failures.some((other) => other.code === code && other.thrown?.construction.cause);
    const known = translator?.cases.get(code);
    if (known && (known.passesCause || !hasCause)) continue;
    const expression = inQuotesOf(writer, translationCode(recipe, calleeOf(writer, recipe), hasCause));
    const status = expression.includes(STATUS_TABLE) ? String(recipe.status) : undefined;
    cases.set(code, { code, expression, status, isNamedAfterMessage: !recipe.library });
  }
  return [...cases.values()].sort((a, b) => a.code.localeCompare(b.code, 'en'));
}

function unionDeclaration({ style }: FileWriter, head: string, members: readonly string[]): Code {
  const oneLine = `${head} = ${members.join(' | ')}${style.semicolon}`;
  return oneLine.length <= MAX_LINE
    ? oneLine
    : `${head} =${members.map((member) => `\n${style.indent}| ${member}`).join('')}${style.semicolon}`;
}

function typeDeclarations(writer: FileWriter, cases: readonly Case[]): Code[] {
  const { style } = writer;
  const codesOf = (some: readonly Case[]): string[] => some.map(({ code }) => quoted(style, code));
  const named = cases.filter(({ isNamedAfterMessage }) => isNamedAfterMessage);
  const others = cases.filter(({ isNamedAfterMessage }) => !isNamedAfterMessage);
  const shape = (message: string): string => `{ code: Code; ${message}: string; cause?: unknown }`;
  const isMixed = named.length > 0 && others.length > 0;
  // A conditional type gives each code a member of its own, so that a test of `code` narrows a failure.
  const [tested, whenTrue, whenFalse] = isMixed
    ? [CODE_TYPES.named, shape('message'), shape('message?')]
    : [CODE_TYPES.all, shape(named.length > 0 ? 'message' : 'message?'), 'never'];
  return [
    ...(isMixed ? [unionDeclaration(writer, `type ${CODE_TYPES.named}`, codesOf(named))] : []),
    unionDeclaration(
      writer,
      `export type ${CODE_TYPES.all}`,
      isMixed ? [...codesOf(others), CODE_TYPES.named] : codesOf(cases),
    ),
    [
      COMMENTS.type,
      `export type ${FAILURE_TYPE}<Code extends ${CODE_TYPES.all} = ${CODE_TYPES.all}> = Code extends ${tested}`,
      `${style.indent}? ${whenTrue}`,
      `${style.indent}: ${whenFalse}${style.semicolon}`,
    ].join('\n'),
  ];
}

function statusTable({ style }: FileWriter, cases: readonly Case[]): Code[] {
  const entries = cases.flatMap(({ code, status }) => (status === undefined ? [] : `${code}: ${status},`));
  return entries.length > 0
    ? [`const ${STATUS_TABLE} = ${braces(style, entries.join('\n'))} as const${style.semicolon}`]
    : [];
}

function translatorDeclaration(writer: FileWriter, cases: readonly Case[]): Code {
  const { style } = writer;
  const codesByExpression = new Map<Code, string[]>();
  for (const { code, expression } of cases) append(codesByExpression, expression, code);
  const clauses = [...codesByExpression].flatMap(([expression, codes]) => [
    ...codes.map((code) => `case ${quoted(style, code)}:`),
    `${style.indent}return ${hang(expression, style.indent)}${style.semicolon}`,
  ]);
  const [, destructuring, options] = OPENING;
  const usesOptions = cases.some(({ expression }) => wholeWord('options').test(expression));
  const body = lines(style, [
    ifStatement(style, 'failure instanceof Error', `return failure${style.semicolon}`),
    destructuring + style.semicolon,
    usesOptions ? inQuotesOf(writer, options) + style.semicolon : '',
    `switch (code) ${braces(style, clauses.join('\n'))}`,
  ]);
  return `${COMMENTS.translator}\nexport function ${TO_HTTP_ERROR}(failure: ${FAILURE_TYPE} | Error): Error ${braces(style, body)}`;
}

/** Provides `toHttpError` and what goes with it, and writes the modules that declare them. */
export class FailureModules {
  /** The modules that gain an `orThrow`, each with the Result that it takes. */
  private readonly rethrowers = new Map<ts.SourceFile, Idiom>();

  constructor(
    private readonly graph: PlanGraph,
    private readonly writers: Writers,
  ) {}

  nameIn(home: ts.SourceFile, name: string, writer: FileWriter, use: NameUse): string {
    if (writer.file === home) return name;
    return writer.importFrom(
      specifierFor(writer.project, writer.file, home.fileName) ?? refuse({ id: 'cannot-import', name }),
      name,
      use,
    );
  }

  /** Whether a module has an `orThrow` for a Result, or can be given one. */
  canRethrow(home: ts.SourceFile, idiom: Idiom): boolean {
    const { project, scope } = this.graph;
    const present = this.rethrowers.get(home) ?? idiomOfRethrowerIn(project, home);
    if (present) return present.id === idiom.id;
    const isOpen = isBlankModule(home) || (isKnownWritable(scope, home) && nodesNamed(home, OR_THROW).length === 0);
    return spansFiles(scope.strategy) && isOpen && idiom.templates.type !== '';
  }

  rethrowerIn(home: ts.SourceFile, idiom: Idiom, writer: FileWriter, within: ts.Node): string {
    if (!idiomOfRethrowerIn(this.graph.project, home)) this.rethrowers.set(home, idiom);
    return this.nameIn(home, OR_THROW, writer, { within, isType: false });
  }

  private declarationsOf(home: ts.SourceFile, failures: readonly PlainFailure[]): Code[] {
    const translator = translatorIn(this.graph.project, home);
    const isKnown = ({ code, thrown }: PlainFailure): boolean => {
      const known = translator?.cases.get(code);
      return !!known && (known.passesCause || !thrown?.construction.cause);
    };
    if (failures.every(isKnown)) return [];
    const writer = this.writers.of(home);
    const cases = casesOf(writer, translator, failures);
    return [...typeDeclarations(writer, cases), ...statusTable(writer, cases), translatorDeclaration(writer, cases)];
  }

  write(): void {
    const byHome = new Map<ts.SourceFile, PlainFailure[]>([...this.rethrowers.keys()].map((home) => [home, []]));
    for (const failure of this.graph.newPlainFailures()) append(byHome, failure.home, failure);
    for (const [home, failures] of byHome) {
      const declarations = this.declarationsOf(home, failures);
      const idiom = this.rethrowers.get(home);
      const rethrower = idiom
        ? [rethrowerDeclaration(this.writers.of(home), idiom.id === PLAIN.id ? PLAIN : idiom, true)]
        : [];
      const translator = translatorIn(this.graph.project, home);
      const old = translator && declarations.length > 0 ? generatedStatementsOf(translator) : [];
      const [first] = old;
      const last = old.at(-1);
      if (first && last)
        this.writers
          .of(home)
          .replacements.push({ start: first.getStart(), end: last.end, code: declarations.join('\n\n') });
      const added = [...(translator ? [] : declarations), ...rethrower];
      if (added.length > 0) appendTo(this.writers.of(home), added.join('\n\n'));
    }
  }
}
