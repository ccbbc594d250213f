import { byShard, type Pool, type Sql, sqlState, type TransactionOptions } from '@app/database';
import { LEDGER_TABLES } from '@app/projections';
import { Fault } from '../fault';
import type { Verified } from '../journal/journal-check';
import { auditTransaction } from './audit-transaction';
import { checkAndReplay, type DatabaseOptions } from './check-and-replay';
import { accountComparisons, damagedAccounts, IDENTITIES } from './compare';
import { copyFromShadow, Overtaken, repairAccounts } from './repair-accounts';
import { repairTotals } from './repair-totals';
import { replayAll } from './replay';
import { shadowReadModels } from './shadows';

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
  /** How many accounts it has mended already. */
  readonly restored: number;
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
  const { damaged, restored, ...found } = await inTurn(primary, 'REPEATABLE READ', (tx) =>
    survey(primary, tx, options),
  );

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
  const busy: string[] = [];
  for (const some of await byShard(primary, damaged))
    busy.push(...(await repairInGroups(some, ACCOUNTS_A_TRANSACTION, false)));
  const stuckAccounts = await repairInGroups(busy, 1, true);
  return { ...found, repairedAccounts: restored + repairedAccounts, stuckAccounts };
}

/** Finds the damaged accounts, and mends there and then what no writer can be in the way of. */
async function survey(primary: Pool, tx: Sql, options: DatabaseOptions): Promise<Survey> {
  const faults: Fault[] = [];
  let faultCount = 0;
  const report = (fault: Fault): void => {
    if (faultCount++ < FAULTS_KEPT) faults.push(fault);
  };
  const [verified, { schema, ...found }] = await checkAndReplay(primary, tx, options, report, async (onProgress) => {
    const schema = await shadowReadModels(tx);
    await replayAll(tx, onProgress);
    return { schema, ...(await surveyAccounts(tx, schema)) };
  });

  // Should a writer hold a row that is to be removed, this gives way before the writer's own timeout.
  await tx.query(`SET LOCAL lock_timeout = '100ms'`);
  for (const totals of LEDGER_TABLES) {
    if ((await repairTotals(tx, schema, totals)) > 0) found.tables.push(totals.table);
  }
  return { ...verified, faults, faultCount, ...found };
}

async function surveyAccounts(tx: Sql, schema: string): Promise<Omit<Survey, keyof Findings>> {
  const tables: string[] = [];
  const [damaged, restored] = [new Set<string>(), new Set<string>()];
  const misnamed = await damagedAccounts(tx, IDENTITIES);
  const unwritable = await withoutWallets(tx, schema, misnamed);
  for (const comparison of accountComparisons(schema)) {
    const ids = await damagedAccounts(tx, comparison);
    if (ids.length > 0) tables.push(comparison.table);
    for (const id of ids) (unwritable.has(id) ? restored : damaged).add(id);
    await copyFromShadow(
      tx,
      schema,
      comparison.table,
      ids.filter((id) => unwritable.has(id)),
    );
  }
  if (misnamed.length > 0) tables.push(IDENTITIES.table);
  for (const id of misnamed) damaged.add(id);
  return { tables, damaged: [...damaged].sort(), restored: restored.size };
}

/** Nobody can write to an account that has lost its wallet, so its replay is still current and needs no lock. */
async function withoutWallets(tx: Sql, schema: string, except: readonly string[]): Promise<Set<string>> {
  const rows = await tx.query<{ account_id: string }>(
    `SELECT account_id FROM pg_temp.wallets EXCEPT SELECT account_id FROM ${schema}.wallets EXCEPT SELECT unnest($1::uuid[])`,
    [except],
  );
  return new Set(rows.map(({ account_id }) => account_id));
}

/**
 * A transaction that no other rebuild runs beside: two would correct the same totals, and an account that lacks its
 * wallet has no lock to keep them apart.
 */
async function inTurn<T>(
  primary: Pool,
  isolation: TransactionOptions['isolation'],
  work: (tx: Sql) => Promise<T>,
): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await auditTransaction(primary, { isolation, alone: true }, work);
    } catch (error) {
      if (!isConflict(error) || attempt === ATTEMPTS) throw error;
    }
  }
}

/** Also a serialization failure, a deadlock, or a lock that was not given up in time. */
function isConflict(error: unknown): boolean {
  return error instanceof Overtaken || ['40001', '40P01', '55P03'].includes(sqlState(error) ?? '');
}
