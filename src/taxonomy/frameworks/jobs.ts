import { each, eachFunction, SIGNAL, type Framework } from './framework.js';

/** The calls of a workflow that reject when it is cancelled. */
const CANCELLABLE = 'sleep condition startChild executeChild';

/** Job queues and workflow engines. */
export const JOB_RUNNERS: readonly Framework[] = [
  {
    name: 'BullMQ',
    packages: ['bullmq', 'bull'],
    service: {},
    errors: each('DelayedError WaitingError WaitingChildrenError RateLimitError', 'signal'),
    factories: { 'Worker.RateLimitError': 'signal' },
    mustThrow: ['Worker', 'process'],
    takesReturnValue: { job: { callees: ['Worker', 'process'] } },
  },
  {
    name: 'pg-boss',
    packages: ['pg-boss'],
    service: { releases: ['stop'] },
    emitters: ['PgBoss'],
    mustThrow: ['work'],
    takesReturnValue: { job: { callees: ['work'] } },
  },
  {
    name: 'Temporal',
    packages: ['@temporalio/workflow', '@temporalio/common'],
    errors: each('ContinueAsNew CancelledFailure CompleteAsyncError', 'signal'),
    throwers: eachFunction(`continueAsNew ${CANCELLABLE}`, SIGNAL),
    signalModule: '@temporalio/workflow',
    signalTests: { isCancellation: ['CancelledFailure', ...CANCELLABLE.split(' ')] },
  },
  { name: 'Temporal', packages: ['@temporalio/client'], service: {} },
  { name: 'Inngest', packages: ['inngest'], failures: { 'Inngest.send': 'service' }, mustThrow: ['createFunction'] },
  {
    name: 'Trigger.dev',
    packages: ['@trigger.dev/sdk', '@trigger.dev/core'],
    failures: each('trigger batchTrigger', 'service'),
    hooks: { options: ['run'] },
  },
];
