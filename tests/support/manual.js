import fs from 'node:fs';
import path from 'node:path';

const repository = path.resolve(import.meta.dirname, '../..');

const PAGES = [
  'README.md',
  ...fs
    .readdirSync(path.join(repository, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** Every block of code in the manual, less the rules' pages. */
export const EXAMPLES = PAGES.flatMap((page) =>
  [...fs.readFileSync(path.join(repository, page), 'utf8').matchAll(/^```(\w*)\n([^]*?)^```/gm)].map(
    ([, language, code]) => ({ page, language, code }),
  ),
);

export function exampleWith(text) {
  return EXAMPLES.find(({ code }) => code.includes(text)).code;
}

/** A config from the manual, with the imports that a short example leaves out. */
export function asConfigFile(code) {
  const imports = {
    'eslint-plugin-error-policy': 'errorPolicy, { definePolicy }',
    'eslint/config': '{ defineConfig }',
  };
  const missing = Object.entries(imports).filter(([from]) => !code.includes(`'${from}'`));
  return missing.map(([from, names]) => `import ${names} from '${from}';\n`).join('') + code;
}
