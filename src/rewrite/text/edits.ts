/** Replaces the text from `start` up to `end`. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

export function insertion(position: number, text: string): Edit {
  return { start: position, end: position, text };
}

function inOrder(edits: readonly Edit[]): Edit[] {
  return [...edits].sort((a, b) => a.start - b.start || a.end - b.end);
}

/** One edit that does the work of several, which must not overlap. */
export function mergeEdits(source: string, edits: readonly Edit[]): Edit {
  const sorted = inOrder(edits);
  const start = sorted[0]?.start ?? 0;
  let end = start;
  let text = '';
  for (const edit of sorted) {
    if (edit.start < end) throw new RangeError(`Two edits overlap at offset ${edit.start}.`);
    text += source.slice(end, edit.start) + edit.text;
    end = edit.end;
  }
  return { start, end, text };
}

export function applyEdits(source: string, edits: readonly Edit[]): string {
  const { start, end, text } = mergeEdits(source, edits);
  return source.slice(0, start) + text + source.slice(end);
}

/** Shrinks an edit by the text that it leaves unchanged at either end. */
export function trimEdit(source: string, { start, end, text }: Edit): Edit {
  const limit = Math.min(end - start, text.length);
  let head = 0;
  let tail = 0;
  while (head < limit && source[start + head] === text[head]) head++;
  while (tail < limit - head && source[end - 1 - tail] === text[text.length - 1 - tail]) tail++;
  return { start: start + head, end: end - tail, text: text.slice(head, text.length - tail) };
}
