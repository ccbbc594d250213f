import type { Sql } from '@app/database';
import type { Instant } from '@app/domain';
import { isOpening, type Profile, type Turn } from './submission';

export function writesProfile({ submissions }: Turn): boolean {
  return submissions.some(
    (one) => isOpening(one) || one.profile?.name !== undefined || one.profile?.email !== undefined,
  );
}

/** Adds the rows of the accounts being opened, and returns the turns whose id and external id were both free. */
export async function register(tx: Sql, turns: readonly Turn[], now: Instant): Promise<Set<Turn>> {
  const wanted = turns.flatMap((turn) => {
    const [first] = turn.submissions;
    if (!isOpening(first)) return [];
    const { external_id, kind } = first.command;
    return [{ turn, row: { id: turn.accountId, external_id, kind, ...first.profile, created_at: now } }];
  });
  if (wanted.length === 0) return new Set();

  // Of two rows that clash the first is kept. One order on every replica makes a deadlock between them unlikely.
  const inserted = await tx.query<{ id: string; external_id: string | null }>(
    `INSERT INTO accounts
     SELECT id, external_id, kind, name, email, created_at
     FROM json_populate_recordset(NULL::accounts, $1) WITH ORDINALITY ORDER BY external_id, id, ordinality
     ON CONFLICT DO NOTHING RETURNING id, external_id`,
    [JSON.stringify(wanted.map(({ row }) => row))],
  );
  const unclaimed = new Map(inserted.map(({ id, external_id }) => [id, external_id]));
  const winners = wanted.filter(({ row }) => unclaimed.get(row.id) === row.external_id && unclaimed.delete(row.id));
  return new Set(winners.map(({ turn }) => turn));
}

export async function updateProfile(tx: Sql, accountId: string, { name, email }: Profile): Promise<void> {
  if (name === undefined && email === undefined) return;
  await tx.query(
    `UPDATE accounts SET name = CASE WHEN $2 THEN $3 ELSE name END, email = CASE WHEN $4 THEN $5 ELSE email END
     WHERE id = $1`,
    [accountId, name !== undefined, name, email !== undefined, email],
  );
}
