import type { PageData, PageError, StepType } from './data.js';
import { button, counted, dot, html, KINDS, type Child } from './dom.js';
import { draw } from './drawing.js';
import { linkTo, type PageAddress } from './address.js';
import { between, boxesOf, placeOf, somePaths, type Box } from './paths.js';

const FIRST_BUDGET = 24;
/** With more boxes than this, the layout takes seconds and the drawing is unreadable. */
const LAST_BUDGET = 192;

/** The types of end, the most serious first. */
const ENDS: [type: StepType, title: string][] = [
  ['floating', 'Unhandled rejections'],
  ['top', 'At the top level'],
  ['boundary', 'Escapes a boundary'],
  ['handler', 'Caught'],
  ['unseen', 'Not traced further'],
];

const LEGEND: [type: StepType, label: string][] = [
  ['throw', 'throw'],
  ['call', 'passes through'],
  ['handler', 'handler'],
  ['boundary', 'boundary'],
  ['floating', 'uncaught'],
  ['unseen', 'not traced further'],
];

function list(title: string, items: readonly Child[][]): Child {
  return (
    items.length > 0 &&
    html('section', {}, [
      html('h3', {}, [title, html('span', { class: 'count' }, [String(items.length)])]),
      html(
        'ul',
        { class: 'rows' },
        items.map((item) => html('li', {}, item)),
      ),
    ])
  );
}

function figureOf(boxes: readonly Box[], hrefOf: (box: Box) => string | undefined): HTMLElement {
  const canvas = html('div', { class: 'canvas' });
  const note = html('span', { role: 'status' });
  let budget = FIRST_BUDGET;
  const more = button(['Draw more'], () => {
    budget *= 2;
    redraw();
  });
  function redraw(): void {
    const shown = somePaths(boxes, budget);
    const isWhole = shown.size === boxes.length;
    canvas.replaceChildren(
      draw(
        boxes.filter((box) => shown.has(box)),
        hrefOf,
      ),
    );
    note.textContent = isWhole
      ? ''
      : `Showing some of the paths: ${shown.size} of ${boxes.length} places. Pick a throw or an end to see its paths.`;
    more.hidden = isWhole || budget >= LAST_BUDGET;
  }
  redraw();
  const legend = LEGEND.map(([type, label]) => html('span', { class: `key ${type}` }, [label]));
  return html('figure', {}, [html('figcaption', {}, [html('span', { class: 'legend' }, legend), note, more]), canvas]);
}

function heading({ name, kind, reason, home }: PageError): HTMLElement {
  const why = kind === 'unclassified' ? KINDS[kind].meaning : (reason ?? '').replaceAll('`', '');
  return html('div', { class: 'subject' }, [
    html('h2', { tabindex: -1 }, [name]),
    html('p', {}, [dot(kind), html('strong', {}, [KINDS[kind].title]), ` ${why}`, html('code', {}, [home])]),
  ]);
}

/** The view of one error: a drawing of its propagation paths, and lists of where they start and end. */
export function detailOf(data: PageData, error: PageError, address: PageAddress): HTMLElement {
  const all = boxesOf(data, error);
  const boxOf = (step: number | undefined): Box | undefined =>
    step === undefined ? undefined : all.find(({ steps }) => steps.includes(step));
  const from = boxOf(address.from);
  const to = boxOf(address.to);
  const narrowed = between(all, from, to);
  const boxes = narrowed.length > 0 ? narrowed : all;
  const hrefOf = (box: Box): string | undefined => {
    const side = box.type === 'throw' ? 'from' : box.isEnd && 'to';
    return side ? linkTo({ ...address, [side]: box === from || box === to ? undefined : box.steps[0] }) : undefined;
  };
  const row = (box: Box): Child[] => [
    html('a', { href: hrefOf(box), 'aria-current': box === from || box === to ? 'true' : undefined }, [
      html('strong', {}, [box.function]),
      box.type !== 'throw' && html('span', { class: 'quiet' }, [box.text.replaceAll('`', '')]),
      html('code', {}, [placeOf(box)]),
    ]),
  ];
  const places = (texts: readonly string[]): Child[][] => texts.map((text) => [html('code', {}, [text])]);
  const only = [from && `from ${from.function}`, to && `to ${to.function}`].filter(Boolean).join(' ');
  const ends = boxes.filter(({ isEnd }) => isEnd);
  const counts = `${counted(error.throws.length, 'throw')}, ${counted(ends.length, 'end')}.`;

  return html('div', { class: 'detail' }, [
    html('a', { class: 'back', href: '#' }, ['← All errors']),
    heading(error),
    html(
      'p',
      { class: 'scope' },
      only
        ? [`Only the paths ${only}. `, html('a', { href: linkTo({ error: address.error }) }, ['Show all'])]
        : [all.length > 0 ? counts : 'Nothing outside the tests throws it.'],
    ),
    all.length > 0 && figureOf(boxes, hrefOf),
    html('div', { class: 'lists' }, [
      list('Thrown', boxes.filter(({ type }) => type === 'throw').map(row)),
      ...ENDS.map(([type, title]) => list(title, ends.filter((box) => box.type === type).map(row))),
      list('Returned in a Result', places(error.returned)),
      list('Tested for by class', places(error.caught)),
    ]),
  ]);
}
