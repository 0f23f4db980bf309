// Edits the files that it is given, one after another, and prints the time of each lint. It is copied beside the corpus's config.
import { ESLint } from 'eslint';
import fs from 'node:fs';

const eslint = new ESLint({ stats: true });
const files = process.argv.slice(2);
const lint = (filePath, edit) =>
  eslint.lintText(`${fs.readFileSync(filePath, 'utf8')}\nconst edit${edit} = 1;\n`, { filePath });

for (const file of files) await lint(file, 0);
const edits = [];
for (const file of files) {
  const started = performance.now();
  const [{ stats }] = await lint(file, 1);
  edits.push({ stats, whole: performance.now() - started });
}
console.log(JSON.stringify(edits));
