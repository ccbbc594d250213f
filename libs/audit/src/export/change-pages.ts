import type { LedgerClient } from '@app/client';
import { Fault } from '../fault';

const PAGE = 1000;

/** The change log, up to where it stood at the call. */
export async function* changePages(client: LedgerClient): AsyncGenerator<object[]> {
  const { changes: end } = await client.request('GET', '/v1/journal/checkpoint');
  for (let after = 0; after < end.number; after += PAGE) {
    const page = await client.changes.read({ after, until: end.number, limit: PAGE });
    for (let index = 0; index < Math.min(PAGE, end.number - after); index++) {
      const change = after + index + 1;
      if (page[index]?.number !== change) throw new Fault({ change }, 'the ledger did not give this change');
    }
    yield page;
  }
}
