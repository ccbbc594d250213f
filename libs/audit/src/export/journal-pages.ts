import type { LedgerClient } from '@app/client';
import type { SealedEvent } from '@app/journal';
import { Fault } from '../fault';

export interface ExportOptions {
  /** A UUID or an external id. */
  readonly account?: string;
  /** Counts positions passed, whether or not they were wanted. */
  readonly onProgress?: (done: number, total: number) => void;
}

const PAGE = 1000;
/** The most positions that one request makes the server search for an account's events. */
const WINDOW = 1_000_000;

/** The journal, with every write acknowledged before the call, and up to a fixed end, however fast it grows. */
export async function* journalPages(
  client: LedgerClient,
  { account, onProgress }: ExportOptions,
): AsyncGenerator<SealedEvent[]> {
  const { position: end } = await client.request('GET', '/v1/journal/checkpoint', { query: { wait: true } });
  let after = 0;
  let count = 0;
  // Also an empty journal is asked once, so that an unknown account is refused.
  do {
    const until = Math.min(after + WINDOW, end);
    const { data } = await client.request('GET', '/v1/journal', { query: { after, until, limit: PAGE, account } });
    const events = data as unknown as SealedEvent[];

    // A fault is never passed on quietly: a file with its tail missing would verify.
    for (const event of events) {
      if ((account === undefined ? event.position : event.version) !== ++count) throw missing(count, event, account);
    }
    const last = events.at(-1)?.position ?? after;
    if (account === undefined && events.length < PAGE && last < until) throw missing(last + 1);

    after = events.length < PAGE ? until : last;
    yield events;
    onProgress?.(after, end);
  } while (after < end);
}

function missing(count: number, next?: SealedEvent, account?: string): Fault {
  const place = account === undefined ? { position: count } : { account_id: next?.account_id, version: count };
  return new Fault(place, 'the ledger did not give this event');
}
