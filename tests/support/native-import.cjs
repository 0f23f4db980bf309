// Vitest rewrites `import()` in the files that it loads. This one is loaded by `require`, so it keeps Node's own.
module.exports = (url) => import(url);
