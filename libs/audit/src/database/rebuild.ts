import { type Pool, type Sql, sqlState, type TransactionOptions } from '@app/database';
import { LEDGER_TABLES } from '@app/projections';
import { Fault } from '../fault';
import type { Verified } from '../journal/journal-check';
import { accountComparisons, damagedAccounts } from './compare';
import { Overtaken, repairAccounts } from './repair-accounts';
import { repairTotals } from './repair-totals';
import { replayAll } from './replay';
import { shadowReadModels } from './shadows';
import { AUDIT_TIMEOUT_MS, checkBooks, type DatabaseOptions } from './verify-database';

interface Findings extends Verified {
  /** What is wrong with books that hash, chain and replay. A rebuild does not mend it. */
  readonly faults: readonly Fault[];
  /** Those faults are the first of so many. */
  readonly faultCount: number;
}

export interface Rebuilt extends Findings {
  /** The tables that differed from the replay. */
  readonly tables: readonly string[];
  readonly repairedAccounts: number;
  /** Damaged accounts that another transaction would not let go of. They are as they were. */
  readonly stuckAccounts: readonly string[];
}

interface Survey extends Findings {
  readonly tables: string[];
  readonly damaged: string[];
}

const ACCOUNTS_A_TRANSACTION = 100;
const FAULTS_KEPT = 20;
const ATTEMPTS = 3;
const UNIQUE_VIOLATION = '23505';

/**
 * Replays the whole journal and puts right whatever differs from it, while writes go on. An account that equals the
 * replay in one snapshot is left alone: later writes change it by the same code. Throws the `Fault` of a journal
 * that does not hash, chain or replay.
 */
export async function rebuild(primary: Pool, options: DatabaseOptions = {}): Promise<Rebuilt> {
  const { damaged, ...found } = await inTurn(primary, 'REPEATABLE READ', (tx) => survey(tx, options));

  const repair = (ids: string[], wait: boolean): Promise<string[]> =>
    inTurn(primary, 'READ COMMITTED', (tx) => repairAccounts(tx, ids, wait)).catch((error: unknown) => {
      if (isConflict(error)) return [];
      if (sqlState(error) !== UNIQUE_VIOLATION) throw error;
      throw new Fault({}, 'two accounts were opened with the same external_id, and only one can have it');
    });

  let repairedAccounts = 0;
  const repairInGroups = async (ids: string[], size: number, wait: boolean): Promise<string[]> => {
    const left: string[] = [];
    for (let start = 0; start < ids.length; start += size) {
      const group = ids.slice(start, start + size);
      const repaired = await repair(group, wait);
      left.push(...group.filter((id) => !repaired.includes(id)));
      repairedAccounts += repaired.length;
      options.onProgress?.('repairing', repairedAccounts, damaged.length);
    }
    return left;
  };
  const busy = await repairInGroups(damaged, ACCOUNTS_A_TRANSACTION, false);
  const stuckAccounts = await repairInGroups(busy, 1, true);
  return { ...found, repairedAccounts, stuckAccounts };
}

/** Finds the damaged accounts, and mends the ledger-wide totals there and then. */
async function survey(tx: Sql, options: DatabaseOptions): Promise<Survey> {
  const faults: Fault[] = [];
  let faultCount = 0;
  const verified = await checkBooks(tx, options, (fault) => {
    if (faultCount++ < FAULTS_KEPT) faults.push(fault);
  });
  const schema = await shadowReadModels(tx);
  await replayAll(tx, (done) => options.onProgress?.('replaying', done, verified.events));

  const tables: string[] = [];
  const damaged = new Set<string>();
  for (const comparison of accountComparisons(schema)) {
    const ids = await damagedAccounts(tx, comparison);
    if (ids.length > 0) tables.push(comparison.table);
    for (const id of ids) damaged.add(id);
  }
  // Should a writer hold a row that is to be removed, this gives way before the writer's own timeout.
  await tx.query(`SET LOCAL lock_timeout = '100ms'`);
  for (const totals of LEDGER_TABLES) {
    if ((await repairTotals(tx, schema, totals)) > 0) tables.push(totals.table);
  }
  return { ...verified, faults, faultCount, tables, damaged: [...damaged].sort() };
}

/**
 * A transaction that no other rebuild runs beside: two would correct the same totals, and an account that lacks its
 * wallet has no lock to keep them apart. This lock conflicts with no read or write, and unlike an advisory one it is
 * taken before the snapshot, which therefore sees the other's work.
 */
async function inTurn<T>(
  primary: Pool,
  isolation: TransactionOptions['isolation'],
  work: (tx: Sql) => Promise<T>,
): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await primary.transaction(
        async (tx) => {
          await tx.query('LOCK TABLE ledger IN SHARE UPDATE EXCLUSIVE MODE');
          return work(tx);
        },
        { isolation, timeoutMs: AUDIT_TIMEOUT_MS },
      );
    } catch (error) {
      if (!isConflict(error) || attempt === ATTEMPTS) throw error;
    }
  }
}

/** Also a serialization failure, a deadlock, or a lock that was not given up in time. */
function isConflict(error: unknown): boolean {
  return error instanceof Overtaken || ['40001', '40P01', '55P03'].includes(sqlState(error) ?? '');
}
