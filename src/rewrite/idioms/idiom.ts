import path from 'node:path';
import type ts from 'typescript';
import { nearestManifest } from '../../compiler/files/packages.js';
import { hasStrictNullChecks } from '../../compiler/types.js';
import type { Templates } from '../../results/library.js';
import { refuse } from '../refusal.js';
import { braces, type Code } from '../text/code.js';
import type { FileWriter, NameUse } from '../text/file-writer.js';
import { quoted } from '../text/style.js';

/** One style of writing Results. Two functions can pass Results between them only in the same idiom. */
export interface Idiom {
  id: string;
  templates: Templates;
  /** What each `{name}` stands for, where the Result is the project's own. */
  symbols?: ReadonlyMap<string, ts.Symbol>;
  /** What the failure type must extend. */
  errorConstraint?: ts.Type | undefined;
  /** Plain objects, with nothing declared for them yet. */
  isBare?: true;
  /** This idiom without `as const`, for a function that ends up with a written return type. */
  forWrittenType?: Idiom;
  /** How to write each `{name}`, where its module is still to be made. */
  nameOf?: (name: string, use: NameUse) => string;
}

export const PLAIN_TYPE = '{ ok: true; value: $T } | { ok: false; error: $E }';

export const PLAIN: Idiom = {
  id: 'plain',
  isBare: true,
  templates: {
    module: '',
    type: PLAIN_TYPE,
    ok: '{ ok: true, value: $ }',
    err: '{ ok: false, error: $ }',
    isErr: '!$.ok',
    value: '$.value',
    error: '$.error',
    isPlainData: true,
    passesFailures: true,
  },
};

/** An idiom for a function whose return type is inferred. An object's flag needs `as const` to keep its type there. */
export function forInference(idiom: Idiom, isJavaScript: boolean): Idiom {
  const { ok, err } = idiom.templates;
  if (isJavaScript || ![ok, err].every((template) => template.startsWith('{ '))) return idiom;
  const constant = (template: string): string => template.replace(/: (true|false|'\w+')/g, '$& as const');
  const templates: Templates = { ...idiom.templates, ok: constant(ok), err: constant(err), infers: true };
  return { ...idiom, templates, forWrittenType: idiom };
}

/** Fills in an idiom's templates for one function or top-level statement. */
export class IdiomWriter {
  constructor(
    readonly idiom: Idiom,
    private readonly writer: FileWriter,
    private readonly within: ts.Node,
  ) {}

  private imported(name: string, isType: boolean): string {
    const { writer, idiom } = this;
    const use = { within: this.within, isType };
    if (idiom.nameOf) return idiom.nameOf(name, use);
    const symbol = idiom.symbols?.get(name);
    if (symbol) return writer.nameOfSymbol(symbol, use);
    const { module, esModule, namespace } = idiom.templates;
    const { fileName } = writer.file;
    const isEsm =
      /\.m[jt]s$/.test(fileName) || nearestManifest(writer.project, path.dirname(fileName))?.fields.type === 'module';
    const modules = esModule ? [isEsm ? esModule : module, module, esModule, esModule.replace(/\.js$/, '')] : [module];
    return writer.fromPackage(modules, name, use, namespace);
  }

  /** Fills in a template in one pass, so that nothing in the user's code is mistaken for a placeholder. */
  fill(template: string | undefined, operands: Partial<Record<'$' | '$T' | '$E', Code>>): Code {
    if (!template) refuse('result-lacks-part');
    return template.replace(
      /(type )?\{([\p{ID_Continue}$]+)\}|(\w+): \$(?![A-Z])|\$[TE]?|'([^']*)'/gu,
      (match, type?: string, name?: string, key?: string, text?: string) => {
        if (name !== undefined) return this.imported(name, type !== undefined);
        if (key !== undefined) return key === operands.$ ? key : `${key}: ${operands.$}`;
        return text === undefined ? (operands[match as '$'] ?? match) : quoted(this.writer.style, text);
      },
    );
  }

  type(success: string, failure: string): string {
    const { writer, idiom } = this;
    const declaration = `type Result<T, E> = ${PLAIN_TYPE.replaceAll('$', '')}${writer.style.semicolon}`;
    const alias = idiom.isBare ? writer.declareType('Result', declaration, this.within) : undefined;
    return this.fill(alias ? `${alias}<$T, $E>` : idiom.templates.type, { $T: success, $E: failure });
  }

  /** One side of a Result. An object around a payload of several lines gets a line for each member. */
  private side(template: string, payload: Code): Code {
    const members = payload.includes('\n') ? /^\{ ([^{}]*) \}$/.exec(template)?.[1] : undefined;
    if (members === undefined) return this.fill(template, { $: payload });
    const lines = members.split(', ').map((member) => `${this.fill(member, { $: payload })},`);
    return braces(this.writer.style, lines.join('\n'));
  }

  ok(value: Code): Code {
    return this.side(this.idiom.templates.ok, value);
  }

  err(error: Code): Code {
    return this.side(this.idiom.templates.err, error);
  }

  private test(template: string, result: Code): Code {
    // Without strictNullChecks only a comparison narrows by a flag.
    const narrows = hasStrictNullChecks(this.writer.project);
    const compared = template.replace(/^\$\.\w+$/, '$& === true').replace(/^!(\$\.\w+)$/, '$1 === false');
    const isPayload = template.replace(/^!/, '') === this.idiom.templates.error;
    return this.fill(narrows || isPayload ? template : compared, { $: result });
  }

  isErr(result: Code): Code {
    return this.test(this.idiom.templates.isErr, result);
  }

  isOk(result: Code): Code {
    const { isOk, isErr } = this.idiom.templates;
    const negated = isErr.includes(' === ')
      ? isErr.replace(' === ', ' !== ')
      : isErr.includes(' in ')
        ? `!(${isErr})`
        : `!${isErr}`;
    return this.test(isOk ?? negated.replace(/^!!/, ''), result);
  }

  value(result: Code): Code {
    return this.fill(this.idiom.templates.value, { $: result });
  }

  error(result: Code): Code {
    return this.fill(this.idiom.templates.error, { $: result });
  }
}
