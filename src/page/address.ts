/** What the URL fragment selects: an error, and optionally only its paths from one throw or to one end. */
export interface PageAddress {
  error: number;
  from?: number | undefined;
  to?: number | undefined;
}

export function addressOf(hash: string): PageAddress | undefined {
  const parameters = new URLSearchParams(hash.slice(1));
  const read = (name: keyof PageAddress): number | undefined =>
    /^\d+$/.test(parameters.get(name) ?? '') ? Number(parameters.get(name)) : undefined;
  const error = read('error');
  return error === undefined ? undefined : { error, from: read('from'), to: read('to') };
}

export function linkTo({ error, from, to }: PageAddress): string {
  return `#error=${error}${from === undefined ? '' : `&from=${from}`}${to === undefined ? '' : `&to=${to}`}`;
}
