import type { Framework } from './framework.js';

/**
 * Libraries that are known only for an emitter whose `error` event ends the process. Those of ioredis, BullMQ, Bull,
 * MQTT's `connect`, MongoDB's client, Mongoose's connection and MySQL's pool do not: they listen for it themselves.
 */
export const EMITTERS: readonly Framework[] = [
  { name: 'ws', packages: ['ws'], emitters: ['WebSocket'], acceptors: ['Server', 'WebSocketServer'] },
  { name: 'ssh2', packages: ['ssh2'], emitters: ['Client'], commands: ['exec'] },
  { name: 'chokidar', packages: ['chokidar'], emitters: ['watch'] },
  { name: 'archiver', packages: ['archiver'], emitters: ['archiver', 'ZipArchive', 'TarArchive'] },
  { name: 'busboy', packages: ['busboy'], emitters: ['busboy'] },
];
