import type { Sql } from '@app/database';
import { type Instant, isRefusal } from '@app/domain';
import { isOpening, type Profile, type Submission, type AccountWork, type WorkResult } from './submission';

export function writesProfile({ submissions }: AccountWork): boolean {
  return submissions.some(
    (one) => isOpening(one) || one.profile?.name !== undefined || one.profile?.email !== undefined,
  );
}

/** Adds the rows of the accounts being opened, and returns the work of those whose id and external id were both free. */
export async function register(tx: Sql, group: readonly AccountWork[], now: Instant): Promise<Set<AccountWork>> {
  const wanted = group.flatMap((work) => {
    const [first] = work.submissions;
    if (!isOpening(first)) return [];
    const { external_id, kind } = first.command;
    return [{ work, row: { id: work.accountId, external_id, kind, ...first.profile, created_at: now } }];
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
  return new Set(winners.map(({ work }) => work));
}

/** Makes the changes of name and email that came with the commands that were accepted. */
export async function updateProfiles(
  tx: Sql,
  group: readonly AccountWork[],
  results: readonly WorkResult[],
): Promise<void> {
  for (const [index, { accountId, submissions }] of group.entries()) {
    const outcomes = results[index];
    if (typeof outcomes !== 'object') continue;
    for (const [place, outcome] of outcomes.entries()) {
      const { command, profile } = submissions[place] as Submission;
      if (profile && command.type === 'change_terms' && !isRefusal(outcome))
        await updateProfile(tx, accountId, profile);
    }
  }
}

async function updateProfile(tx: Sql, accountId: string, { name, email }: Profile): Promise<void> {
  if (name === undefined && email === undefined) return;
  await tx.query(
    `UPDATE accounts SET name = CASE WHEN $2 THEN $3 ELSE name END, email = CASE WHEN $4 THEN $5 ELSE email END
     WHERE id = $1`,
    [accountId, name !== undefined, name, email !== undefined, email],
  );
}
