import { each, eachFunction, PARSER, type Framework } from './framework.js';

const API = { isStateless: true } as const;

/** Clients for brokers, mail, payments, clouds and other APIs. Database clients are in `data.ts`. */
export const SERVICE_CLIENTS: readonly Framework[] = [
  { name: 'Kafka', packages: ['kafkajs'], service: {}, mustThrow: ['run'] },
  {
    name: 'RabbitMQ',
    packages: ['amqplib'],
    service: {},
    emitters: ['function.connect'],
  },
  { name: 'NATS', packages: ['nats', '@nats-io/*'], service: { releases: ['drain'] }, neverRejects: ['closed'] },
  { name: 'MQTT', packages: ['mqtt'], service: { releases: ['endAsync'] } },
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
  {
    name: 'an object store',
    packages: ['minio', '@vercel/blob'],
    service: API,
    failures: {
      ...each('statObject bucketExists function.head', 'probe' as const),
      ...each('removeObject removeObjects function.del', 'release' as const),
    },
  },
  { name: 'Google Cloud', packages: ['@google-cloud/*', 'firebase-admin', '@firebase/firestore'], service: {} },
  { name: 'a Google API', packages: ['googleapis', '@googleapis/*'], service: API },
  { name: 'Azure', packages: ['@azure/*'], service: {} },
  { name: 'Upstash', packages: ['@upstash/ratelimit', '@upstash/qstash'], service: API, throwers: { verify: PARSER } },
  {
    name: 'Docker',
    packages: ['dockerode'],
    service: { releases: ['stop', 'kill', 'remove'] },
    failures: { inspect: 'probe' },
  },
  {
    name: 'Stripe',
    packages: ['stripe'],
    service: API,
    wrapsEveryFailure: ['StripeError'],
    throwers: each('constructEvent constructEventAsync verifyHeaderAsync parseEventNotificationAsync', PARSER),
  },
  {
    name: 'nodemailer',
    packages: ['nodemailer', '@nestjs-modules/mailer'],
    service: {},
    failures: { verify: 'probe' },
  },
  {
    name: 'a messaging service',
    packages: ['@sendgrid/*', 'postmark', 'mailgun.js', 'twilio', '@slack/web-api'],
    service: API,
  },
  {
    name: 'a model provider',
    packages: ['openai', '@anthropic-ai/sdk', '@google/genai'],
    service: {},
    throwers: each('Webhooks.unwrap Webhooks.verifySignature', PARSER),
  },
  {
    name: 'a model provider',
    packages: ['ai'],
    failures: eachFunction(
      'generateText generateObject generateImage generateSpeech embed embedMany rerank transcribe',
      'service',
    ),
  },
  { name: 'GitHub', packages: ['@octokit/*'], service: API },
  // These check a signature and run the project's own handlers. They ask GitHub nothing.
  { name: 'GitHub webhooks', packages: ['@octokit/webhooks', '@octokit/webhooks-methods'] },
  { name: 'a remote key set', packages: ['jwks-rsa'], service: API },
  {
    name: 'an identity provider',
    packages: ['@clerk/backend', 'ldapts'],
    service: { releases: ['unbind'] },
    throwers: each('verifyToken verifyJwt verifyWebhook', PARSER),
  },
  {
    name: 'an identity provider',
    packages: ['openid-client'],
    failures: each(
      'discovery authorizationCodeGrant refreshTokenGrant clientCredentialsGrant fetchUserInfo tokenIntrospection tokenRevocation',
      'service',
    ),
  },
  { name: 'a GraphQL server', packages: ['graphql-request'], service: API, wrapsEveryFailure: ['ClientError'] },
  {
    name: 'a GraphQL server',
    packages: ['@apollo/client'],
    failures: each('ApolloClient.query ApolloClient.mutate', 'service'),
  },
];
