import path from 'node:path';
import type ts from 'typescript';
import { OpenProject } from '../../session/open-project.js';
import { select, withoutLargeFiles } from '../../session/selection.js';
import { Session } from '../../session/session.js';
import { combinedTsconfig } from '../../session/tsconfigs.js';
import { packageNameAt } from '../../session/workspace.js';
import { projectsOf, readPolicySource } from '../linting/eslint-config.js';
import { plural, print, printJson, withProgress } from '../terminal.js';
import { collectInventory, lintedFilesOf } from './collect.js';
import { asHtml } from './html.js';
import { asMarkdown } from './markdown.js';
import { pageDataOf } from './page-data.js';
import { followThrows } from './paths.js';
import { asPlaces, asTable } from './table.js';

export interface InventoryOptions {
  project?: string;
  places?: boolean;
  format: 'table' | 'json' | 'markdown' | 'html';
}

export async function inventory(
  paths: readonly string[],
  { project, places, format }: InventoryOptions,
): Promise<void> {
  const selection = withoutLargeFiles(select(paths, project));
  const { found, propagation } = await withProgress(async (progress) => {
    progress('Reading the policy');
    const source = await readPolicySource(selection.root, selection.owners.keys());
    progress(`Reading ${plural(selection.configs.length, 'project')}`);
    const open = new OpenProject(new Session(selection), combinedTsconfig(selection.configs));
    const filesWithPolicy = (): ts.SourceFile[] =>
      open.program.getSourceFiles().filter(({ fileName }) => source.policies.has(fileName));
    const files = lintedFilesOf(open.program, selection, source);
    const collected = collectInventory(files, projectsOf(open.program, source), progress, 'errors and boundaries');
    // Only the page shows where the errors go in the projects that use the selected ones.
    const traced = open.answer((missing) =>
      followThrows(
        collected,
        filesWithPolicy(),
        projectsOf(open.program, source),
        progress,
        format === 'html' ? missing : undefined,
      ),
    );
    return { found: collected, propagation: traced };
  });
  const texts = {
    table: () => (places ? asPlaces(found) : asTable(found)),
    markdown: () => asMarkdown(found),
    html: () => asHtml(pageDataOf(packageNameAt(selection.root) ?? path.basename(selection.root), found, propagation)),
  };
  if (format === 'json') printJson(found);
  else print(texts[format]());
}
