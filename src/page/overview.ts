import type { PageBoundary, PageData, PageError, PageKind } from './data.js';
import { button, counted, dot, html, KIND_NAMES, KINDS, type Child } from './dom.js';
import { linkTo } from './address.js';

/** Each list starts with this many rows, so that every kind is near the top of the page. */
const FIRST_ROWS = { errors: 8, boundaries: 30, escapes: 8 };

export interface Filter {
  words: string[];
  /** An empty set matches every kind. */
  kinds: Set<PageKind>;
}

function matches({ words }: Filter, ...texts: (string | null)[]): boolean {
  const text = texts.join('\n').toLowerCase();
  return words.every((word) => text.includes(word));
}

function hasKind({ kinds }: Filter, { kind }: { kind: PageKind }): boolean {
  return kinds.size === 0 || kinds.has(kind);
}

/** A list whose later items are rendered only when its "more" button is clicked. */
function folded<Item>(
  name: string,
  items: readonly Item[],
  first: number,
  render: (item: Item) => Child[],
): HTMLElement {
  const rowsOf = (some: readonly Item[]): HTMLElement[] => some.map((item) => html('li', {}, render(item)));
  const count = items.length <= first + 1 ? items.length : first;
  const element = html('ul', { class: name }, rowsOf(items.slice(0, count)));
  const more = html('li', { class: 'more' }, [
    button([`${items.length - count} more`], () => {
      const rest = rowsOf(items.slice(count));
      more.replaceWith(...rest);
      rest[0]?.querySelector<HTMLElement>('a')?.focus();
    }),
  ]);
  if (count < items.length) element.append(more);
  return element;
}

/** The code or reason that distinguishes an error from others of its class. */
function variantOf({ code, reason }: PageError): string {
  return code ?? reason?.replaceAll('`', '') ?? '';
}

function errorsPanel(data: PageData, filter: Filter): HTMLElement {
  const escapes = new Map<number | null, number>();
  for (const { error } of data.boundaries.flatMap((boundary) => boundary.escapes))
    escapes.set(error, (escapes.get(error) ?? 0) + 1);
  const filesOf = ({ throws }: PageError): string[] => throws.map((step) => data.steps[step]?.file ?? '');
  const isNamed = ({ name }: PageError): number =>
    Number(matches(filter, name)) + Number(name.toLowerCase() === filter.words[0]);
  const found = [...data.errors.entries()]
    .filter(
      ([, error]) => hasKind(filter, error) && matches(filter, error.name, error.reason, error.home, ...filesOf(error)),
    )
    .sort(([, a], [, b]) => isNamed(b) - isNamed(a) || b.throws.length - a.throws.length);
  const figure = (count = 0, label: string): HTMLElement =>
    html('span', { class: 'figure', 'aria-label': `${label} ${count}` }, [count > 0 ? String(count) : '–']);
  const row = ([index, error]: [number, PageError]): Child[] => [
    html('a', { href: linkTo({ error: index }), class: 'error' }, [
      html('span', {}, [html('strong', {}, [error.name]), html('span', { class: 'quiet' }, [variantOf(error)])]),
      figure(error.throws.length, 'throws'),
      figure(error.returned.length, 'returned'),
      figure(escapes.get(index), 'boundaries escaped'),
    ]),
  ];
  // A search puts the kind of its best match first, so that Enter opens that.
  const kinds = new Set([
    ...found.slice(0, filter.words.length > 0 ? 1 : 0).map(([, { kind }]) => kind),
    ...KIND_NAMES,
  ]);
  const groups = [...kinds].map((kind) => {
    const own = found.filter(([, error]) => error.kind === kind);
    const first = filter.kinds.size === 1 || filter.words.length > 0 ? Infinity : FIRST_ROWS.errors;
    return (
      own.length > 0 &&
      html('section', { class: `group ${kind}` }, [
        html('h3', {}, [dot(kind), KINDS[kind].title, html('span', { class: 'count' }, [String(own.length)])]),
        html('p', { class: 'quiet' }, [KINDS[kind].meaning]),
        folded('rows', own, first, row),
      ])
    );
  });
  const titles = ['Throws', 'Returned', 'Escapes'].map((title) => html('span', { class: 'figure' }, [title]));
  return html('section', { id: 'errors', 'aria-labelledby': 'errors-title' }, [
    html('div', { class: 'error heading' }, [html('h2', { id: 'errors-title' }, ['Errors by kind']), ...titles]),
    ...groups,
    found.length === 0 &&
      html('p', { class: 'empty' }, [data.errors.length > 0 ? 'No error matches.' : 'There are none.']),
  ]);
}

function boundariesPanel(data: PageData, filter: Filter): HTMLElement {
  const isFiltered = filter.kinds.size > 0;
  const found = data.boundaries
    .flatMap((boundary) => {
      const isNamed = matches(filter, boundary.name, boundary.place, boundary.description);
      const escapes = boundary.escapes
        .filter((escape) => {
          const reason = data.errors[escape.error ?? -1]?.reason ?? null;
          return (
            hasKind(filter, escape) && (isNamed || matches(filter, boundary.name, boundary.place, escape.name, reason))
          );
        })
        .sort((a, b) => KIND_NAMES.indexOf(a.kind) - KIND_NAMES.indexOf(b.kind));
      return escapes.length > 0 || (isNamed && !isFiltered) ? { ...boundary, escapes } : [];
    })
    .sort((a, b) => b.escapes.length - a.escapes.length);
  const row = ({ name, place, description, steps, escapes }: PageBoundary): Child[] => {
    const chip = ({ name: text, kind, error }: PageBoundary['escapes'][number]): Child[] => {
      // Errors of one class are distinguished by their code, or by the status at the end of their reason.
      const code = escapes.some((other) => other.name === text && other.error !== error)
        ? (data.errors[error ?? -1]?.code ?? data.errors[error ?? -1]?.reason?.split(', ')[1])
        : undefined;
      const label = [dot(kind), text, !!code && html('span', { class: 'quiet' }, [code])];
      return [error === null ? html('span', {}, label) : html('a', { href: linkTo({ error, to: steps[0] }) }, label)];
    };
    return [
      html('strong', {}, [name]),
      html('span', { class: 'quiet' }, [description]),
      html('code', {}, [place]),
      escapes.length > 0
        ? folded('chips', escapes, FIRST_ROWS.escapes, chip)
        : html('p', { class: 'quiet' }, ['Nothing is known to escape.']),
    ];
  };
  const leaking = found.filter(({ escapes }) => escapes.length > 0).length;
  return html('section', { id: 'boundaries', 'aria-labelledby': 'boundaries-title' }, [
    html('div', { class: 'heading' }, [
      html('h2', { id: 'boundaries-title', tabindex: -1 }, ['What escapes each boundary']),
      html('span', { class: 'quiet', role: 'status' }, [
        `${leaking} of ${counted(found.length, 'boundary', 'boundaries')}`,
      ]),
    ]),
    found.length > 0
      ? folded('boundaries', found, FIRST_ROWS.boundaries, row)
      : html('p', { class: 'empty' }, [data.boundaries.length > 0 ? 'No boundary matches.' : 'None was found.']),
  ]);
}

export function panelsOf(data: PageData, filter: Filter): HTMLElement[] {
  return [errorsPanel(data, filter), boundariesPanel(data, filter)];
}
