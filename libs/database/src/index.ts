export { type BulkInsert, type Columns, insertAll, insertion, perKey, Rows } from './bulk';
export { Database, migrateDatabase, openDatabase, type OpenOptions } from './database';
export { backUp } from './embedded/backup';
export { openEmbedded } from './embedded/embedded-postgres';
export { restore } from './embedded/restore';
export { DatabaseUnavailable, sqlState, StatementFailed } from './errors';
export { Pool, type TransactionOptions } from './pool';
export { NOT_THE_PRIMARY } from './session';
export type { Sql, Statement } from './sql';
