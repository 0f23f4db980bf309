// Programs in which a failure, or a caller, is not where it seems to be: getters, pending promises, generators,
// wrappers, values that escape, and a library that calls back.
import { EXPECTED, Generator, MAIN, namesExportedBy, SHARED } from './program-generator.js';

const LIBRARY = {
  'vendor/node_modules/hooks/index.d.cts': `export declare function guard(work: () => unknown): number;
export declare function callNamed(holder: object, name: string, n: number): unknown;\n`,
  'vendor/node_modules/hooks/index.cjs': `exports.guard = (work) => { try { return typeof work() === 'number' ? 1 : 2; } catch { return 3; } };
exports.callNamed = (holder, name, n) => {
  while (!holder[name]) holder = Object.values(holder)[0];
  return holder[name](n);
};\n`,
};
const IMPORT_LIBRARY = `import { callNamed, guard } from './vendor/node_modules/hooks/index.cjs';`;

/** What only a hazard needs. A getter or a proxy changes how all other code is read, so each is there only if it is used. */
const PROPS = {
  gauge: (thrown) =>
    `export const gauge: { readonly level: number } = { get level() { if (box.count % 3 === 0) throw new ${thrown}('gauge'); return box.count; } };`,
  view: () => 'export const view: { readonly count: number } = box;',
  ticks: (thrown) =>
    `export function* ticks(n: number): Iterable<number> { try { yield n; if (n % 3 === 1) throw new ${thrown}('tick'); yield 1; } finally { console.log('closed', n); } }`,
  started: (thrown) =>
    `export const started = [Promise.resolve(1), Promise.reject(new ${thrown}('early'))];\nstarted[1].catch(() => 0);`,
  undoing: () =>
    `export function undoing<T>(work: () => T): T { const before = box.count; try { return work(); } catch (e) { box.count = before; throw e; } }`,
  same: () => 'export function same<T>(value: T): T { return value; }',
  Crate: () =>
    'export class Crate<T> { constructor(private readonly content: T) {} open(): T { return this.content; } }',
  stub: () => 'export function stub<T>(parts: object): T { return parts as T; }',
  watched: () =>
    `export function watched<T extends object>(target: T): T { return new Proxy(target, { get: (_, key) => async (n: number) => JSON.stringify(await Reflect.get(target, key)(n)).length }); }`,
};

class HazardGenerator extends Generator {
  /** The shared code for a program's text. */
  sharedFor(code) {
    const used = Object.entries(PROPS).filter(([name]) => new RegExp(`\\b${name}\\b`).test(code));
    return [SHARED, ...used.map(([, write]) => write(this.pick([...EXPECTED, 'DatabaseError'])))].join('\n');
  }

  expression(scope, depth) {
    if (this.below(7) !== 0) return super.expression(scope, depth);
    const inner = () => this.expression({ ...scope, isAsync: false }, depth - 1);
    const waits = [
      '(await started[n % 2])',
      '(await Promise.all([started[n % 2]]))[0]',
      '(await started[n % 2].then((it) => it))',
    ];
    return this.pick([
      () => 'gauge.level',
      () => 'view.count',
      () => '({ ...gauge }).level',
      () => `[...ticks(n), ${depth > 0 ? this.expression(scope, depth - 1) : 'n'}].length`,
      () => (scope.isAsync ? this.pick(waits) : 'view.count'),
      () => (depth > 0 ? `${this.pick(['undoing', 'guard'])}(() => ${inner()})` : 'view.count'),
    ])();
  }

  loop(scope, depth) {
    if (this.below(3) !== 0) return super.loop(scope, depth);
    const all = `all${this.label()}`;
    const turn = `turn${this.label()}`;
    const body = this.block({ ...scope, inLoop: true, variables: [...scope.variables, turn] }, depth - 1);
    return `const ${all} = ticks(n);\nfor (const ${turn} of ${all}) ${body}`;
  }

  /** An expression that gives the same value by a detour. */
  routed(value, steps = this.below(3)) {
    if (steps === 0) return value;
    const inner = this.routed(value, steps - 1);
    return this.pick([
      `same(${inner})`,
      `[${inner}][0]`,
      `({ it: ${inner} }).it`,
      `new Crate(${inner}).open()`,
      `(() => ${inner})()`,
      `new Map([[1, ${inner}]]).get(1)!`,
      `[${inner}].map((it) => it)[0]`,
      `Object.values({ it: ${inner} })[0]`,
      `(({ it }) => it)({ ...{ it: ${inner} } })`,
    ]);
  }

  /** A function as a member of a class or of an object, which is exported as `holder`. */
  held(declaration, holder) {
    const method = declaration.replace('function ', '');
    const isArrow = declaration.startsWith('const ');
    if (this.below(3) === 0)
      return `export const ${holder} = { size: 0, ${isArrow ? declaration.replace(/^const (\w+) =([^]*);$/, '$1:$2') : method} };`;
    return `class Holder { size = 0;\n${isArrow ? declaration.replace('const ', '') : method} }\nexport const ${holder} = new Holder();`;
  }

  /** A call of a method that no rewrite can look after. */
  unseenCall({ name, file }, holder) {
    const value = () => this.routed(holder);
    return this.pick([
      () => `callNamed(${value()}, '${name}', n)`,
      () => `callNamed({ plugins: [${value()}] }, '${name}', n)`,
      () => `(${value()} as any).${name}(n)`,
      () => `${value()}[same('${name}' as const)](n)`,
      () => `watched(${value()}).${name}(n)`,
      () => `((alike: Record<'${name}', (n: number) => unknown>) => alike.${name}(n))(${value()})`,
      () => `${this.routed(`stub<typeof ${holder}>({ ${name}: (it: number) => it + 50 })`)}.${name}(n)`,
      () => `(Object.values(${file})[0] as any).${name}(n)`,
      () => `(({ ${name}: taken }) => taken(n))(${value()})`,
    ])();
  }
}

const reported = (call) =>
  `try { console.log('aside', await ${call}); } catch (problem) { console.log('aside', nameOf(problem)); }`;

/** `main`, with something else to do beside each call of the entry. */
function mainWith(asides) {
  return MAIN.replace(/(n\+\+\)) (.*)/, (_match, head, call) => `${head} {\n${[call, ...asides].join('\n')}\n}`);
}

/** One file, in whose `try` blocks more can fail than the calls show. */
export function hiddenFailureProgram(numbers) {
  const generator = new HazardGenerator(numbers);
  const refer = ({ name }) => name;
  const helpers = Array.from({ length: 1 + generator.below(2) }, (_, index) => generator.helper(index, 'main', refer));
  // It returns a Result already, and its callers rely on the throw.
  const checked = `function checked(n: number): { ok: true; value: number } | { ok: false; error: ValidationError } { if (n % 2 === 0) throw new ValidationError('checked'); return { ok: true, value: n }; }`;
  const unchecked = generator.pick([
    'void checked(n)',
    'guard(() => checked(n))',
    'undoing(() => (bump(), checked(n))).ok',
    '(await Promise.all([(async () => checked(n))()])).length',
  ]);
  const code = [...helpers, generator.entry(refer), checked, mainWith([reported(unchecked)])].join('\n');
  return {
    ...LIBRARY,
    'main.ts': `${IMPORT_LIBRARY}\n${generator.sharedFor(code).replaceAll('export ', '')}\n${code}\n`,
  };
}

/** A file for each method, whose object gets to its callers by detours, and now and then to one that is not seen. */
export function escapingProgram(numbers) {
  const generator = new HazardGenerator(numbers);
  const isEscaping = generator.below(2) === 0;
  const holderOf = ({ file }) => `${file}Holder`;
  const refer = (callee) => `${generator.routed(holderOf(callee))}.${callee.name}`;
  const importsOfAll = () =>
    generator.functions
      .map(({ file }) => `import { ${file}Holder } from './${file}.js';\nimport * as ${file} from './${file}.js';\n`)
      .join('');
  const bodies = {};
  const count = 1 + generator.below(3);
  for (let index = 0; index < count; index++) {
    const file = `file${index}`;
    const imports = importsOfAll();
    bodies[`${file}.ts`] = imports + generator.held(generator.helper(index, file, refer), holderOf({ file }));
  }
  const escaping = generator.pick(generator.functions);
  const asides = isEscaping ? [reported(generator.unseenCall(escaping, holderOf(escaping)))] : [];
  bodies['main.ts'] = `${importsOfAll()}${generator.entry(refer)}\n${mainWith(asides)}`;
  const shared = generator.sharedFor(Object.values(bodies).join('\n'));
  const header = `${IMPORT_LIBRARY}\nimport { ${namesExportedBy(shared)} } from './shared.js';\n`;
  return {
    ...LIBRARY,
    'shared.ts': shared,
    ...Object.fromEntries(Object.entries(bodies).map(([name, body]) => [name, `${header}${body}\n`])),
  };
}
