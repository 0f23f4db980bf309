import path from 'node:path';
import type ts from 'typescript';
import { print, printJson, withProgress } from '../terminal.js';
import { wholeProgramOf } from '../propagation/whole-program.js';
import { readPolicySource } from '../linting/eslint-config.js';
import { packageNameAt } from '../../session/workspace.js';
import { Compiler } from '../../session/programs.js';
import { select } from '../../session/selection.js';
import { collectInventory } from './collect.js';
import { asHtml } from './html.js';
import { asMarkdown } from './markdown.js';
import { pageDataOf } from './page-data.js';
import { asPlaces, asTable } from './table.js';
import { followThrows } from './paths.js';

export interface InventoryOptions {
  project?: string;
  places?: boolean;
  format: 'table' | 'json' | 'markdown' | 'html';
}

export async function inventory(
  paths: readonly string[],
  { project, places, format }: InventoryOptions,
): Promise<void> {
  const selection = select(paths, project);
  const { found, propagation } = await withProgress(async (progress) => {
    progress('Reading the policy');
    const source = await readPolicySource(selection.root, selection.owners.keys());
    // With several projects none of their programs will do for the ways, so none is kept in memory.
    const isAlone = new Set(selection.owners.values()).size === 1;
    let built: ts.Program | undefined;
    const collected = collectInventory(selection, source, progress, ({ program }) => {
      if (isAlone) built = program;
    });
    const whole = wholeProgramOf({ selection, source, compiler: new Compiler(selection) }, built, progress);
    return { found: collected, propagation: followThrows(collected, whole, source.policies.keys(), progress) };
  });
  const texts = {
    table: () => (places ? asPlaces(found) : asTable(found)),
    markdown: () => asMarkdown(found),
    html: () => asHtml(pageDataOf(packageNameAt(selection.root) ?? path.basename(selection.root), found, propagation)),
  };
  if (format === 'json') printJson(found);
  else print(texts[format]());
}
