import type { LedgerClient } from '@app/client';
import type { SealedEvent } from '@app/journal';
import { Fault } from '../fault';

export interface ExportOptions {
  /** A UUID or an external id. */
  readonly account?: string;
  /** Counts positions passed, whether or not they were wanted. */
  readonly onProgress?: (done: number, total: number) => void;
}

type Read = (after: number, until: number) => Promise<SealedEvent[]>;

interface Page {
  readonly events: SealedEvent[];
  /** The position up to which the journal has been read. */
  readonly done: number;
}

const NOT_GIVEN = 'the ledger did not give this event';
const PAGE = 1000;
/** The most positions that one request makes the server search for an account's events. */
const WINDOW = 1_000_000;
/** Pages asked for ahead, so that the database, the server and the reader all work at once. */
const AHEAD = 2;

/** The journal, with every write acknowledged before the call, and up to a fixed end, however fast it grows. */
export async function* journalPages(
  client: LedgerClient,
  { account, onProgress }: ExportOptions,
): AsyncGenerator<SealedEvent[]> {
  const { position: end } = await client.request('GET', '/v1/journal/checkpoint', { query: { wait: true } });
  const reading = new AbortController();
  const read: Read = async (after, until) => {
    const query = { after, until, limit: PAGE, account };
    const { data } = await client.request('GET', '/v1/journal', { query, signal: reading.signal });
    return data as unknown as SealedEvent[];
  };
  try {
    for await (const { events, done } of account === undefined ? ofAll(read, end) : ofOneAccount(read, end)) {
      yield events;
      onProgress?.(done, end);
    }
  } finally {
    reading.abort();
  }
}

// Both ask an empty journal once, so that a wrong account is refused. Neither passes a gap on quietly, because a file
// with its tail missing would verify.

async function* ofAll(read: Read, end: number): AsyncGenerator<Page> {
  const ask = (after: number): Promise<SealedEvent[]> => {
    const page = read(after, Math.min(after + PAGE, end));
    // A failure is thrown when its page's turn comes.
    page.catch(() => undefined);
    return page;
  };
  const asked = [ask(0)];
  for (let after = 0, page; (page = asked.shift()); after += PAGE) {
    for (let next; asked.length < AHEAD && (next = after + (asked.length + 1) * PAGE) < end;) asked.push(ask(next));
    const events = await page;
    const done = Math.min(after + PAGE, end);
    for (let position = after + 1; position <= done; position++) {
      if (events[position - after - 1]?.position !== position) throw new Fault({ position }, NOT_GIVEN);
    }
    yield { events, done };
  }
}

async function* ofOneAccount(read: Read, end: number): AsyncGenerator<Page> {
  let done = 0;
  let version = 0;
  do {
    const until = Math.min(done + WINDOW, end);
    const events = await read(done, until);
    for (const { account_id, version: found } of events) {
      if (found !== ++version) throw new Fault({ account_id, version }, NOT_GIVEN);
    }
    done = events[PAGE - 1]?.position ?? until;
    yield { events, done };
  } while (done < end);
}
