import { existsSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { isInside, isSourceFileName } from '../../compiler/files/paths.js';
import { realPathOf } from '../../compiler/files/virtual-files.js';
import { fail, inert, shortPath, warn } from '../../session/messages.js';
import { select, withoutLargeFiles, type Selection } from '../../session/selection.js';
import { Session } from '../../session/session.js';
import { readPolicySource } from '../linting/eslint-config.js';
import { paint, print, printJson, withProgress } from '../terminal.js';
import type { Change } from '../write/plan.js';
import { writeAllOrNone } from '../write/write-files.js';
import { patchOf } from './line-changes.js';
import { planMigration } from './migration.js';
import type { ReportEntry } from './report.js';
import { reachOfRoutes } from './routes/lookup.js';
import { Slice } from './slice.js';
import { countEndings, groupsOf, summaryOf } from './summary.js';
import { uncommittedAmong } from './uncommitted.js';

export interface MigrateOptions {
  project?: string;
  write?: boolean;
  error?: string[];
  function?: string[];
  resultModule?: string;
  onlyChecked?: boolean;
  route?: string[];
  split?: boolean;
  keepErrors?: boolean;
  format: 'text' | 'json';
}

function diffOf({ fileName, before, after }: Change): string {
  const name = shortPath(fileName);
  const oldName = before === undefined ? '/dev/null' : `a/${name}`;
  return patchOf(oldName, `b/${name}`, before ?? '', after).replace(/^=+\n/, '');
}

function painted(diff: string): string {
  const colours = { '+': 'green', '-': 'red', '@': 'cyan' } as const;
  return diff.replace(/^([-+@]).*$/gm, (line, sign: keyof typeof colours) =>
    paint(/^(---|\+\+\+) /.test(line) ? 'bold' : colours[sign], line),
  );
}

function byPlace(a: ReportEntry, b: ReportEntry): number {
  return a.file.localeCompare(b.file, 'en') || a.line - b.line;
}

function resultModuleAt(given: string, { root }: Selection): string {
  const file = realPathOf(path.resolve(given));
  const wrong = (problem: string): never => fail(`--result-module names ${shortPath(file)}, which ${problem}.`);
  if (!isSourceFileName(file) || /\.d\.[cm]?ts$/.test(file))
    wrong('is no source file; give a path such as src/result.ts');
  if (!isInside(realPathOf(root), file)) wrong('is outside the project');
  if (existsSync(file) && !/\bexport\b.*\b(orThrow|Result|Either)\b/.test(ts.sys.readFile(file) ?? ''))
    wrong('exists, and exports neither a Result nor `orThrow`; it is never written over');
  return file;
}

const MAX_FILES_NAMED = 5;

function warnOfUncommitted(root: string, changes: readonly Change[]): void {
  const edited = uncommittedAmong(
    root,
    changes.map(({ fileName }) => fileName),
  ).map(shortPath);
  const names = edited.slice(0, MAX_FILES_NAMED).join(', ') + (edited.length > MAX_FILES_NAMED ? ' and others' : '');
  if (edited.length > 0) warn(`there are uncommitted edits in ${names}, and the migration's changes mix with them.`);
}

export async function migrate(paths: readonly string[], options: MigrateOptions): Promise<void> {
  const selection = withoutLargeFiles(select(paths, options.project));
  const resultModule = options.resultModule === undefined ? undefined : resultModuleAt(options.resultModule, selection);
  const source = await readPolicySource(selection.root, selection.owners.keys());
  const { onlyChecked, split, keepErrors, route, write: written = false } = options;
  const session = new Session(selection);
  const { texts, report } = await withProgress(async (progress) => {
    const slice = new Slice(options, route && reachOfRoutes({ session, source, progress }, route));
    const migration = await planMigration({
      session,
      source,
      slice,
      resultModule,
      onlyChecked,
      split,
      keepErrors,
      write: written,
      progress,
    });
    slice.checkNames();
    return migration;
  });

  const changes = [...texts]
    .map(([fileName, after]): Change => ({ fileName, after, before: session.textOnDisk(fileName) }))
    .sort((a, b) => a.fileName.localeCompare(b.fileName, 'en'));
  warnOfUncommitted(selection.root, changes);
  if (written) await writeAllOrNone(changes);

  const converted = report.converted.toSorted(byPlace);
  const left = report.left.toSorted(byPlace);
  const rethrown = report.rethrown.toSorted(byPlace);
  const ended = report.ended.toSorted(byPlace);
  const { thrownInRoutes, nextRoute } = report;
  if (options.format === 'json') {
    const files = changes.map((change) => ({ file: shortPath(change.fileName), diff: diffOf(change) }));
    const obstacles = groupsOf(left).map(({ id, title, byWayOut, count }) => ({
      id,
      title,
      wayOut: [...byWayOut.keys()].join(' '),
      count,
    }));
    printJson({
      written,
      files,
      converted,
      left,
      rethrown,
      obstacles,
      endings: countEndings(converted),
      ended,
      thrownInRoutes,
      nextRoute: nextRoute ?? null,
    });
    return;
  }
  for (const change of changes)
    print(
      written
        ? `${change.before === undefined ? 'Created' : 'Changed'} ${inert(shortPath(change.fileName))}`
        : painted(diffOf(change)),
    );
  print(
    `${changes.length > 0 ? '\n' : ''}${summaryOf({ written, fileCount: changes.length, converted, left, rethrown, ended, thrownInRoutes, nextRoute })}`,
  );
}
