export { type AdminKey, ensureAdminKey } from './admin-key';
export { announceServer, type Endpoint, httpUrl, resolveEndpoint } from './endpoint';
export { ensureSecretFile } from './secret-file';
export { type Environment, type LogLevel, postgresFolder, readSettings, Settings } from './settings';
export { errorCode, UserError } from './user-error';
