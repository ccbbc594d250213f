// This library imports the client by its path, because the declarations that ship cannot resolve @app/.
export { meteredFetch } from './metered-fetch';
export { meterMiddleware, type MeterMiddleware } from './middleware';
export type { MeterOptions } from './options';
