export function literalGlob(file: string): string {
  return file.replace(/[\\*?()[\]{}!]/g, '\\$&');
}

function foldersOf(file: string): string[] {
  return [...file.matchAll(/\//g)].map(({ index }) => file.slice(0, index + 1));
}

function suffixOf(file: string): string | undefined {
  return /\.(test|spec|stories)\.\w+$/.exec(file)?.[0];
}

/** The shortest globs that cover some files and none of the others. */
export function coveringGlobs(files: readonly string[], others: readonly string[]): string[] {
  const taken = new Set(others.flatMap((other) => [...foldersOf(other), suffixOf(other)]));
  const globs = files.map((file) => {
    const folder = foldersOf(file).find((prefix) => !taken.has(prefix));
    const suffix = suffixOf(file);
    if (folder) return `${literalGlob(folder)}**`;
    return suffix && !taken.has(suffix) ? `**/*${suffix}` : literalGlob(file);
  });
  return [...new Set(globs)].sort();
}
