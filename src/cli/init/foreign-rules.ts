import ts from 'typescript';
import { getOrCreate } from '../../compiler/collections.js';
import { isOwnRule } from '../linting/own-linting.js';

const DIRECTIVE =
  /(?:\/\/|\/\*)\s*eslint-(?:disable(?:-next-line|-line)?|enable)\s([^]*?)(?:\s--+\s|\*\/|(?<!,)\r?$)/gm;
/** As ESLint splits an id: a scoped plugin's name ends at the last slash, and any other at the first. */
const RULE_ID = /^(@[\w./-]+|[\w.-]+)\/([\w./-]+)$/;

/** The rules of other plugins that comments turn off, by plugin. Other linters read ESLint's comments too. */
export function foreignRulesIn(files: readonly string[]): Record<string, string[]> {
  const byPlugin = new Map<string, Set<string>>();
  for (const file of files) {
    for (const [, list = ''] of (ts.sys.readFile(file) ?? '').matchAll(DIRECTIVE)) {
      for (const id of list.split(',').map((each) => each.trim())) {
        const [, plugin, rule] = (isOwnRule(id) ? undefined : RULE_ID.exec(id)) ?? [];
        if (plugin !== undefined && rule !== undefined) getOrCreate(byPlugin, plugin, () => new Set()).add(rule);
      }
    }
  }
  return Object.fromEntries([...byPlugin].map(([plugin, rules]) => [plugin, [...rules].sort()]));
}
