import type { PageKind } from './data.js';

type Attributes = Record<string, string | number | undefined>;
/** A string always becomes text, never markup. */
export type Child = Node | string | false | undefined;

function filled<Made extends Element>(element: Made, attributes: Attributes, children: readonly Child[]): Made {
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) element.setAttribute(name, String(value));
  for (const child of children) if (child) element.append(child);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  children: readonly Child[] = [],
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  children: readonly Child[] = [],
): SVGElementTagNameMap[Tag] {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function button(label: readonly Child[], onClick: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const element = html('button', { type: 'button', ...attributes }, label);
  element.addEventListener('click', onClick);
  return element;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** The kinds in display order. Unclassified errors come first, since they need action. */
export const KINDS: Record<PageKind, { title: string; meaning: string }> = {
  unclassified: {
    title: 'No kind',
    meaning: 'The rules cannot tell whether to throw or return these. Give each a kind in the policy.',
  },
  validation: { title: 'Validation', meaning: 'Expected: return them, and check them.' },
  outcome: { title: 'Outcome', meaning: 'Expected: return them, and check them.' },
  infrastructure: { title: 'Infrastructure', meaning: 'Thrown, and caught by type or at a boundary.' },
  bug: { title: 'Bug', meaning: 'Thrown, and caught at a boundary only.' },
  signal: { title: 'Signal', meaning: 'Thrown for a framework to receive.' },
};

export const KIND_NAMES = Object.keys(KINDS) as PageKind[];

export function dot(kind: PageKind): HTMLElement {
  return html('span', { class: `dot ${kind}`, role: 'img', 'aria-label': KINDS[kind].title, title: KINDS[kind].title });
}
