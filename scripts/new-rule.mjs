// Adds a rule with its test and its page. They start as a working rule against throwing a string, to be edited.
import fs from 'node:fs';
import { format, resolveConfig } from 'prettier';

const INDEX = 'src/rules/index.ts';

function stop(message) {
  console.error(`new-rule: ${message}`);
  process.exit(2);
}

const source = (name, description) => `import ts from 'typescript';
import { createRule } from './support/create-rule.js';
import { headOfThrow, visitErrorFlow } from './support/visitors.js';

export default createRule({
  name: '${name}',
  meta: {
    type: 'problem',
    docs: { description: ${JSON.stringify(description)} },
    schema: [],
    messages: { thrownText: 'This throws a string, which has no stack. Throw an \`Error\`.' },
  },
  create(context, file) {
    return visitErrorFlow(file, {
      onThrow(site) {
        if (!site.value || !ts.isStringLiteralLike(site.value)) return;
        context.report({ loc: file.locate(site.node, headOfThrow(site)), messageId: 'thrownText' });
      },
    });
  },
});
`;

const test = (name) => `import rule from '../../src/rules/${name}.js';
import { dedent } from '../support/dedent.js';
import { createRuleTester } from '../support/rule-tester.js';

const ruleTester = createRuleTester();

ruleTester.run('${name}', rule, {
  valid: [
    {
      name: 'an error',
      code: dedent\`
        export function run() {
          throw new RangeError('too far');
        }
      \`,
    },
  ],
  invalid: [
    {
      name: 'a string',
      code: dedent\`
        export function run() {
          throw 'too far';
        }
      \`,
      errors: [{ messageId: 'thrownText', line: 2, column: 3, endColumn: 8 }],
    },
  ],
});
`;

const page = (name) => `# ${name}

<!-- end auto-generated rule header -->

Say in a few lines why it matters.

## Examples

\`\`\`ts
// Wrong
throw 'too far';
\`\`\`

\`\`\`ts
// Right
throw new RangeError('too far');
\`\`\`

## What it leaves alone

- Say what looks like this fault and is not.

## Limits

- Say what it cannot see.

## When to turn it off

Say which teams do not want it.
`;

/** The index with one more import and one more entry, each in the order of the rules' names. */
function indexWith(name) {
  const text = fs.readFileSync(INDEX, 'utf8');
  const names = [...[...text.matchAll(/from '\.\/(.+)\.js'/g)].map(([, other]) => other), name].sort();
  const variableOf = (rule) => rule.replace(/-(.)/g, (_match, letter) => letter.toUpperCase());
  const imports = names.map((rule) => `import ${variableOf(rule)} from './${rule}.js';\n`).join('');
  const entries = names.map((rule) => `'${rule}': ${variableOf(rule)},\n`).join('');
  return `${imports}\nexport const rules = {\n${entries}${text.slice(text.indexOf('};'))}`;
}

const [name = '', description = '', ...extra] = process.argv.slice(2);
if (description.trim() === '' || extra.length > 0)
  stop('give a name and a description: npm run new-rule -- no-foo "Disallow foo"');
if (!/^[a-z]+(-[a-z]+)+$/.test(name))
  stop(`"${name}" is no rule name. Use lower-case words with hyphens, such as no-foo.`);
if (!/^(Disallow|Require|Enforce) /.test(description)) stop('start the description with Disallow, Require or Enforce.');

const files = {
  [`src/rules/${name}.ts`]: source(name, description),
  [`tests/rules/${name}.test.ts`]: test(name),
  [`docs/rules/${name}.md`]: page(name),
};
const taken = Object.keys(files).find((file) => fs.existsSync(file));
if (taken) stop(`${taken} exists already, so nothing was written.`);

for (const [file, text] of Object.entries({ ...files, [INDEX]: indexWith(name) })) {
  fs.writeFileSync(file, await format(text, { ...(await resolveConfig(file)), filepath: file }));
  console.log(`Wrote ${file}`);
}
console.log(`Next: npx vitest tests/rules/${name}, and then npm run docs`);
