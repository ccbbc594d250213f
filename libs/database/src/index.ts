export { type BulkInsert, type Columns, insertAll, insertion, perKey, Rows } from './bulk';
export { Database, openDatabase, type OpenOptions } from './database';
export { backUp, restore } from './embedded/backup';
export { openEmbedded } from './embedded/embedded-postgres';
export { DatabaseUnavailable, sqlState, StatementFailed } from './errors';
export { Pool, type TransactionOptions } from './pool';
export type { Sql, Statement } from './sql';
