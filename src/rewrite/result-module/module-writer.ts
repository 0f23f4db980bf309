import type ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import { TO_HTTP_ERROR } from '../../flow/plain-failures/to-http-error.js';
import { IdiomWriter, PLAIN, PLAIN_TYPE, type Idiom } from '../idioms/idiom.js';
import type { PlanGraph } from '../plan/graph.js';
import { refuse } from '../refusal.js';
import { braces, ifStatement, lines, type Code } from '../text/code.js';
import type { FileWriter, NameUse, Writers } from '../text/file-writer.js';
import { specifierFor } from '../text/specifiers.js';
import { isBlankModule, quoted } from '../text/style.js';
import { existingRethrower, OR_THROW } from './existing.js';
import { FAILURE_TYPE } from './failure-module.js';
import { exportsOfModule, placeModules, type ModuleAccess, type ResultModule } from './placement.js';

/** A function with its types in its signature, or for JavaScript in its comment. */
function declare(
  { style }: FileWriter,
  {
    name,
    generic,
    parameter,
    returns,
  }: { name: string; generic: [name: string, bound?: string]; parameter: [string, string]; returns: string },
  body: Code,
  about?: string,
): Code {
  const [variable, bound] = generic;
  if (!style.isJavaScript) {
    const head = `${name}<${variable}${bound ? ` extends ${bound}` : ''}>(${parameter.join(': ')}): ${returns}`;
    return `${about ? `/** ${about} */\n` : ''}export function ${head} ${braces(style, body)}`;
  }
  const tags = [
    about ?? [],
    `@template ${bound ? `{${bound}} ` : ''}${variable}`,
    `@param {${parameter[1]}} ${parameter[0]}`,
    `@returns {${returns}}`,
  ];
  return `/**\n${tags
    .flat()
    .map((line) => ` * ${line}\n`)
    .join('')} */\nexport function ${name}(${parameter[0]}) ${braces(style, body)}`;
}

function plainDeclarations(writer: FileWriter): Code[] {
  const plain = new IdiomWriter(PLAIN, writer, writer.file.endOfFileToken);
  const { isJavaScript, semicolon } = writer.style;
  const about = 'A value, or an expected failure in its place.';
  const type = PLAIN_TYPE.replaceAll('$', '');
  return [
    isJavaScript
      ? `/**\n * ${about}\n * @template T, E\n * @typedef {${type}} Result\n */`
      : `/** ${about} */\nexport type Result<T, E> = ${type}${semicolon}`,
    declare(
      writer,
      { name: 'ok', generic: ['T'], parameter: ['value', 'T'], returns: 'Result<T, never>' },
      `return ${plain.ok('value')}${semicolon}`,
    ),
    declare(
      writer,
      { name: 'err', generic: ['E'], parameter: ['error', 'E'], returns: 'Result<never, E>' },
      `return ${plain.err('error')}${semicolon}`,
    ),
  ];
}

/** @param translates Whether it stands beside a `toHttpError`, and gives its failure to that. */
export function rethrowerDeclaration(writer: FileWriter, idiom: Idiom, translates: boolean): Code {
  const { style, file, project } = writer;
  const own = new IdiomWriter(idiom.isBare ? PLAIN : idiom, writer, file.endOfFileToken);
  const constraint = idiom.errorConstraint ? project.checker.typeToString(idiom.errorConstraint) : 'unknown';
  const failure = translates ? `${FAILURE_TYPE} | Error` : constraint;
  const bareType = translates ? PLAIN_TYPE : 'Result<$T, $E>';
  const typeWith = (success: string): string =>
    idiom.isBare ? own.fill(bareType, { $T: success, $E: failure }) : own.type(success, failure);
  const key =
    (idiom.isBare ?? (idiom.templates.infers && !idiom.symbols))
      ? /^\$\.(\w+)$/.exec(idiom.templates.value)?.[1]
      : undefined;
  // An inferred return type may have several success members, and a single `T` would match only the first.
  const types: Omit<Parameters<typeof declare>[1], 'name'> =
    key !== undefined
      ? {
          generic: ['R', typeWith('unknown')],
          parameter: ['result', 'R'],
          returns: `Extract<R, { ${key}: unknown }>[${quoted(style, key)}]`,
        }
      : { generic: ['T'], parameter: ['result', typeWith('T')], returns: 'T' };
  const body = lines(style, [
    ifStatement(
      style,
      own.isErr('result'),
      `throw ${translates ? `${TO_HTTP_ERROR}(${own.error('result')})` : own.error('result')}${style.semicolon}`,
    ),
    `return ${own.value('result')}${style.semicolon}`,
  ]);
  const about = 'Gives the value, or throws the failure: for the places that cannot pass a Result on.';
  return declare(writer, { name: OR_THROW, ...types }, body, about);
}

export function appendTo(writer: FileWriter, code: Code): void {
  const { file } = writer;
  const end = file.text.trimEnd().length;
  writer.replacements.push(
    isBlankModule(file) ? { start: 0, end: file.end, code: `${code}\n` } : { start: end, end, code: `\n\n${code}` },
  );
}

/** Provides the helpers that a rewrite uses, and writes the modules that declare the new ones. */
export class ResultModules {
  /** The modules in use, each with the package entry points that have to re-export it. */
  private readonly used = new Map<ResultModule, Set<ts.SourceFile>>();

  /** The modules whose `orThrow` is used. */
  private readonly rethrowing = new Set<ResultModule>();

  constructor(
    private readonly graph: PlanGraph,
    private readonly writers: Writers,
  ) {}

  private accessOf(idiom: Idiom, { file }: FileWriter): ModuleAccess | undefined {
    return placeModules(this.graph).get(idiom.id)?.get(file);
  }

  private nameIn({ module, specifier, entry }: ModuleAccess, writer: FileWriter, name: string, use: NameUse): string {
    const entries = getOrCreate(this.used, module, () => new Set<ts.SourceFile>());
    if (entry) entries.add(entry);
    if (name === OR_THROW) this.rethrowing.add(module);
    return specifier === undefined ? name : writer.importFrom(specifier, name, use);
  }

  /** Adapts an idiom to a file: plain Results are built with the module's `ok` and `err`, if there is a module. */
  idiomIn(idiom: Idiom, writer: FileWriter): Idiom {
    const access = idiom.isBare ? this.accessOf(idiom, writer) : undefined;
    if (!access) return idiom;
    const templates = { ...idiom.templates, type: 'type {Result}<$T, $E>', ok: '{ok}($)', err: '{err}($)' };
    return { id: idiom.id, templates, nameOf: (name, use) => this.nameIn(access, writer, name, use) };
  }

  /** Whether a file can rethrow a failure in one expression. */
  canRethrow(idiom: Idiom, writer: FileWriter): boolean {
    return !!(
      idiom.templates.rethrow ??
      existingRethrower(writer.project, idiom, writer.file) ??
      this.accessOf(idiom, writer)
    );
  }

  /** The name of the `orThrow` for a Result whose library has none. */
  rethrowerIn(idiom: Idiom, writer: FileWriter, within: ts.Node): string {
    const symbol = existingRethrower(writer.project, idiom, writer.file);
    const access = this.accessOf(idiom, writer);
    const use = { within, isType: false };
    if (symbol) return writer.nameOfSymbol(symbol, use);
    return this.nameIn(access ?? refuse('no-rethrow-helper'), writer, OR_THROW, use);
  }

  write(): void {
    for (const [module, entries] of this.used) {
      const writer = this.writers.of(module.file);
      const hasRethrower = this.rethrowing.has(module);
      const declarations = [
        ...(module.idiom.isBare ? plainDeclarations(writer) : []),
        ...(hasRethrower ? [rethrowerDeclaration(writer, module.idiom, false)] : []),
      ];
      appendTo(writer, declarations.join('\n\n'));
      for (const entry of [...entries].filter((file) => file !== module.file)) {
        const { style, project } = this.writers.of(entry);
        const names = exportsOfModule(module)
          .filter((name) => hasRethrower || name !== OR_THROW)
          .flatMap((name) => (name !== 'Result' ? name : style.isJavaScript ? [] : `type ${name}`));
        const from = specifierFor(project, entry, module.file.fileName) ?? refuse('entry-cannot-import');
        appendTo(
          this.writers.of(entry),
          `export { ${names.sort().join(', ')} } from ${quoted(style, from)}${style.semicolon}`,
        );
      }
    }
  }
}
