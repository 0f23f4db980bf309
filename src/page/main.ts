import type { PageData } from './data.js';
import { detailOf } from './detail.js';
import { button, dot, html, KIND_NAMES, KINDS } from './dom.js';
import { listenToKeys } from './keys.js';
import { panelsOf, type Filter } from './overview.js';
import { addressOf } from './address.js';

const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as PageData;
const filter: Filter = { words: [], kinds: new Set() };
const title = `Errors of ${data.project}`;

const panels = html('div', { class: 'panels' });
const showPanels = (): void => {
  panels.replaceChildren(...panelsOf(data, filter));
};

const search = html('input', {
  type: 'search',
  placeholder: 'Search errors, boundaries and files',
  'aria-label': 'Search',
});
search.addEventListener('input', () => {
  filter.words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  showPanels();
});

const kindButtons = KIND_NAMES.map((kind) => {
  const { length } = data.errors.filter((error) => error.kind === kind);
  const label = [dot(kind), KINDS[kind].title, html('span', { class: 'count' }, [String(length)])];
  const toggle = button(
    label,
    () => {
      if (!filter.kinds.delete(kind)) filter.kinds.add(kind);
      toggle.ariaPressed = String(filter.kinds.has(kind));
      showPanels();
    },
    { 'aria-pressed': 'false' },
  );
  return toggle;
});

const themeButton = button([], () => {
  setTheme(document.documentElement.dataset.theme !== 'dark');
});
function setTheme(isDark: boolean): void {
  document.documentElement.dataset.theme = isDark ? 'dark' : 'light';
  themeButton.textContent = isDark ? 'Light theme' : 'Dark theme';
}

const overview = html('div', {}, [
  html('div', { class: 'tools' }, [
    search,
    html('div', { role: 'group', 'aria-label': 'Filter by kind' }, kindButtons),
    button(['Skip to the boundaries'], () => document.getElementById('boundaries-title')?.focus(), { class: 'skip' }),
  ]),
  panels,
]);
const detail = html('div');
/** The focus and scroll position in the overview, restored on return. */
let left: { focus: Element | null; top: number } | undefined;

function showAddress(): void {
  const address = addressOf(location.hash);
  const error = address && data.errors[address.error];
  if (error && !overview.hidden) left = { focus: document.activeElement, top: scrollY };
  const isBack = !error && overview.hidden;
  overview.hidden = !!error;
  detail.replaceChildren(...(error ? [detailOf(data, error, address)] : []));
  document.title = error ? `${error.name} · ${title}` : title;
  detail.querySelector('h2')?.focus({ preventScroll: true });
  if (isBack && left?.focus instanceof HTMLElement) left.focus.focus({ preventScroll: true });
  if (error ?? isBack) scrollTo(0, error ? 0 : (left?.top ?? 0));
}

const hint = html('footer', {}, [
  ...[
    ['/', 'search'],
    ['↑ ↓', 'move'],
    ['Enter', 'open'],
    ['Esc', 'back'],
  ].map(([key, effect]) => html('span', {}, [html('kbd', {}, [key]), effect])),
]);
document.body.append(
  html('header', {}, [html('h1', {}, [title]), html('p', { class: 'quiet' }, [data.summary]), themeButton]),
  html('main', {}, [overview, detail]),
  hint,
);
setTheme(matchMedia('(prefers-color-scheme: dark)').matches);
showPanels();
showAddress();
addEventListener('hashchange', showAddress);
listenToKeys(search, panels, () => {
  if (!overview.hidden) return;
  location.hash = '';
  showAddress();
});
