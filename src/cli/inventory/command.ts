import { print, printJson, withProgress } from '../terminal.js';
import { readPolicySource } from '../workspace/eslint-config.js';
import { select } from '../workspace/selection.js';
import { collectInventory } from './collect.js';
import { asMarkdown, asTable } from './formats.js';

export interface InventoryOptions {
  project?: string;
  format: 'table' | 'json' | 'markdown';
}

export async function inventory(paths: readonly string[], { project, format }: InventoryOptions): Promise<void> {
  const selection = select(paths, project);
  const source = await readPolicySource(selection.root, selection.files);
  const found = await withProgress((progress) => Promise.resolve(collectInventory(selection, source, progress)));
  if (format === 'json') printJson(found);
  else print(format === 'markdown' ? asMarkdown(found) : asTable(found));
}
