export interface TransactionOptions {
  /** For the whole transaction, not each statement. */
  timeoutMs?: number;
  /** For each lock; past it the statement fails with SQLSTATE 55P03. */
  lockTimeoutMs?: number;
  isolation?: 'READ COMMITTED' | 'REPEATABLE READ';
  readOnly?: boolean;
}

/** PostgreSQL's settings, by name. */
export type SessionSettings = Readonly<Record<string, string | number>>;

/** Lets PostgreSQL's own timeout strike first, which also stops the work on its side. */
const GRACE_MS = 500;
/** The most that a timer and PostgreSQL's settings can hold: 24 days. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1 - GRACE_MS;

/** Citus would open several connections to a worker, each with a snapshot of its own. PostgreSQL alone ignores it. */
const ONE_SNAPSHOT_A_NODE = { 'citus.max_adaptive_executor_pool_size': 1 };

/** What such a transaction runs under. */
export function settingsFor(timeoutMs: number, { lockTimeoutMs, isolation }: TransactionOptions = {}): SessionSettings {
  return {
    statement_timeout: bounded(timeoutMs),
    lock_timeout: lockTimeoutMs === undefined ? 0 : bounded(lockTimeoutMs),
    idle_in_transaction_session_timeout: bounded(timeoutMs),
    client_min_messages: 'warning',
    jit: 'off',
    timezone: 'UTC',
    ...(isolation === 'REPEATABLE READ' && ONE_SNAPSHOT_A_NODE),
  };
}

/** The statements that start a transaction. They set only what the session does not have already. */
export function begin(timeoutMs: number, options: TransactionOptions, session: SessionSettings = {}): string {
  const lacking = Object.entries(settingsFor(timeoutMs, options)).filter(([name, value]) => session[name] !== value);
  const mode = `${options.isolation ?? 'READ COMMITTED'}${options.readOnly ? ' READ ONLY' : ''}`;
  return `BEGIN ISOLATION LEVEL ${mode}${lacking.map(([name, value]) => `; SET LOCAL ${name} = '${value}'`).join('')}`;
}

/** The statements that give a session these settings for good. */
export function setSession(settings: SessionSettings): string {
  return Object.entries(settings)
    .map(([name, value]) => `SET ${name} = '${value}'`)
    .join('; ');
}

/** When to give up on work that PostgreSQL should have stopped by itself. */
export function deadlineMs(timeoutMs: number): number {
  return bounded(timeoutMs) + GRACE_MS;
}

function bounded(milliseconds: number): number {
  return Math.min(Math.max(Math.ceil(milliseconds), 1), MAX_TIMEOUT_MS);
}
