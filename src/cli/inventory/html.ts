import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { packageFolder } from '../../package-info.js';
import type { PageData } from '../../page/data.js';

/** The build bundles src/page into these. */
function built(name: string): string {
  return readFileSync(path.join(packageFolder, 'dist', 'page', name), 'utf8');
}

function sourceOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

/** One page that loads nothing. The project's own text is only in its data, where no `<` is left to open a tag. */
export function asHtml(data: PageData): string {
  const script = built('page.js');
  const style = built('page.css');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${sourceOf(script)}; style-src ${sourceOf(style)}">
<title>Errors</title>
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript. "error-policy inventory --format markdown" prints the same as text.</noscript>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>`;
}
