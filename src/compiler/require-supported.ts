import { createRequire } from 'node:module';
import { SetupError } from '../policy/validate.js';

const { version } = createRequire(import.meta.url)('typescript/package.json') as { version: string };
const major = Number.parseInt(version);

if (major >= 7) {
  throw new SetupError(
    `error-policy: TypeScript ${version} has no compiler API for linters, so install 6.0 as "typescript" and keep 7 ` +
      'beside it: npm install -D typescript@~6.0 @typescript/native@npm:typescript@7',
  );
}
if (major < 5) throw new SetupError(`error-policy: TypeScript ${version} is too old; install 5.0 or later.`);
