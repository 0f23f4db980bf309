/** A tag that takes a template's indentation off. What it interpolates keeps its own lines. */
export function dedent(strings, ...values) {
  const [, indent = ''] = /^\n( *)/.exec(strings[0]) ?? [];
  const parts = strings.map((part) => part.replaceAll(`\n${indent}`, '\n'));
  return `${String.raw({ raw: parts }, ...values).trim()}\n`;
}
