import { type Columns, insertAll, Rows, type Sql } from '@app/database';
import { OPENINGS } from './compare';

interface Opening {
  readonly account_id: string;
  readonly external_id: string | null;
  readonly kind: string;
  readonly created_at: string;
}

const OPENING: Columns<Opening> = { account_id: 'uuid', external_id: 'text', kind: 'text', created_at: 'timestamptz' };

function readOpenings(tx: Sql, ids: readonly string[]): Promise<Opening[]> {
  return tx.query(`${OPENINGS} AND account_id = ANY ($1)`, [ids]);
}

/** Rows of `accounts` keep their names and emails, which the journal does not have. */
export async function restoreIdentities(tx: Sql, ids: readonly string[]): Promise<void> {
  const opened = await readOpenings(tx, ids);
  await tx.query('DELETE FROM accounts WHERE id = ANY ($1) AND id <> ALL ($2)', [
    ids,
    opened.map(({ account_id }) => account_id),
  ]);
  await takeBackExternalIds(tx, opened);
  const clause = ({ select }: { select: string }): string => `restored AS (
    INSERT INTO accounts AS old (id, external_id, kind, created_at) ${select}
    ON CONFLICT (id) DO UPDATE SET external_id = excluded.external_id, kind = excluded.kind, created_at = excluded.created_at
    WHERE (old.external_id, old.kind, old.created_at) IS DISTINCT FROM (excluded.external_id, excluded.kind, excluded.created_at)
  )`;
  await insertAll(tx, [{ rows: new Rows(OPENING, opened), clause }]);
}

/** From any account that holds one of them and was not opened with it. That account is among the damaged too. */
async function takeBackExternalIds(tx: Sql, opened: readonly Opening[]): Promise<void> {
  const holders = await tx.query<{ id: string; external_id: string }>(
    'SELECT id, external_id FROM accounts WHERE external_id = ANY ($1)',
    [opened.map(({ external_id }) => external_id)],
  );
  const openings = await readOpenings(
    tx,
    holders.map(({ id }) => id),
  );
  const own = new Map(openings.map(({ account_id, external_id }) => [account_id, external_id]));
  const usurpers = holders.filter(({ id, external_id }) => own.get(id) !== external_id).map(({ id }) => id);
  await tx.query('UPDATE accounts SET external_id = NULL WHERE id = ANY ($1)', [usurpers]);
}
