/** What the address's fragment asks for: an error, and perhaps only its ways from one throw or to one end. */
export interface Route {
  error: number;
  from?: number | undefined;
  to?: number | undefined;
}

export function routeOf(hash: string): Route | undefined {
  const parameters = new URLSearchParams(hash.slice(1));
  const read = (name: keyof Route): number | undefined =>
    /^\d+$/.test(parameters.get(name) ?? '') ? Number(parameters.get(name)) : undefined;
  const error = read('error');
  return error === undefined ? undefined : { error, from: read('from'), to: read('to') };
}

export function linkTo({ error, from, to }: Route): string {
  return `#error=${error}${from === undefined ? '' : `&from=${from}`}${to === undefined ? '' : `&to=${to}`}`;
}
