// The writer with no command around it, for tests that need many processes: it starts without loading the compiler.
import { recover } from '../../src/cli/write/recovery.js';
import { writeUnder } from '../../src/cli/write/transaction.js';

const { changes, user } = JSON.parse(process.argv[2]);
if (user !== undefined) {
  process.setgroups([user]);
  process.setgid(user);
  process.setuid(user);
}
try {
  await recover([], true);
  if (changes) await writeUnder(process.cwd(), changes);
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
}
