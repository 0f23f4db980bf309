// Builds programs out of a list of random numbers, so that fast-check can seed and shrink them.
// Every value is a number, which keeps nearly every program well typed.

export const SHARED = `export class ItemNotFoundError extends Error {}
export class ShelfNotFoundError extends ItemNotFoundError { readonly shelf = 7; }
export class ValidationError extends Error {}
export class DatabaseError extends Error {}
export const box = { count: 0, items: [1] };
export function note(label: number, value: number): number { console.log('note', label, value); return value; }
export function bump(): number { box.items.push(box.count); return ++box.count; }
export function maybe(value: number): number | undefined { return value % 2 === 0 ? undefined : value; }
export function risky(value: number): number { if (value % 3 === 0) throw new DatabaseError('down'); return value; }
export function nameOf(error: unknown): string { return error instanceof Error ? error.constructor.name + error.message : 'other'; }
`;
export const namesExportedBy = (code) =>
  [...code.matchAll(/^export \w+\*? (\w+)/gm)].map(([, name]) => name).join(', ');
export const EXPECTED = ['ItemNotFoundError', 'ShelfNotFoundError', 'ValidationError'];
/** Names that a rewrite would like to use itself. */
const TEMPTING = ['result', 'ok', 'err', 'value', 'error', 'failure', 'attempt', 'total'];

export class Generator {
  labels = 0;
  position = 0;
  functions = [];

  constructor(numbers) {
    this.numbers = numbers;
  }

  below(limit) {
    return (this.numbers[this.position++] ?? 0) % limit;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  label() {
    return ++this.labels;
  }

  callable(scope) {
    return this.functions.filter(({ isAsync }) => scope.isAsync || !isAsync);
  }

  call(scope, depth) {
    const callee = this.pick(this.callable(scope));
    if (!callee) return 'bump()';
    const call = `${scope.refer(callee)}(${this.expression(scope, depth - 1)})`;
    if (!callee.isAsync) return call;
    const handled = `(await ${call}.catch((e: unknown) => { if (e instanceof ItemNotFoundError || e instanceof ValidationError) return ${this.label()}; throw e; }))`;
    return this.below(6) === 5 ? handled : `(await ${call})`;
  }

  expression(scope, depth) {
    const inner = () => this.expression(scope, depth - 1);
    const leaves = [
      () => 'n',
      () => this.pick(scope.variables),
      () => `(n + ${this.below(5)})`,
      () => 'box.count',
      () => 'bump()',
    ];
    if (depth <= 0) return this.pick(leaves)();
    const call = () => this.call(scope, depth);
    return this.pick([
      this.pick(leaves),
      call,
      call,
      call,
      () => `(${inner()} + ${inner()})`,
      () => `note(${this.label()}, ${inner()})`,
      () => `(${this.condition(scope, depth - 1)} ? ${inner()} : ${inner()})`,
      () => `(maybe(${inner()}) ?? ${inner()})`,
      () => `(${inner()} % 2 || ${inner()})`,
      () => `Math.max(${inner()}, ${inner()}, ${inner()})`,
      () => `[...box.items, ${inner()}].length`,
      () => `({ a: ${inner()}, b: ${inner()} }).a`,
      () => `\`\${${inner()}}-\${${inner()}}\`.length`,
      () => `risky(${inner()})`,
    ])();
  }

  condition(scope, depth) {
    const simple = () => `${this.expression(scope, depth)} % ${2 + this.below(3)} === ${this.below(2)}`;
    return this.pick([
      simple,
      simple,
      simple,
      () => `${simple()} && ${simple()}`,
      () => `${simple()} || ${simple()}`,
    ])();
  }

  /** One way for a branch to go on. */
  reaction(scope, error) {
    const log = `console.log('caught', ${this.label()}, ${error}.message);`;
    const choices = [
      () => `return ${this.label()};`,
      () => `return ${error}.message.length;`,
      () => log,
      () => `${log} return ${this.expression(scope, 1)};`,
      () => `sum += ${this.expression(scope, 1)};`,
      () => `note(${this.label()}, risky(n)); return sum;`,
      ...(scope.inLoop ? [() => `${log} ${this.pick(['break', 'continue'])};`] : []),
    ];
    return this.pick(choices)();
  }

  catchClause(scope, isTotal) {
    const e = this.pick(['e', 'e', 'caught']);
    const branch = (name) => `if (${e} instanceof ${name}) { ${this.reaction(scope, e)} }`;
    const rest = () => this.pick([`throw ${e};`, `throw ${e};`, `console.log('rest', nameOf(${e})); return -1;`]);
    const all = () =>
      `${this.below(3) === 0 ? `${branch('ShelfNotFoundError')} else ` : ''}${branch('ItemNotFoundError')} else ${branch('ValidationError')}`;
    const total = [
      () => `${all()} else { ${rest()} }`,
      () => `${all()} else ${branch('DatabaseError')} else { ${rest()} }`,
      () =>
        `if (!(${e} instanceof ItemNotFoundError || ${e} instanceof ValidationError)) throw ${e};\n${this.reaction(scope, e)}`,
    ];
    const partial = [
      () => `if (!(${e} instanceof ${this.pick(EXPECTED)})) throw ${e};\n${this.reaction(scope, e)}`,
      () => `${branch(this.pick([...EXPECTED, 'DatabaseError']))} else { ${rest()} }`,
      () => `// Tidy up first.\nconsole.log('undo', ${this.label()}); throw ${e};`,
      () => `if (${e} instanceof ${this.pick(EXPECTED)} && n % 2 === 0) return ${this.label()};\nthrow ${e};`,
    ];
    return `catch (${e}) {\n${this.pick(isTotal ? total : [...total, ...partial, ...partial])()}\n}`;
  }

  tryStatement(scope, depth, isTotal) {
    const form = isTotal ? this.below(2) : this.below(3);
    const body = this.block(scope, depth - 1);
    const tidy = `finally { note(${this.label()}, ${this.below(4) === 3 ? 'risky(n + 1)' : 'sum'}); }`;
    return `try ${body} ${form === 2 ? '' : this.catchClause(scope, isTotal)} ${form === 0 ? '' : tidy}`;
  }

  loop(scope, depth) {
    const turn = `turn${this.label()}`;
    const body = () => this.block({ ...scope, inLoop: true, variables: [...scope.variables, turn] }, depth - 1);
    return this.pick([
      () => `for (let ${turn} = 0; ${turn} < 2; ${turn}++) ${body()}`,
      () => `for (const ${turn} of [n, ${this.expression(scope, 1)}]) ${body()}`,
      () => `let ${turn} = 0;\nwhile (${turn}++ < 2 && ${this.expression(scope, 1)} % 5 !== 0) ${body()}`,
      () => `let ${turn} = 0;\ndo ${body()} while (++${turn} < ${this.expression(scope, 1)} % 3);`,
    ])();
  }

  statement(scope, depth) {
    const value = () => this.expression(scope, 2);
    const declare = () => {
      const name = this.pick(TEMPTING.filter((candidate) => !scope.used.has(candidate))) ?? `local${this.label()}`;
      // A variable that is read before the block declares it again would not compile.
      scope.variables = scope.variables.filter((variable) => variable !== name);
      const code = `const ${name} = ${value()};`;
      scope.used.add(name);
      scope.variables = [...scope.variables, name];
      return code;
    };
    const flat = [
      () => `sum += ${value()};`,
      declare,
      () => `${this.call(scope, 2).replace(/^\((.*)\)$/, '$1')};`,
      () => `box.count += ${value()} % 3;`,
      () => `if (${this.condition(scope, 1)}) return ${value()};`,
      () => `if (${this.condition(scope, 0)}) throw new ${this.pick(scope.throwable)}('t${this.label()}');`,
      () =>
        `${this.condition(scope, 0)} && note(${this.label()}, ${value()});`.replace(/^(.*) && note/, '($1) && note'),
    ];
    const nested = [
      () =>
        `if (${this.condition(scope, 1)}) ${this.block(scope, depth - 1)} else if (${this.condition(scope, 1)}) ${this.block(scope, depth - 1)}`,
      () => this.loop(scope, depth),
      () => this.tryStatement(scope, depth, false),
      () => this.tryStatement(scope, depth, false),
      () => `switch (${value()} % 3) {\ncase 0: sum += ${value()}; break;\ndefault: sum -= 1;\n}`,
    ];
    return this.pick(depth > 0 ? [...flat, ...nested] : flat)();
  }

  block(outer, depth) {
    // An inner block reads no variable of the outer one that it might shadow.
    const scope = {
      ...outer,
      used: new Set(),
      variables: outer.variables.filter((name) => !TEMPTING.includes(name) || this.below(4) === 0),
    };
    for (const name of scope.variables) scope.used.add(name);
    return `{\n${Array.from({ length: 1 + this.below(3) }, () => this.statement(scope, depth)).join('\n')}\n}`;
  }

  /** The pieces of a function that may throw, and may call those before it. */
  partsOfHelper(index, refer) {
    const isAsync = this.below(3) === 0;
    const scope = { isAsync, refer, variables: ['sum'], throwable: [...EXPECTED, 'RangeError', 'DatabaseError'] };
    const guard =
      index === 0 || this.below(2) === 0
        ? `if (n % ${2 + this.below(3)} === 0) throw new ${this.pick(EXPECTED)}('g${index}');\n`
        : '';
    const body = `{\nlet sum = n;\n${guard}${this.block(scope, this.below(3)).slice(2, -2)}\nreturn ${this.pick([() => 'sum', () => this.expression(scope, 1)])()};\n}`;
    const type = this.below(3) === 0 ? '' : isAsync ? ': Promise<number>' : ': number';
    return { name: `step${index}`, isAsync, prefix: isAsync ? 'async ' : '', type, body };
  }

  helper(index, file, refer) {
    const { name, isAsync, prefix, type, body } = this.partsOfHelper(index, refer);
    this.functions.push({ name, isAsync, file });
    return this.below(2) === 0
      ? `${prefix}function ${name}(n: number)${type} ${body}`
      : `const ${name} = ${prefix}(n: number)${type} => ${body};`;
  }

  entry(refer) {
    const scope = { isAsync: true, refer, variables: ['sum'], throwable: ['RangeError'] };
    const calls = this.functions.map((callee) => `${callee.isAsync ? 'await ' : ''}${refer(callee)}(n + sum)`);
    const direct = `try {\nsum += ${this.pick(calls)};\n} ${this.catchClause(scope, true)}`;
    return `export async function entry(n: number): Promise<number> {\nlet sum = 0;\n${direct}\n${this.tryStatement(scope, 2, true)}\nreturn sum;\n}`;
  }
}

export const MAIN = `export async function main(): Promise<void> {
  for (let n = 0; n < 8; n++) console.log(n, await entry(n).catch(nameOf), box.count);
}`;

/** One file, in which only the entry is exported. */
export function singleFileProgram(numbers) {
  const generator = new Generator(numbers);
  const refer = ({ name }) => name;
  const helpers = Array.from({ length: 1 + generator.below(3) }, (_, index) => generator.helper(index, 'main', refer));
  return { 'main.ts': [SHARED.replaceAll('export ', ''), ...helpers, generator.entry(refer), MAIN].join('\n') + '\n' };
}

/** A file for each function, reached through an alias, a namespace or a barrel. */
export function multiFileProgram(numbers) {
  const generator = new Generator(numbers);
  const files = { 'shared.ts': SHARED };
  const module = (write) => {
    const imports = new Set([`import { ${namesExportedBy(SHARED)} } from './shared.js';`]);
    const refer = ({ name, file }) => {
      const [line, reference] = generator.pick([
        [`import { ${name} } from './${file}.js';`, name],
        [`import { ${name} as ${name}Alias } from './${file}.js';`, `${name}Alias`],
        [`import * as ${file} from './${file}.js';`, `${file}.${name}`],
        [`import { ${name}Again } from './barrel.js';`, `${name}Again`],
      ]);
      imports.add(line);
      return reference;
    };
    const code = write(refer);
    return `${[...imports].join('\n')}\n${code}\n`;
  };
  const count = 1 + generator.below(3);
  for (let index = 0; index < count; index++)
    files[`file${index}.ts`] = module((refer) => `export ${generator.helper(index, `file${index}`, refer)}`);
  files['barrel.ts'] = generator.functions
    .map(({ name, file }) => `export { ${name} as ${name}Again } from './${file}.js';\n`)
    .join('');
  files['main.ts'] = module((refer) => `${generator.entry(refer)}\n${MAIN}`);
  return files;
}
