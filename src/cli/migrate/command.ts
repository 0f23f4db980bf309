import { createTwoFilesPatch } from 'diff';
import { paint, plural, print, printJson, shortPath, showLocation, withProgress } from '../terminal.js';
import { readPolicySource } from '../workspace/eslint-config.js';
import { select } from '../workspace/tsconfigs.js';
import { Migration, type Entry } from './migration.js';
import { Slice } from './slice.js';
import { writeAllOrNone, type Change } from './write-files.js';

export interface MigrateOptions {
  project?: string;
  write?: boolean;
  error?: string[];
  function?: string[];
  format: 'text' | 'json';
}

function diffOf({ fileName, before, after }: Change): string {
  const name = shortPath(fileName);
  return createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, { context: 3 }).replace(
    /^=+\n/,
    '',
  );
}

function painted(diff: string): string {
  const colours = { '+': 'green', '-': 'red', '@': 'cyan' } as const;
  return diff.replace(/^([-+@]).*$/gm, (line, sign: keyof typeof colours) =>
    paint(/^(---|\+\+\+) /.test(line) ? 'bold' : colours[sign], line),
  );
}

function printEntries(heading: string, entries: readonly Entry[]): void {
  const line = (entry: Entry): string =>
    `  ${showLocation(entry)}  ${entry.error}${entry.function ? ` in ${entry.function}` : ''}: ${entry.reason}.`;
  if (entries.length > 0) print(`\n${paint('bold', heading)}\n${entries.map(line).join('\n')}`);
}

function byPlace(a: Entry, b: Entry): number {
  return a.file.localeCompare(b.file, 'en') || a.line - b.line;
}

export async function migrate(paths: readonly string[], options: MigrateOptions): Promise<void> {
  const selection = select(paths, options.project);
  const source = await readPolicySource(selection);
  const slice = new Slice(options);
  const migration = await withProgress(async (progress) => {
    const running = new Migration(selection.root, source, slice, progress);
    for (const config of selection.configs) await running.run(config);
    return running;
  });
  slice.checkNames();

  const changes = [...migration.texts]
    .map(([fileName, after]): Change => ({ fileName, after, before: migration.compiler.textOnDisk(fileName) ?? '' }))
    .sort((a, b) => a.fileName.localeCompare(b.fileName, 'en'));
  if (options.write) writeAllOrNone(changes);

  const [converted = [], left = [], rethrown = []] = [migration.converted, migration.left, migration.rethrown].map(
    (entries) => entries.toSorted(byPlace),
  );
  if (options.format === 'json') {
    const files = changes.map((change) => ({ file: shortPath(change.fileName), diff: diffOf(change) }));
    printJson({ written: options.write ?? false, files, converted, left, rethrown });
    return;
  }
  for (const change of changes)
    print(options.write ? `Changed ${shortPath(change.fileName)}` : painted(diffOf(change)));
  printEntries('Left as throws', left);
  printEntries('Thrown again, where the failure can travel no further', rethrown);
  const outcome = `${options.write ? 'Converted' : 'Would convert'} ${plural(converted.length, 'throw')} in ${plural(changes.length, 'file')}; ${left.length} left.`;
  print(
    `${changes.length + left.length > 0 ? '\n' : ''}${outcome}${!options.write && changes.length > 0 ? ' Run again with --write to apply this.' : ''}`,
  );
}
