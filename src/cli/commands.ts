import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../package-info.js';
import { PRESET_NAMES } from '../policy/policy.js';
import type { CheckOptions } from './check/command.js';
import type { ExplainOptions } from './explain/command.js';
import type { InitOptions } from './init/command.js';
import type { InventoryOptions } from './inventory/command.js';
import type { MigrateOptions } from './migrate/command.js';

const EXAMPLES = {
  check: [
    'check',
    'check --since origin/main',
    'check src/orders --preset strict',
    'check --fix --quiet',
    'check --format html > findings.html',
  ],
  init: ['init'],
  inventory: [
    'inventory',
    'inventory --format html > errors.html',
    'inventory src/billing --places',
    'inventory --format markdown > ERRORS.md',
  ],
  explain: ['explain src/stock.ts:21', 'explain src/stock.ts:21 --all', 'explain src/routes.ts:9:5 --format json'],
  migrate: [
    'migrate',
    "migrate --route 'GET /notes/:id' --write",
    'migrate src/billing --error InvoiceNotFound --write',
    'migrate --function OrderService.cancel',
  ],
};

function examples(lines: readonly string[]): string {
  return `\nExamples:\n${lines.map((line) => `  error-policy ${line}`).join('\n')}`;
}

function formatOption(...choices: string[]): Option {
  return new Option('-f, --format <name>', 'how to print the outcome').choices(choices).default(choices[0]);
}

function collect(value: string, earlier: string[] | undefined): string[] {
  return [...(earlier ?? []), value];
}

function count(value: string): number {
  if (!/^(-1|\d+)$/.test(value)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(value);
}

/** Runs the command line, and gives the exit code. The compiler is loaded only once a command needs it. */
export async function run(argv: readonly string[]): Promise<number> {
  let exitCode = 0;
  const program = new Command('error-policy')
    .description(
      'Holds a TypeScript project to its error-handling policy.\nExits with 0, with 1 for findings, or with 2 for a wrong call.',
    )
    .version(version, '-v, --version')
    .exitOverride()
    .addHelpText('after', examples(Object.values(EXAMPLES).flatMap((lines) => lines.slice(0, 2))))
    .hook('preAction', async (_program, action) => {
      await import('../compiler/require-supported.js');
      const { project, fix, write } = action.opts<{ project?: string; fix?: true; write?: true }>();
      const paths = project === undefined ? action.args : [project, ...action.args];
      await (await import('./write/recovery.js')).recover(paths, fix ?? write ?? action.name() === 'init');
    });
  const command = (name: keyof typeof EXAMPLES, description: string): Command =>
    program
      .command(name)
      .description(description)
      .option('-p, --project <tsconfig>', 'the tsconfig or jsconfig to use, in place of the nearest one')
      .addHelpText('after', examples(EXAMPLES[name]));

  command('check', "lint with the project's policy, or with `recommended` where it has none")
    .argument('[paths...]', 'files, folders or globs')
    .option(
      '-f, --format <name>',
      'stylish, json, json-with-metadata, html, github, or another ESLint formatter',
      'stylish',
    )
    .addOption(new Option('--preset <name>', "a preset to use in place of the project's").choices(PRESET_NAMES))
    .addOption(
      new Option('--since <ref>', 'report only what has come in since the branch left this Git ref').conflicts('fix'),
    )
    .option('--fix', 'apply the fixes that are proved safe')
    .option('--quiet', 'report errors only')
    .addOption(
      new Option('--max-warnings <count>', 'fail if there are more warnings than this')
        .argParser(count)
        .default(-1, 'any number'),
    )
    .option('--suppressions-location <file>', "ESLint's suppressions file, if it is not eslint-suppressions.json")
    .option('--pass-on-unpruned-suppressions', 'do not fail on a suppression whose finding is gone')
    .action(async (paths: string[], options: CheckOptions) => {
      exitCode = await (await import('./check/command.js')).check(paths, options);
    });
  command('init', 'write a starting policy, from what the project holds')
    .addOption(formatOption('text', 'json'))
    .action(async (options: InitOptions) => {
      await (await import('./init/command.js')).init(options);
    });
  command('inventory', 'list every error class with its kind, and what can escape each boundary')
    .argument('[paths...]', 'files, folders or globs')
    .addOption(formatOption('table', 'json', 'markdown', 'html'))
    .option('--places', 'list where each error is declared, thrown, returned and caught, and all that escapes')
    .action(async (paths: string[], options: InventoryOptions) => {
      await (await import('./inventory/command.js')).inventory(paths, options);
    });
  command('explain', 'show where a throw propagates, or what reaches a handler and why it is reported or excused')
    .argument('<file:line>', 'the line of a throw or a handler; add :column to pick one of several')
    .option('--all', 'show every path, however many there are')
    .addOption(formatOption('text', 'json'))
    .action(async (place: string, options: ExplainOptions) => {
      await (await import('./explain/command.js')).explain(place, options);
    });
  command('migrate', 'turn expected throws into Results, with their callers in every file')
    .argument('[paths...]', 'convert only the throws in these files, folders or globs')
    .option('--write', 'change the files, in place of printing a diff')
    .option('--error <class>', 'convert only this class and its subclasses (repeatable)', collect)
    .option('--function <name>', 'convert only the throws in this function or Class.method (repeatable)', collect)
    .option(
      '--route <route>',
      "convert what one route can fail with: 'GET /notes/:id', a procedure, or FILE:LINE (repeatable)",
      collect,
    )
    .option('--split', 'split the functions whose callers are not all seen, and move their known calls')
    .option('--keep-errors', 'put each error into its Result as it is, and make no plain failures')
    .option('--only-checked', 'convert only the throws whose failure some caller deals with')
    .option('--result-module <path>', 'where to put the module that holds `orThrow`')
    .addOption(formatOption('text', 'json'))
    .action(async (paths: string[], options: MigrateOptions) => {
      await (await import('./migrate/command.js')).migrate(paths, options);
    });

  try {
    await program.parseAsync(argv);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    throw error;
  }
  return exitCode;
}
