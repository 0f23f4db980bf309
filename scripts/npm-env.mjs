/** The environment for an `npm` that works in another folder. npm passes its own settings down to scripts, and they would point it at the repository. */
export const envForNpm = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_(local_)?prefix|package_)/i.test(name)),
);
