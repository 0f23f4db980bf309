/** A project that has the real frameworks. `install.ts` fetches them before the tests start. */
export const FRAMEWORKS = {
  packagesOf: import.meta.dirname,
  dependencies: ['next', 'react-router', '@sveltejs/kit'],
  compilerOptions: { types: ['node'], experimentalDecorators: true },
};
