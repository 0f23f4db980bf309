import { ERROR_KINDS } from '../../policy/policy.js';
import { inert } from '../../session/messages.js';
import { paint, plural, showLocation } from '../terminal.js';
import type { BoundaryEntry, ErrorEntry, Inventory } from './collect.js';
import { tableOf, type Column } from './columns.js';
import { byKind, homeOf, summaryOf, UNCLASSIFIED } from './overview.js';

const USES = ['thrown', 'returned', 'caught'] as const;

const ERROR_COLUMNS: Column[] = [
  { title: 'Error', holds: 'text', keeps: 36 },
  { title: 'Kind', holds: 'text', keeps: 20 },
  { title: 'Source of the kind', holds: 'text', keeps: 20 },
  ...['Thrown', 'Returned', 'Caught'].map((title): Column => ({ title, holds: 'number' })),
];

const BOUNDARY_COLUMNS: Column[] = [
  { title: 'Boundary', holds: 'text', keeps: 26 },
  { title: 'Where', holds: 'path', keeps: 36 },
  { title: 'Errors that can escape', holds: 'text', keeps: 34 },
];

function errorRow(error: ErrorEntry): string[] {
  const counts = USES.map((use) => String(error[use].length || '-'));
  return [error.name, error.kind ?? UNCLASSIFIED, error.reason ?? '', ...counts];
}

function boundaryRow(boundary: BoundaryEntry): string[] {
  const counts = [...ERROR_KINDS, null].flatMap((kind) => {
    const { length } = boundary.escapes.filter((escape) => escape.kind === kind);
    return length > 0 ? `${length} ${kind ?? UNCLASSIFIED}` : [];
  });
  return [boundary.name, showLocation(boundary), counts.join(', ')];
}

function blocksOf(blocks: readonly (readonly string[])[]): string {
  return blocks.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n');
}

export function asTable(inventory: Inventory): string {
  const leaking = inventory.boundaries.filter(({ escapes }) => escapes.length > 0);
  const others = inventory.boundaries.length - leaking.length;
  const other = leaking.length > 0 ? 'other ' : '';
  return blocksOf([
    tableOf(ERROR_COLUMNS, byKind(inventory).map(errorRow)),
    tableOf(BOUNDARY_COLUMNS, leaking.map(boundaryRow)),
    others > 0 ? [`Nothing is known to escape ${plural(others, `${other}boundary`, `${other}boundaries`)}.`] : [],
    [
      summaryOf(inventory),
      paint('dim', 'Add --places to list them, or --format html for a page that draws their paths.'),
    ],
  ]);
}

function placesOfError(error: ErrorEntry): string[] {
  const lines = [
    ['declared', homeOf(error)],
    ...USES.flatMap((use) => error[use].map((at) => [use, showLocation(at)])),
  ];
  return [
    `${paint('bold', inert(error.name))}  ${inert([error.kind ?? UNCLASSIFIED, error.reason ?? []].flat().join(', '))}`,
    ...lines.map(([use = '', place = '']) => `  ${use.padEnd('returned'.length)}  ${inert(place)}`),
  ];
}

function placesOfBoundary(boundary: BoundaryEntry): string[] {
  return [
    `${paint('bold', inert(boundary.name))}  ${boundary.description}`,
    `  at ${inert(showLocation(boundary))}`,
    ...boundary.escapes.map(({ name, kind, from }) =>
      inert(`  ${name} (${kind ?? UNCLASSIFIED}) can escape, from ${showLocation(from)}`),
    ),
  ];
}

/** One place a line, whole, so that a terminal can click it. */
export function asPlaces(inventory: Inventory): string {
  return blocksOf([
    ...byKind(inventory).map(placesOfError),
    ...inventory.boundaries.map(placesOfBoundary),
    [summaryOf(inventory)],
  ]);
}
