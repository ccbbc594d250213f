import { errorCode } from '@app/settings';
import { DatabaseError } from 'pg';

/** The database cannot answer now. If this ends a commit, the commit may or may not have happened. */
export class DatabaseUnavailable extends Error {
  override readonly name = 'DatabaseUnavailable';
}

/** PostgreSQL refused a statement. Unlike the driver's error it holds none of the values, so it is safe to log. */
export class StatementFailed extends Error {
  override readonly name = 'StatementFailed';
  readonly code: string | undefined;
  readonly constraint: string | undefined;
  readonly table: string | undefined;

  constructor(error: DatabaseError) {
    // Data exceptions (class 22) quote the offending value.
    super(error.code?.startsWith('22') ? error.message.replace(/".*"/s, '"…"') : error.message);
    this.code = error.code;
    this.constraint = error.constraint;
    this.table = error.table;
  }
}

/** The five-character SQLSTATE of a refused statement, such as 23505 for a unique violation. */
export function sqlState(error: unknown): string | undefined {
  if (error instanceof StatementFailed || error instanceof DatabaseError) return error.code;
  // Inside a repository's work, the error is still TypeORM's.
  const driverError = (error as { driverError?: unknown } | null | undefined)?.driverError;
  return driverError ? sqlState(driverError) : undefined;
}

// Classes: connection, resources, operator intervention (timeouts too), system. Then a demoted primary, and timeouts.
// Last an internal error, which is how Citus reports a node that went away or a shard that moved.
const UNAVAILABLE = /^(08|53|57|58)|^(25006|25P03|25P04|XX000)$/;
const TOO_MANY_CONNECTIONS = '53300';

/** What callers see of an error that the driver raised while running a statement. */
export function translate(error: unknown, mayBeStandby = false): Error {
  if (error instanceof DatabaseError) {
    // A standby cancels what stands in replay's way, as a serialization failure or as a deadlock.
    const cancelledOnStandby = mayBeStandby && /^40(001|P01)$/.test(error.code ?? '');
    // A migration has changed the columns of a prepared statement, which a new connection prepares afresh.
    const outdated = error.routine === 'RevalidateCachedQuery';
    const gone = UNAVAILABLE.test(error.code ?? '') || error.severity === 'FATAL' || cancelledOnStandby || outdated;
    return gone ? unavailable(error) : new StatementFailed(error);
  }
  // A value that cannot be sent or read is a fault in the program, and no retry will mend it.
  if (error instanceof TypeError || error instanceof RangeError) return error;
  return unavailable(error);
}

/** Keeps only the message: the driver's errors can hold the client, and with it the password. */
export function unavailable(error: unknown): DatabaseUnavailable {
  if (error instanceof DatabaseUnavailable) return error;
  const message = (error as { message?: string } | null | undefined)?.message;
  if (sqlState(error) === TOO_MANY_CONNECTIONS) {
    return new DatabaseUnavailable(`${message} (DATABASE_MAX_CONNECTIONS sets how many a server opens)`);
  }
  return new DatabaseUnavailable(message || errorCode(error) || 'the connection failed');
}
