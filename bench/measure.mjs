import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { root } from './corpus.mjs';

const REPORT_MEMORY = `data:text/javascript,process.on('exit', () => console.error('maxRSS', process.resourceUsage().maxRSS))`;

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export const ROUNDS = Number(process.env.ROUNDS ?? 3);

/** Runs one of the corpus's installed scripts. Exit codes up to `worstStatus` are findings, and no failure. */
export function timed(script, args, { cwd = root, env, worstStatus = 1 } = {}) {
  const command = [
    '--max-old-space-size=8192',
    '--import',
    REPORT_MEMORY,
    path.join(root, 'node_modules', script),
    ...args,
  ];
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, command, {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    env: { ...process.env, ...env },
  });
  if (status === null || status > worstStatus) throw new Error(`${script} failed: ${stderr}`);
  return {
    stdout,
    seconds: (performance.now() - started) / 1000,
    megabytes: Number(/maxRSS (\d+)/.exec(stderr)[1]) / 1024,
  };
}

export function lintCorpus(env) {
  const output = path.join(root, 'report.json');
  const run = timed('eslint/bin/eslint.js', ['--format=json', `--output-file=${output}`, 'work'], { env });
  return { ...run, results: JSON.parse(fs.readFileSync(output, 'utf8')) };
}

/** The row that `--against` adds to a comparison, under the version that its package.json has. */
export function baselineSetup({ against }, env) {
  if (!against) return {};
  const { version } = JSON.parse(fs.readFileSync(path.join(root, 'node_modules/baseline/package.json'), 'utf8'));
  return { [`\`recommended\` of ${version}`]: { ...env, SETUP: 'baseline' } };
}

/** The milliseconds that the plugin's rules took, by ESLint's own statistics. */
export function ruleTime(results) {
  const rules = results.flatMap(({ stats }) => stats.times.passes.flatMap((pass) => Object.values(pass.rules ?? {})));
  return rules.reduce((sum, { total }) => sum + total, 0);
}

export function table(heading, rows) {
  return [heading, heading.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
