/** Moves the focus to the next or the previous link or button of the panel that has it. */
function moveFocus(by: 1 | -1, fallback: Element): boolean {
  const active = document.activeElement;
  const panel =
    active?.closest('#errors, #boundaries, .lists') ?? (active instanceof HTMLInputElement ? fallback : null);
  const stops = [...(panel?.querySelectorAll<HTMLElement>('a[href], button') ?? [])];
  const target = stops[stops.findIndex((stop) => stop === active) + by];
  target?.focus();
  return target !== undefined;
}

export function listenToKeys(search: HTMLInputElement, results: HTMLElement, showOverview: () => void): void {
  const actions: Partial<Record<string, () => boolean>> = {
    '/': () => {
      if (document.activeElement === search) return false;
      showOverview();
      search.select();
      search.focus();
      return true;
    },
    Escape: () => {
      showOverview();
      return false;
    },
    Enter: () => {
      if (document.activeElement !== search) return false;
      results.querySelector<HTMLElement>('a[href]')?.click();
      return true;
    },
    ArrowDown: () => moveFocus(1, results),
    ArrowUp: () => moveFocus(-1, results),
  };
  document.addEventListener('keydown', (event) => {
    const isPlain = !event.altKey && !event.ctrlKey && !event.metaKey;
    if (isPlain && actions[event.key]?.()) event.preventDefault();
  });
}
