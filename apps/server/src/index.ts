export { entities } from './entities';
export { buildOpenApiDocument } from './build-document';
export { type RunningServer, type ServerOptions, startServer } from './start-server';
export { createLog } from './plumbing/log';
export { startWaiting, type Waiting } from './start-waiting';
