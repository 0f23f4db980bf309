import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { launchChromium } from '../../scripts/chromium.mjs';
import { copyExample } from '../../scripts/example-copy.mjs';
import { errorPolicy, inProject } from '../support/command.js';

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'error-policy-page-'));
let browser;
/** What a page logged, threw or asked the network for. */
const faults = [];

beforeAll(async () => {
  browser = await launchChromium();
});
afterEach(() => expect(faults.splice(0)).toEqual([]));
afterAll(async () => {
  await browser?.close();
  fs.rmSync(scratch, { recursive: true });
});

function pageOf(folder) {
  const { stdout, stderr } = errorPolicy(folder, ['inventory', '--format', 'html']);
  expect(stderr).toBe('');
  const file = path.join(scratch, `${path.basename(folder)}.html`);
  fs.writeFileSync(file, stdout);
  return pathToFileURL(file).href;
}

async function open(url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, offline: true, ...options });
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => faults.push(message.text()));
  page.on('request', (request) => url.startsWith(request.url().split('#')[0]) || faults.push(request.url()));
  await page.goto(url);
  return page;
}

const errorsOn = (page) => page.locator('#errors a strong').allTextContents();
const boundariesOn = (page) => page.locator('.boundaries > li > strong').allTextContents();
const focused = (page) => page.locator(':focus').textContent();

async function boxesOn(page) {
  await page.locator('.canvas svg').waitFor();
  return page.locator('.box .name').allTextContents();
}

describe('the example', () => {
  let url;
  beforeAll(() => {
    const copy = copyExample();
    url = pageOf(copy);
    fs.rmSync(copy, { recursive: true });
  });

  test('opens on the errors by kind, and on what escapes each boundary', async () => {
    const page = await open(url);
    expect(await page.title()).toBe('Errors of order-service');
    expect(await page.locator('#errors h3').allTextContents()).toEqual(['Validation1', 'Outcome3', 'Infrastructure1']);
    expect(await boundariesOn(page)).toEqual(['fetch', 'postOrder']);
    expect(await page.locator('.chips').last().textContent()).toBe('request.json()');
  });

  test('is searched by name and by file, and filtered by kind', async () => {
    const page = await open(url);
    const search = page.getByRole('searchbox');
    await search.fill('coupon');
    expect([await errorsOn(page), await boundariesOn(page)]).toEqual([['InvalidCouponError'], []]);
    await search.fill('STOCK.ts');
    await page.getByRole('button', { name: /Infrastructure/ }).click();
    expect(await errorsOn(page)).toEqual(['DatabaseError']);
    await search.fill('nothing like it');
    expect(await page.locator('.empty').allTextContents()).toEqual(['No error matches.', 'No boundary matches.']);
  });

  test('draws an error from its throw to its handler, and comes back, by keyboard alone', async () => {
    const page = await open(url);
    await page.keyboard.type('/outof');
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    expect(await boxesOn(page)).toEqual(['Stock.reserve', 'Orders.place', 'postOrder', 'postOrder']);
    expect(await page.locator('.link').count()).toBe(3);
    expect(await focused(page)).toBe('OutOfStock');
    await page.keyboard.press('Tab');
    expect(await focused(page)).toContain('Stock.reserve: throws it');
    await page.keyboard.press('Escape');
    expect(await errorsOn(page)).toEqual(['OutOfStock']);
    expect(await focused(page)).toMatch(/^OutOfStock/);
  });

  test("follows the system's theme, and has a switch", async () => {
    const groundOf = (page) =>
      page.locator('body').evaluate((body) => body.computedStyleMap().get('background-color').toString());
    const light = await open(url, { colorScheme: 'light' });
    const dark = await open(url, { colorScheme: 'dark' });
    expect(await groundOf(light)).not.toBe(await groundOf(dark));
    await light.getByRole('button', { name: 'Dark theme' }).click();
    expect(await groundOf(light)).toBe(await groundOf(dark));
  });

  test('takes an address that names nothing for the overview', async () => {
    expect(await errorsOn(await open(`${url}#error=99&to=x`))).toHaveLength(5);
  });
});

test('names and paths stay text', async () => {
  const route = '</script><!-- <img src=x onerror=alert(1)> $&';
  const files = {
    '<b>old.ts': `export class OldNotFound extends Error {}
declare function on(event: string, listener: () => void): void;
on(${JSON.stringify(route)}, () => { throw new OldNotFound(); });\n`,
  };
  const page = await open(await inProject(files, {}, ({ directory }) => pageOf(directory)));
  expect(await boundariesOn(page)).toEqual([`on ${route}`]);
  await page.locator('.chips a').click();
  await boxesOn(page);
  expect(await page.locator('.box .place').first().textContent()).toBe('<b>old.ts:3');
  expect(await page.locator('b, img').count()).toBe(0);
});

describe('200 error classes and 500 boundaries', () => {
  const times = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join('\n');
  const files = {
    'errors.ts': times(200, (n) => `export class Thing${n}${n % 2 ? 'NotFound' : 'Wobble'} extends Error {}`),
    'services.ts': `import * as errors from './errors.js';
export function guard(n: number) { if (n) throw new errors.Thing1NotFound(); }
${times(200, (n) => `export function service${n}(n: number) { guard(n); if (n) throw new errors.Thing${n}${n % 2 ? 'NotFound' : 'Wobble'}(); }`)}`,
    'routes.ts': `import * as services from './services.js';
${times(500, (n) => `/** @errorBoundary */\nexport function route${n}() { services.service${n % 200}(1); services.service${(n * 7) % 200}(1); }`)}`,
  };
  let url;
  beforeAll(async () => {
    url = await inProject(files, {}, ({ directory }) => pageOf(directory));
  });

  test('starts with those of no kind, and folds the long lists', async () => {
    const page = await open(url);
    expect(await page.locator('#errors h3').allTextContents()).toEqual(['No kind100', 'Outcome100']);
    expect((await boundariesOn(page)).length).toBeLessThan(50);
    await page.locator('.boundaries > .more button').click();
    expect(await boundariesOn(page)).toHaveLength(500);
  });

  test('draws few enough boxes to read, none over another, and more on request', async () => {
    const page = await open(url);
    await page.keyboard.type('/thing1notfound\n');
    const first = await boxesOn(page);
    expect(first.length).toBeLessThan(40);
    expect(await page.locator('figcaption [role=status]').textContent()).toMatch(/of 1\d\d\d places/);
    await page.getByRole('button', { name: 'Draw more' }).click();
    const rectangles = await page
      .locator('.box rect')
      .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
    const overlap = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    expect(rectangles.length).toBeGreaterThan(first.length);
    expect(rectangles.filter((a) => a.width < 180 || rectangles.some((b) => overlap(a, b)))).toEqual([]);
  });

  test("draws only one boundary's paths from its own list", async () => {
    const page = await open(url);
    await page.getByRole('searchbox').fill('route499 thing1notfound');
    await page.locator('.chips a').click();
    expect((await boxesOn(page)).sort()).toEqual(['guard', 'route499', 'route499', 'service93', 'service99']);
  });

  test('needs no scrolling sideways on a phone', async () => {
    const page = await open(url, { viewport: { width: 380, height: 700 } });
    expect(await page.locator('html').evaluate(({ scrollWidth }) => scrollWidth)).toBe(380);
  });
});
