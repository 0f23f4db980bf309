import { each, PARSER, type Framework } from './framework.js';

/** Clients for queues, mail, payments, clouds and HTTP. Database clients are in `data.ts`. */
export const SERVICE_CLIENTS: readonly Framework[] = [
  {
    name: 'BullMQ',
    packages: ['bullmq', 'bull'],
    service: {},
    mustThrow: ['Worker', 'process'],
    takesReturnValue: { job: { callees: ['Worker', 'process'] } },
  },
  {
    name: 'pg-boss',
    packages: ['pg-boss'],
    service: { releases: ['stop'] },
    mustThrow: ['work'],
    takesReturnValue: { job: { callees: ['work'] } },
  },
  { name: 'Kafka', packages: ['kafkajs'], service: {}, mustThrow: ['run'] },
  { name: 'RabbitMQ', packages: ['amqplib'], service: {} },
  {
    name: 'the AWS SDK',
    packages: ['@aws-sdk/client-*', '@aws-sdk/lib-*', '@smithy/smithy-client', '@smithy/core', 'aws-sdk'],
    service: { releases: ['destroy'] },
    failures: {
      ...each('headObject headBucket HeadObjectCommand HeadBucketCommand', 'probe' as const),
      ...each(
        'deleteObject deleteObjects DeleteObjectCommand DeleteObjectsCommand AbortMultipartUploadCommand',
        'release' as const,
      ),
    },
  },
  { name: 'Google Cloud', packages: ['@google-cloud/*', 'firebase-admin', '@firebase/firestore'], service: {} },
  { name: 'Azure', packages: ['@azure/*'], service: {} },
  {
    name: 'Stripe',
    packages: ['stripe'],
    service: {},
    wrapsEveryFailure: ['StripeError'],
    throwers: each('constructEvent constructEventAsync', PARSER),
  },
  {
    name: 'nodemailer',
    packages: ['nodemailer', '@nestjs-modules/mailer'],
    service: {},
    failures: { verify: 'probe' },
  },
  { name: 'a messaging service', packages: ['@sendgrid/*', 'postmark', 'twilio', '@slack/web-api'], service: {} },
  { name: 'a model provider', packages: ['openai', '@anthropic-ai/sdk', '@google/genai'], service: {} },
  {
    name: 'axios',
    packages: ['axios'],
    service: { isHttp: true },
    errors: { CanceledError: 'signal', AxiosError: 'infrastructure' },
    wrapsEveryFailure: ['AxiosError'],
  },
  { name: 'an HTTP client', packages: ['got', 'ky', 'ofetch', 'superagent'], service: { isHttp: true } },
  { name: 'GitHub', packages: ['@octokit/*'], service: {} },
  {
    name: '`fetch`',
    packages: ['undici', 'node-fetch', 'cross-fetch'],
    failures: { fetch: 'service' },
    throwers: each('Body.json BodyMixin.json', PARSER),
    fetchers: ['fetch'],
  },
  { name: 'ws', packages: ['ws'], emitters: ['WebSocket'] },
];
