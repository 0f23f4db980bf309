import { Graph, layout } from '@dagrejs/dagre';
import { svg } from './dom.js';
import { around, placeOf, type Box } from './paths.js';

const WIDTH = 228;
const HEIGHT = 64;
const PADDING = 10;
/** How many characters of each line fit a box. */
const FITS = { name: 25, text: 35, place: 31 };
/** The smallest scale that a drawing shrinks to. A wider drawing scrolls. */
const MIN_SCALE = 0.8;

interface Point {
  x: number;
  y: number;
}

const withoutEnd = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length - 1)}…` : text;

/** Shortens text that is too long from the start: drops a name's class, or a path's first folders. */
function tailOf(text: string, separator: string, length: number): string {
  if (text.length <= length) return text;
  const start = text.indexOf(separator, text.length - length + 1);
  return start < 0 ? `…${text.slice(1 - length)}` : text.slice(start + 1);
}

/** A curve that is horizontal at each point, so that an arrow enters its box straight. */
function curveThrough(points: readonly Point[]): string {
  return points
    .map(({ x, y }, index) => {
      const last = points[index - 1];
      const middle = last && (last.x + x) / 2;
      return last ? `C${middle},${last.y} ${middle},${y} ${x},${y}` : `M${x},${y}`;
    })
    .join(' ');
}

function drawBox(box: Box, { x, y }: Point, href: string | undefined): SVGElement {
  const text = box.text.replaceAll('`', '');
  const place = placeOf(box);
  const label = `${box.function}: ${text}\n${place}`;
  const line = (name: string, top: number, content: string): SVGElement =>
    svg('text', { class: name, x: PADDING, y: top }, [content]);
  const content = svg('g', { transform: `translate(${x - WIDTH / 2},${y - HEIGHT / 2})` }, [
    svg('title', {}, [label]),
    svg('rect', { width: WIDTH, height: HEIGHT, rx: 7 }),
    line('name', 20, tailOf(box.function, '.', FITS.name)),
    line('text', 37, withoutEnd(text, FITS.text)),
    line('place', 54, tailOf(place, '/', FITS.place)),
  ]);
  const attributes = { class: `box ${box.isEnd || box.type === 'throw' ? box.type : 'call'}`, 'aria-label': label };
  return href === undefined
    ? svg('g', { ...attributes, tabindex: 0, role: 'img' }, [content])
    : svg('a', { ...attributes, href }, [content]);
}

function placed(boxes: readonly Box[]): { size: Point; centres: Point[]; links: { ends: Box[]; points: Point[] }[] } {
  const graph = new Graph().setGraph({ rankdir: 'LR', nodesep: 14, ranksep: 44, edgesep: 6, marginx: 12, marginy: 12 });
  const ids = new Map(boxes.map((box, id) => [box, String(id)]));
  const nodes = boxes.map(() => ({ width: WIDTH, height: HEIGHT, x: 0, y: 0 }));
  for (const [id, node] of nodes.entries()) graph.setNode(String(id), node);
  const links = boxes.flatMap((from, id) =>
    [...from.next].flatMap((to) => {
      const target = ids.get(to);
      const link = { ends: [from, to], points: [] as Point[] };
      if (target !== undefined) graph.setEdge(String(id), target, link);
      return target === undefined ? [] : link;
    }),
  );
  layout(graph);
  const { width = 0, height = 0 } = graph.graph() as { width?: number; height?: number };
  const side = (box: Box | undefined, sign: number): Point => {
    const { x = 0, y = 0 } = nodes[Number(box && ids.get(box))] ?? {};
    return { x: x + (sign * WIDTH) / 2, y };
  };
  for (const link of links) {
    const start = side(link.ends[0], 1);
    const end = side(link.ends[1], -1);
    // Between neighbours one curve is enough. A longer link keeps the points that lead it around other boxes.
    const inner = link.points.slice(1, -1).filter((_, index) => index % 2 === 1);
    const lanes = inner.flatMap(({ x, y }) => [-1, 1].map((sign) => ({ x: x + (sign * WIDTH) / 2, y })));
    if (start.x < end.x) link.points = [start, ...lanes, end];
  }
  return { size: { x: width, y: height }, centres: nodes, links };
}

/** Draws boxes, from the throws on the left to the ends on the right. Hovering over a box highlights its paths. */
export function draw(boxes: readonly Box[], hrefOf: (box: Box) => string | undefined): SVGSVGElement {
  const { size, centres, links } = placed(boxes);
  const lines = links.map(({ ends, points }) => ({
    ends,
    element: svg('path', { class: 'link', d: curveThrough(points), 'marker-end': 'url(#arrow)' }),
  }));
  const drawn = boxes
    .map((box, index) => ({ ends: [box], centre: centres[index] ?? { x: 0, y: 0 }, box }))
    // Tab order follows the layout: left to right, then top to bottom.
    .sort((a, b) => a.centre.x - b.centre.x || a.centre.y - b.centre.y)
    .map((each) => ({ ...each, element: drawBox(each.box, each.centre, hrefOf(each.box)) }));
  const highlight = (paths: Set<Box> | undefined): void => {
    for (const { ends, element } of [...lines, ...drawn])
      element.classList.toggle('aside', !!paths && !ends.every((box) => paths.has(box)));
  };
  for (const { box, element } of drawn) {
    for (const event of ['mouseenter', 'focus'])
      element.addEventListener(event, () => {
        highlight(around(box));
      });
    for (const event of ['mouseleave', 'blur'])
      element.addEventListener(event, () => {
        highlight(undefined);
      });
  }
  const arrow = svg(
    'marker',
    { id: 'arrow', viewBox: '0 0 8 8', refX: 8, refY: 4, markerWidth: 6, markerHeight: 6, orient: 'auto' },
    [svg('path', { d: 'M0,0 L8,4 L0,8 z' })],
  );
  const drawing = svg('svg', { viewBox: `0 0 ${size.x} ${size.y}`, role: 'group', 'aria-label': 'Its paths' }, [
    svg('defs', {}, [arrow]),
    ...[...lines, ...drawn].map(({ element }) => element),
  ]);
  Object.assign(drawing.style, { maxWidth: `${size.x}px`, minWidth: `${size.x * MIN_SCALE}px` });
  return drawing;
}
