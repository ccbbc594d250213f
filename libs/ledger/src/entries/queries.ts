import { Database } from '@app/database';
import { type Entry, entryOf, type EntryType, type Instant } from '@app/domain';
import { readEntry, readWholeEntries } from '@app/journal';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { isUuid } from '../ids';
import { Keyset, type Page, PAGE_BYTES, type PageRequest, part } from '../paging';
import { notFound } from '../refused';
import { CurrentWallets } from '../wallets/current-wallets';

export interface EntriesFilter extends PageRequest {
  readonly type?: EntryType;
  /** Both inclusive, by `occurred_at`. */
  readonly from?: Instant;
  readonly to?: Instant;
  readonly order?: 'asc' | 'desc';
}

export class ListEntries extends Query<Page<Entry>> {
  constructor(
    readonly accountId: string,
    readonly filter: EntriesFilter,
  ) {
    super();
  }
}

const BY_SEQUENCE = new Keyset<[number]>('entries', [part.count]);

@QueryHandler(ListEntries)
export class ListEntriesHandler implements IQueryHandler<ListEntries> {
  constructor(
    private readonly database: Database,
    private readonly wallets: CurrentWallets,
  ) {}

  async execute({ accountId, filter }: ListEntries): Promise<Page<Entry>> {
    const { type, from, to, order = 'desc', limit } = filter;
    const beyond = BY_SEQUENCE.read(filter)?.[0];
    await this.wallets.get(accountId);
    const wanted = { type, from, to, order, beyond, limit: limit + 1 };
    const { events, overflowed } = await readWholeEntries(this.database.reads, accountId, wanted, PAGE_BYTES);
    const page = { limit: overflowed ? events.length - 1 : limit };
    return BY_SEQUENCE.page(events, page, ({ data }) => [data.sequence], entryOf);
  }
}

export class GetEntry extends Query<Entry> {
  constructor(
    readonly accountId: string,
    readonly entryId: string,
  ) {
    super();
  }
}

@QueryHandler(GetEntry)
export class GetEntryHandler implements IQueryHandler<GetEntry> {
  constructor(private readonly database: Database) {}

  async execute({ accountId, entryId }: GetEntry): Promise<Entry> {
    const event = isUuid(entryId) ? await readEntry(this.database.reads, accountId, entryId) : undefined;
    if (!event) throw notFound(`entry ${JSON.stringify(entryId)} in this account`);
    return entryOf(event);
  }
}
