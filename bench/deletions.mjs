// Deletes the check from real Result call sites, and counts how many of the deletions are reported.
// The sites are found by syntax alone, so that a Result which the plugin does not recognise counts as a miss.
import { createRequire } from 'node:module';
import path from 'node:path';
import { corpus, folderOf, root } from './corpus.mjs';

const SAMPLE = 60;
const require = createRequire(path.join(root, 'package.json'));

function nodesUnder(node, found = []) {
  found.push(node);
  node.forEachChild((child) => void nodesUnder(child, found));
  return found;
}

/** The name that a declaration checks its call's failure by, and how a condition tests it. */
function checkOf(ts, { name, initializer }) {
  const value = initializer && ts.isAwaitExpression(initializer) ? initializer.expression : initializer;
  if (!value || !ts.isCallExpression(value)) return undefined;
  if (ts.isIdentifier(name))
    return {
      variable: name.text,
      test: new RegExp(`^!?${name.text}\\.(is(Ok|Err)\\(\\)|success|error|status [!=]== .(error|success).)$`),
    };
  const element =
    ts.isObjectBindingPattern(name) &&
    name.elements.find((each) => (each.propertyName ?? each.name).getText() === 'error');
  return (
    element &&
    name.elements.length > 1 && {
      variable: element.name.getText(),
      test: new RegExp(`^!?${element.name.getText()}\\b`),
    }
  );
}

/** The checks that are all that stands between a Result and its use: nothing else reads the failure or hands it on. */
function sitesIn(ts, file) {
  return nodesUnder(file)
    .filter(ts.isVariableDeclaration)
    .flatMap((declaration) => {
      const { variable, test } = checkOf(ts, declaration) || {};
      const later = variable
        ? nodesUnder(declaration.parent.parent.parent).filter(({ pos }) => pos >= declaration.end)
        : [];
      const check = later.find((node) => ts.isIfStatement(node) && test.test(node.expression.getText()));
      const isOtherUse = (node) =>
        ts.isIdentifier(node) &&
        node.text === variable &&
        (node.end <= check.pos || node.pos >= check.end) &&
        (node.parent.name !== node || ts.isShorthandPropertyAssignment(node.parent)) &&
        !(ts.isPropertyAccessExpression(node.parent) && /^(value|data|result)$/.test(node.parent.name.text));
      return check && !later.some(isOtherUse) ? { file, declaration, check } : [];
    });
}

export async function deletions() {
  const [ts, { Linter }, { parser }] = ['typescript', 'eslint', 'typescript-eslint'].map((name) => require(name));
  const { configs } = require('eslint-plugin-error-policy');
  const found = Object.keys(corpus.packages).flatMap((name) => {
    const config = ts.getParsedCommandLineOfConfigFile(path.join(folderOf(name), 'tsconfig.json'), {}, ts.sys);
    const program = ts.createProgram(config.fileNames, config.options);
    const checker = program.getTypeChecker();
    return config.fileNames
      .flatMap((fileName) => sitesIn(ts, program.getSourceFile(fileName)))
      .map((site) => ({
        ...site,
        isAny: checker.getTypeAtLocation(site.declaration.initializer).flags & ts.TypeFlags.Any,
      }));
  });
  const sites = found.filter(({ isAny }) => !isAny);
  const sample = Array.from(
    { length: Math.min(SAMPLE, sites.length) },
    (_, index) => sites[Math.floor((index * sites.length) / Math.min(SAMPLE, sites.length))],
  );
  const config = [
    { files: ['**/*.ts'], languageOptions: { parser, parserOptions: { projectService: true } } },
    ...configs.recommended,
  ];
  const missed = sample.filter(({ file, declaration, check }) => {
    const blanked = check
      .getText()
      .replace(/[^\r\n]/g, ' ')
      .replace(' ', ';');
    const text = file.text.slice(0, check.getStart()) + blanked + file.text.slice(check.end);
    const lineOf = (position) => file.getLineAndCharacterOfPosition(position).line + 1;
    const reportsIn = (code) =>
      new Linter({ cwd: root })
        .verify(code, config, file.fileName)
        .filter(
          ({ ruleId, line }) =>
            /must-use-result|no-unsafe-result-access/.test(ruleId) &&
            line >= lineOf(declaration.getStart()) &&
            line <= lineOf(declaration.parent.parent.parent.end),
        ).length;
    return reportsIn(text) <= reportsIn(file.text);
  });
  for (const { file, declaration } of missed)
    console.error(`missed: ${path.relative(root, file.fileName)}: ${declaration.getText().split('\n')[0]}`);
  return `Of ${sample.length} deleted checks, taken evenly from ${sites.length} call sites, **${sample.length - missed.length}** were reported. Another ${found.length - sites.length} call sites have the type \`any\`, where no check is asked for.`;
}
