import fs from 'node:fs';

export const APP = fs.readFileSync(new URL('../fixtures/app.ts', import.meta.url), 'utf8');

const NAMES = [...APP.matchAll(/^export (?:declare |async )?(\w+) (\w+)/gm)].map(([, keyword, name]) => ({
  name,
  isType: keyword === 'type' || keyword === 'interface',
}));
const FROM_NEVERTHROW = [{ name: 'err' }, { name: 'ok' }, { name: 'safeTry' }, { name: 'Result' }];

/** A case as a module, with imports for the names that it uses and does not declare or import itself. */
export function asModule(code) {
  const isFree = ({ name }) => {
    const isUsed = new RegExp(`(?<![.\\w'])${name}\\b(?!:)`).test(code);
    return (
      isUsed && !new RegExp(`(class|type|const|function|interface) ${name}\\b|import [^;]*\\b${name}\\b`).test(code)
    );
  };
  const line = (names, from) => {
    const list = names.filter(isFree).map(({ name, isType }) => (isType ? `type ${name}` : name));
    return list.length > 0 ? `import { ${list.join(', ')} } from '${from}';\n` : '';
  };
  return `${line(FROM_NEVERTHROW, 'neverthrow')}${line(NAMES, './app.js')}${code}export {};\n`;
}

/** Where a message says that some code of the fixture is. */
export function placeInApp(code) {
  return `app.ts:${APP.split('\n').findIndex((line) => line.includes(code)) + 1}`;
}
