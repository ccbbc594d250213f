import { isLedgerError, type Problem } from './errors';
import { detailsOf, type Usage } from './usage';

const PLACES = 12;
const ONE_CREDIT = 10n ** BigInt(PLACES);

type Post = (path: string, body: object, idempotencyKey?: string) => Promise<unknown>;

/**
 * Bills work whose hold the ledger has already captured, for its `so_far`. The rest is a consumption, of 0 if there is
 * none: that uses up the key, so a retry after the price has changed can neither charge nor refund a second time.
 */
export async function billRest(
  post: Post,
  usage: Usage,
  { entry_id, cost: charged }: NonNullable<Problem['lapsed']>,
  idempotencyKey: string,
): Promise<unknown> {
  const quote = (await post('/v1/accounts/{account}/quotes', usage)) as { amount: number; cost: string | null };
  const rest = exact(quote.cost ?? String(quote.amount)) - exact(charged);
  const entry = await post('/v1/accounts/{account}/consumptions', {
    reason: `Completes the estimate in entry ${entry_id}`,
    // Without the counts, which reports would add to those of the estimate.
    ...detailsOf(usage),
    cost: decimal(rest > 0n ? rest : 0n),
  });

  const amount = Number(-rest / ONE_CREDIT);
  if (amount <= 0) return entry;
  const refund = { entry_id, amount, reason: 'The estimate was too high' };
  await post('/v1/accounts/{account}/refunds', refund, `refund:${idempotencyKey}`).catch((error: unknown) => {
    // The key may not refund, or someone has done it by hand.
    if (!isLedgerError(error) || ![403, 409].includes(error.status)) throw error;
  });
  return entry;
}

function exact(cost: string): bigint {
  const [whole = '', places = ''] = cost.split('.');
  return BigInt(whole + places.padEnd(PLACES, '0'));
}

function decimal(value: bigint): string {
  return `${value / ONE_CREDIT}.${String(value % ONE_CREDIT).padStart(PLACES, '0')}`;
}
