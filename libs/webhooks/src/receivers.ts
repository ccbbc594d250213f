import type { Sql } from '@app/database';
import { logChange } from './changes';
import type { Receiver } from './http-poster';

/** The lock makes a deletion wait for the caller's transaction, so that no attempt starts after it. */
export async function lockReceiver(tx: Sql, id: string): Promise<(Receiver & { enabled: boolean }) | undefined> {
  const [receiver] = await tx.query<Receiver & { enabled: boolean }>(
    `SELECT url, enabled, secret || ARRAY(
       SELECT secret FROM retired_secrets WHERE webhook_id = $1 AND expires_at > now() ORDER BY expires_at DESC
     ) AS secrets
     FROM webhooks WHERE id = $1 FOR KEY SHARE`,
    [id],
  );
  return receiver;
}

/** Disables a webhook that answered these deliveries with 410, unless it has been resumed since they were sent. */
export async function disableGone(tx: Sql, id: string, deliveryIds: readonly string[]): Promise<boolean> {
  if (deliveryIds.length === 0) return false;
  const [disabled] = await tx.query<{ id: string; url: string }>(
    `UPDATE webhooks SET enabled = false
     WHERE id = $1 AND enabled AND coalesce(resumed_at, '-infinity') < (
       SELECT max(last_attempt_at) FROM deliveries WHERE webhook_id = $1 AND id = ANY ($2)
     ) RETURNING id, url`,
    [id, deliveryIds],
  );
  if (disabled) await logChange(tx, 'webhook_changed', 'system', disabled, { enabled: false });
  return disabled !== undefined;
}
