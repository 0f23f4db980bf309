// Makes the README's picture of the inventory's page, from the example.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { launchChromium } from './chromium.mjs';
import { copyExample } from './example-copy.mjs';

const repository = path.resolve(import.meta.dirname, '..');
const copy = copyExample();
const args = [path.join(repository, 'dist/cli/bin.js'), 'inventory', '--format', 'html'];
const html = execFileSync(process.execPath, args, { cwd: copy, encoding: 'utf8' });
fs.rmSync(copy, { recursive: true });

const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1130, height: 300 }, deviceScaleFactor: 1.5 });
  await page.setContent(html);
  await page.getByRole('searchbox').fill('OutOfStock');
  await page.keyboard.press('Enter');
  await page.getByRole('group', { name: 'Its paths' }).waitFor();
  await page.screenshot({ path: path.join(repository, 'docs/inventory.png'), fullPage: true });
} finally {
  await browser.close();
}
