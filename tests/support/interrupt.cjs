// Preloaded into a process that writes files. Before the nth call of some `fs` functions, it runs a test's script.
// The calls themselves are the real ones.
const fs = process.getBuiltinModule('node:fs');

const { calls, nth, script } = JSON.parse(process.env.INTERRUPT);
let count = 0;

for (const name of calls) {
  const call = fs[name];
  fs[name] = (...args) => {
    if (++count === nth) new Function('fs', script)(fs);
    return call(...args);
  };
}
