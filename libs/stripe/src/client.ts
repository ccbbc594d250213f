// By its path and not as @app/client, which the declarations that ship could not resolve.
export { type Body, type Entry, isLedgerError, type LedgerClient } from '../../client/src';
