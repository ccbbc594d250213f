export { entities } from './entities';
export { buildOpenApiDocument } from './build-document';
export { type RunningServer, type ServerOptions, startServer } from './start-server';
