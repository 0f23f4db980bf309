import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { dedent } from '../../support/dedent.js';
import { expectReportToHold } from '../run-host.js';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'error-policy-redis-'));
const socket = path.join(folder, 'redis.sock');
let redis;

beforeAll(async () => {
  redis = spawn('redis-server', ['--port', '0', '--unixsocket', socket, '--save', ''], {
    cwd: folder,
    stdio: 'ignore',
  });
  await once(redis, 'spawn');
  await vi.waitFor(() => expect(fs.existsSync(socket)).toBe(true), { timeout: 8000 });
});

afterAll(() => {
  redis.kill();
  fs.rmSync(folder, { recursive: true, force: true });
});

test('a failure is reported, and BullMQ completes the job with no retry', () =>
  expectReportToHold(
    dedent`
      import { once } from 'node:events';
      import { Queue, Worker } from 'bullmq';
      import { book } from './booking.js';

      export async function main() {
        const connection = { path: ${JSON.stringify(socket)} };
        const queue = new Queue('seats', { connection });
        const job = await queue.add('book', {}, { attempts: 3 });
        const worker = new Worker('seats', async () => book(1), { connection });
        const [done] = await once(worker, 'completed');
        console.log(await job.getState(), done.attemptsMade);
        await Promise.all([worker.close(), queue.close()]);
      }
    `,
    { messageId: 'completed', prints: ['completed 1'] },
  ));
