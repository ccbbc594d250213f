import type { Sql } from '@app/database';
import { recordChange } from '@app/journal';

/** Adds to the change log. A URL's path and query may hold a token, so only its origin goes in. */
export async function logChange(
  tx: Sql,
  type: 'webhook_created' | 'webhook_changed' | 'webhook_deleted',
  actor: string,
  { id, url }: { id: string; url: string },
  details: { events?: string[]; enabled?: boolean; secret_changed?: true } = {},
): Promise<void> {
  await recordChange(tx, type, actor, { id, origin: new URL(url).origin, ...details });
}
