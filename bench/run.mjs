// npm run bench [-- JOB... --against REVISION --update]. --against adds a commit of the plugin to the jobs that compare.
// The job `tsc` takes --workspace ROOT --package FOLDER, to measure any package in place of the corpus's.
// With --update, the snapshot and the figures in the docs are rewritten.
import fs from 'node:fs';
import { parseArgs } from 'node:util';
import { format, resolveConfig } from 'prettier';
import { againstTsc } from './against-tsc.mjs';
import { prepareCorpus } from './corpus.mjs';
import { deletions } from './deletions.mjs';
import { editor } from './editor.mjs';
import { findings } from './findings.mjs';
import { commands, growth } from './growth.mjs';
import { profile } from './profile.mjs';
import { queries } from './queries.mjs';
import { rewrites } from './rewrites.mjs';
import { native, speed } from './speed.mjs';

const JOBS = {
  findings,
  speed,
  native,
  profile,
  queries,
  growth,
  commands,
  tsc: againstTsc,
  rewrites,
  deletions,
  editor,
};
const PAGES = ['docs/performance.md', 'docs/accuracy.md'];

async function publish(job, text) {
  const section = new RegExp(`(<!-- bench ${job} -->)[^]*?(<!-- end -->)`);
  for (const page of PAGES) {
    const updated = fs
      .readFileSync(page, 'utf8')
      .replace(section, (_match, start, end) => `${start}\n\n${text}\n\n${end}`);
    fs.writeFileSync(page, await format(updated, { ...(await resolveConfig(page)), filepath: page }));
  }
}

const { values, positionals } = parseArgs({
  options: {
    update: { type: 'boolean' },
    against: { type: 'string' },
    workspace: { type: 'string' },
    package: { type: 'string' },
  },
  allowPositionals: true,
});
const unknown = positionals.find((job) => !Object.hasOwn(JOBS, job));
if (unknown) {
  console.error(`There is no job "${unknown}". The jobs are: ${Object.keys(JOBS).join(', ')}.`);
  process.exit(2);
}

prepareCorpus(values);
for (const job of positionals.length > 0 ? positionals : Object.keys(JOBS)) {
  const text = await JOBS[job](values);
  console.log(`\n${job}\n\n${text}`);
  if (values.update) await publish(job, text);
}
