import type { Sql } from '@app/database';
import type { Instant } from '@app/domain';
import { type EntryFilter, entryConditions } from '@app/journal';
import type { Owned } from '../owned';

/** The sequences of an account's entries in a conversation, for one page. */
export async function readConversationSequences(
  sql: Sql,
  accountId: string,
  conversationId: string,
  filter: EntryFilter,
): Promise<number[]> {
  const [inRange, parameters] = entryConditions(accountId, filter);
  const rows = await sql.query<{ sequence: number }>(
    `SELECT sequence FROM conversation_entries WHERE conversation_id = $${parameters.push(conversationId)} AND ${inRange}`,
    parameters,
  );
  return rows.map(({ sequence }) => sequence);
}

/** A conversation's entries in any account, by `occurred_at`, then id, descending. */
export function readConversation(
  sql: Sql,
  conversationId: string,
  { before, limit }: { readonly before?: readonly [occurredAt: Instant, id: string]; readonly limit: number },
): Promise<Owned<{ id: string }>[]> {
  return sql.query(
    `SELECT account_id, id FROM conversation_entries
     WHERE conversation_id = $1 AND ($2::timestamptz IS NULL OR (occurred_at, id) < ($2, $3::uuid))
     ORDER BY occurred_at DESC, id DESC LIMIT $4`,
    [conversationId, before?.[0], before?.[1], limit],
  );
}
