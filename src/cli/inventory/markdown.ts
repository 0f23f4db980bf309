import { showLocation, type Location } from '../terminal.js';
import { classKeyOf, isSameError, type ErrorEntry, type Inventory } from './collect.js';
import { byKind, homeOf, summaryOf, UNCLASSIFIED } from './overview.js';

const MAX_PLACES = 3;

function places(locations: readonly Location[]): string {
  const more = locations.length - MAX_PLACES;
  return locations.slice(0, MAX_PLACES).map(showLocation).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function errorRows(inventory: Inventory): string[][] {
  const rows = byKind(inventory).map((error) => [
    error.name,
    error.kind ?? UNCLASSIFIED,
    error.reason ?? '',
    homeOf(error),
    ...[error.thrown, error.returned, error.caught].map(places),
  ]);
  return [['Error', 'Kind', 'Source of the kind', 'Declared', 'Thrown', 'Returned', 'Caught'], ...rows];
}

function boundaryRows({ boundaries }: Inventory): string[][] {
  const rows = boundaries.map((boundary) => [
    boundary.name,
    showLocation(boundary),
    boundary.description,
    boundary.escapes.map(({ name, kind }) => `${name} (${kind ?? UNCLASSIFIED})`).join(', ') || 'nothing known',
  ]);
  return [['Boundary', 'Where', 'What', 'Can escape'], ...rows];
}

function markdownText(text: string): string {
  return text.replace(/[\\`*_[\]|~$!#]/g, '\\$&').replace(/[&<>]|\p{Cc}/gu, (char) => `&#${char.codePointAt(0)};`);
}

function markdownTable(rows: readonly string[][]): string {
  const [heading = [], ...body] = rows;
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  return body.length === 0
    ? 'None.'
    : [line(heading), line(heading.map(() => '---')), ...body.map((row) => line(row.map(markdownText)))].join('\n');
}

/** Escapes everything but letters, digits and spaces, so that Mermaid reads a label as text. */
function label(text: string): string {
  return `["${text.replace(/[^\p{L}\p{N} ]/gu, (char) => `#${char.codePointAt(0)};`)}"]`;
}

function diagram(inventory: Inventory): string {
  const errors = byKind(inventory);
  const nameOf = (error: ErrorEntry): string =>
    errors.some((other) => other.name === error.name && classKeyOf(other) !== classKeyOf(error))
      ? `${error.name} (${homeOf(error)})`
      : error.name;
  const lines = ['flowchart LR'];
  for (const kind of new Set(errors.map((error) => error.kind))) {
    const members = errors.flatMap((error, index) =>
      error.kind === kind ? `    e${index}${label(nameOf(error))}` : [],
    );
    lines.push(`  subgraph ${kind ?? UNCLASSIFIED}`, ...members, '  end');
  }
  for (const [number, { name, escapes }] of inventory.boundaries.entries()) {
    const sources = escapes
      .map((escape) => errors.findIndex((error) => isSameError(error, escape)))
      .filter((index) => index >= 0);
    if (sources.length > 0)
      lines.push(`  b${number}(${label(name)})`, ...sources.map((index) => `  e${index} --> b${number}`));
  }
  return ['```mermaid', ...lines, '```'].join('\n');
}

export function asMarkdown(inventory: Inventory): string {
  return [
    '# Errors',
    summaryOf(inventory),
    markdownTable(errorRows(inventory)),
    '## Boundaries',
    markdownTable(boundaryRows(inventory)),
    '## What can escape where',
    diagram(inventory),
  ].join('\n\n');
}
