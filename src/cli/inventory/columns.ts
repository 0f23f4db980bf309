import { inert } from '../../session/messages.js';
import { paint } from '../terminal.js';

const MAX_WIDTH = 100;
const GAP = '  ';

export interface Column {
  title: string;
  /** Numbers are right-aligned, text wraps, and a path is truncated at its start. */
  holds: 'number' | 'text' | 'path';
  /** The column's minimum width, as long as another column can still shrink. */
  keeps?: number;
}

function wrapped(text: string, width: number): string[] {
  // Lines break at spaces, and inside a word only where it is wider than the column.
  return text.match(new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S{${width}}`, 'gu')) ?? [];
}

function linesOf(cell: string, { holds }: Column, width: number): string[] {
  if (holds === 'number') return [cell.padStart(width)];
  if (holds === 'text') return wrapped(cell, width);
  return [cell.length > width ? `…${cell.slice(1 - width)}` : cell];
}

function widthsOf(columns: readonly Column[], rows: readonly string[][]): number[] {
  const sized = columns.map(({ title, holds, keeps = title.length }, index) => {
    const width = rows.reduce((widest, row) => Math.max(widest, row[index]?.length ?? 0), title.length);
    return { width: Math.min(width, MAX_WIDTH), keeps: holds === 'number' ? Infinity : keeps };
  });
  const total = sized.reduce((sum, { width }) => sum + width, GAP.length * (columns.length - 1));
  for (let excess = total - MAX_WIDTH; excess > 0; excess--)
    sized.reduce((a, b) => (b.width - b.keeps > a.width - a.keeps ? b : a)).width--;
  return sized.map(({ width }) => width);
}

/** A table that fits a terminal. */
export function tableOf(columns: readonly Column[], given: readonly string[][]): string[] {
  if (given.length === 0) return [];
  const rows = given.map((row) => row.map(inert));
  const widths = widthsOf(columns, rows);
  const linesOfRow = (row: readonly string[]): string[] => {
    const cells = columns.map((column, index) => linesOf(row[index] ?? '', column, widths[index] ?? 0));
    return Array.from({ length: Math.max(...cells.map(({ length }) => length)) }, (_, line) =>
      cells
        .map((cell, index) => (cell[line] ?? '').padEnd(widths[index] ?? 0))
        .join(GAP)
        .trimEnd(),
    );
  };
  const heading = linesOfRow(columns.map(({ title }) => title)).map((line) => paint('bold', line));
  return [...heading, ...rows.flatMap(linesOfRow)];
}
