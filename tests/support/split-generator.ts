// Programs for the local steps: each function has a file of its own, and one of the forms that a split has to handle.
import { Generator, MAIN, namesExportedBy, SHARED } from './program-generator.js';

const TAKES_N = '(n: number)';

/** Each form gives the code of a file, what other files import from it, and how they call the function. */
const FORMS = [
  ({ name, prefix, type, body }) => ({ code: `export ${prefix}function ${name}${TAKES_N}${type} ${body}` }),
  ({ name, prefix, type, body }) => ({ code: `export const ${name} = ${prefix}${TAKES_N}${type} => ${body};` }),
  ({ name, prefix, type, body }) => ({
    code: `export default ${prefix}function ${name}${TAKES_N}${type} ${body}`,
    imported: name,
  }),
  // A default with an effect has to run once.
  ({ name, prefix, type, body }) => ({
    code: `export ${prefix}function ${name}(given: number, n = given + bump())${type} ${body}`,
  }),
  ({ name, prefix, type, body }) => ({
    code: `export ${prefix}function ${name}(...[n = 0]: number[])${type} ${body}`,
  }),
  ({ name, prefix, type, body }) => ({
    code: `export const ${name}Object = {\n${prefix}run${TAKES_N}${type} ${body},\n};`,
    imported: `{ ${name}Object }`,
    callee: `${name}Object.run`,
  }),
  (parts) => instanceOf(parts, `${parts.prefix}run${TAKES_N}${parts.type} ${parts.body}`),
  (parts) => instanceOf(parts, `${parts.prefix}run${TAKES_N}${parts.type} ${withThis(parts.body)}`),
  (parts) => instanceOf(parts, `run = ${parts.prefix}${TAKES_N}${parts.type} => ${withThis(parts.body)};`),
  ({ name, prefix, type, body }) => ({
    code: `export class Static${name} {\nstatic ${prefix}run${TAKES_N}${type} ${body}\n}`,
    imported: `{ Static${name} }`,
    callee: `Static${name}.run`,
  }),
  // `super` hands `this` on, with no `this` in the method's own code.
  ({ name, prefix, type, body }) => ({
    code: `class Base${name} {\noffset = 1;\nshift(n: number) { return n + this.offset; }\n}
class Class${name} extends Base${name} {\n${prefix}run${TAKES_N}${type} ${body.replace('let sum = n;', 'let sum = super.shift(n);')}\n}
export const ${name}Instance = new Class${name}();`,
    imported: `{ ${name}Instance }`,
    callee: `${name}Instance.run`,
  }),
  // A call that is moved must not go round an override, a replacement or a proxy.
  (parts) =>
    instanceOf(
      parts,
      `${parts.prefix}run${TAKES_N}${parts.type} ${withThis(parts.body)}`,
      (base) => `new (class extends ${base} { override run${TAKES_N} { return super.run(note(0, n)); } })()`,
    ),
  (parts) =>
    instanceOf(
      parts,
      `${parts.prefix}run${TAKES_N}${parts.type} ${parts.body}`,
      (base) =>
        `new Proxy(new ${base}(), { get(target, key) { console.log(String(key)); return target[key as 'run']; } })`,
    ),
  (parts) => {
    const form = instanceOf(parts, `${parts.prefix}run${TAKES_N}${parts.type} ${parts.body}`);
    const instance = `${parts.name}Instance`;
    const replacement = `const original = ${instance}.run;\n${instance}.run = (n) => original(note(0, n));`;
    return { ...form, code: `${form.code}\n${replacement}` };
  },
];

const withThis = (body) => body.replace('let sum = n;', 'let sum = n + this.offset;');

function instanceOf({ name }, member, create = (base) => `new ${base}()`) {
  const base = `Class${name}`;
  return {
    code: `export class ${base} {\noffset = 1;\n${member}\n}\nexport const ${name}Instance: ${base} = ${create(base)};`,
    imported: `{ ${name}Instance }`,
    callee: `${name}Instance.run`,
  };
}

export function splitProgram(numbers) {
  const generator = new Generator(numbers);
  const files = { 'shared.ts': SHARED };
  const module = (write) => {
    const imports = new Set([`import { ${namesExportedBy(SHARED)} } from './shared.js';`]);
    const code = write(({ name, file, imported = `{ ${name} }`, callee = name }) => {
      imports.add(`import ${imported} from './${file}.js';`);
      return callee;
    });
    return `${[...imports].join('\n')}\n${code}\n`;
  };
  const count = 1 + generator.below(3);
  for (let index = 0; index < count; index++)
    files[`file${index}.ts`] = module((refer) => {
      const parts = generator.partsOfHelper(index, refer);
      const { code, ...reference } = generator.pick(FORMS)(parts);
      generator.functions.push({ ...parts, ...reference, file: `file${index}` });
      return code;
    });
  files['main.ts'] = module((refer) => `${generator.entry(refer)}\n${MAIN}`);
  return files;
}
