export { Database, openDatabase, type OpenOptions } from './database';
export { DatabaseUnavailable, sqlState, StatementFailed } from './errors';
export { Pool, type Sql, type TransactionOptions } from './pool';
