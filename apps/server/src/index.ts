export { entities } from './entities';
export { buildOpenApiDocument } from './openapi/build-document';
export { type RunningServer, type ServerOptions, startServer } from './start-server';
