import { Database, type Sql } from '@app/database';
import { type Entry, type EntryEvent, entryOf, type EntryType, type Instant } from '@app/domain';
import {
  type EntryFilter,
  readEntriesById,
  readEntry,
  readMark,
  readPaymentTopups,
  readSequencesOfKey,
  readWholeEntries,
} from '@app/journal';
import { isFilled, readConversation, readConversationSequences, USAGE_FILL } from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { isUuid } from '../ids';
import { Keyset, type Page, PAGE_BYTES, type PageRequest, part } from '../paging';
import { notFound, stillUpgrading } from '../refused';
import { type CurrentWallet, CurrentWallets } from '../wallets/current-wallets';
import { explainer, type Explanation } from './explain';

type Explained = Entry & { readonly explanation?: Explanation };

/** Explaining an entry takes look-ups of its own, so such a page is kept short. */
const MOST_EXPLAINED = 100;

export interface EntriesFilter extends PageRequest {
  readonly type?: EntryType;
  readonly conversation_id?: string;
  readonly idempotency_key?: string;
  /** Which of an entry's times `from` and `to` go by. By default `occurred_at`. */
  readonly by?: 'occurred' | 'effective';
  /** Both inclusive. */
  readonly from?: Instant;
  readonly to?: Instant;
  readonly order?: 'asc' | 'desc';
  readonly explain?: boolean;
}

export class ListEntries extends Query<Page<Explained>> {
  constructor(
    readonly accountId: string,
    readonly filter: EntriesFilter,
    /** A bound key finds only the idempotency keys that bound keys sent. */
    readonly isBound = false,
  ) {
    super();
  }
}

const BOUND_SPACES = ['bound', 'bound:event'];

const BY_SEQUENCE = new Keyset<[number]>('entries', [part.count]);

@QueryHandler(ListEntries)
export class ListEntriesHandler implements IQueryHandler<ListEntries> {
  constructor(
    private readonly database: Database,
    private readonly wallets: CurrentWallets,
  ) {}

  async execute(query: ListEntries): Promise<Page<Explained>> {
    const { accountId, filter } = query;
    const { type, from, to, order = 'desc', explain } = filter;
    const limit = explain ? Math.min(filter.limit, MOST_EXPLAINED) : filter.limit;
    const beyond = BY_SEQUENCE.read(filter)?.[0];
    const current = await this.wallets.get(accountId);
    const range = filter.by === 'effective' ? { between: await this.sequencesIn(accountId, filter) } : { from, to };
    const wanted = { type, conversationId: filter.conversation_id, ...range, order, beyond, limit: limit + 1 };
    const among = await this.candidates(query, wanted);
    const { events, overflowed } = await readWholeEntries(
      this.database.reads,
      accountId,
      { ...wanted, among },
      PAGE_BYTES,
    );
    const page = { limit: overflowed ? events.length - 1 : limit };
    const view = explain ? await explaining(this.database, current, events) : entryOf;
    return BY_SEQUENCE.page(events, page, ({ data }) => [data.sequence], view);
  }

  /** The sequences that a key or a conversation leaves to choose from. */
  private async candidates(
    { accountId, filter, isBound }: ListEntries,
    wanted: EntryFilter,
  ): Promise<number[] | undefined> {
    const { reads } = this.database;
    const { idempotency_key: key, conversation_id } = filter;
    if (key !== undefined) return readSequencesOfKey(reads, accountId, key, isBound ? BOUND_SPACES : undefined);
    if (conversation_id === undefined) return undefined;
    await requireConversations(reads, accountId);
    return readConversationSequences(reads, accountId, conversation_id, wanted);
  }

  private async sequencesIn(accountId: string, { from, to }: EntriesFilter): Promise<[number, number]> {
    const { reads } = this.database;
    const before = from && (await readMark(reads, accountId, 'before', from));
    const last = to && (await readMark(reads, accountId, 'by', to));
    return [before ? before.sequence : 0, last ? last.sequence : Number.MAX_SAFE_INTEGER];
  }
}

async function explaining(
  { reads }: Database,
  current: CurrentWallet,
  events: readonly EntryEvent[],
): Promise<(event: EntryEvent) => Explained> {
  const explain = await explainer(reads, current, events);
  return (event) => ({ ...entryOf(event), explanation: explain(event) });
}

export class GetEntry extends Query<Explained> {
  constructor(
    readonly accountId: string,
    readonly entryId: string,
    readonly explain = false,
  ) {
    super();
  }
}

@QueryHandler(GetEntry)
export class GetEntryHandler implements IQueryHandler<GetEntry> {
  constructor(
    private readonly database: Database,
    private readonly wallets: CurrentWallets,
  ) {}

  async execute({ accountId, entryId, explain }: GetEntry): Promise<Explained> {
    const event = isUuid(entryId) ? await readEntry(this.database.reads, accountId, entryId) : undefined;
    if (!event) throw notFound(`entry ${JSON.stringify(entryId)} in this account`);
    const view = explain ? await explaining(this.database, await this.wallets.get(accountId), [event]) : entryOf;
    return view(event);
  }
}

/** The top-ups that a payment made, in any account. */
export class FindTopups extends Query<Page<Entry>> {
  constructor(
    readonly paymentId: string,
    readonly page: PageRequest,
  ) {
    super();
  }
}

const BY_ID = new Keyset<[string]>('topups', [part.uuid]);

@QueryHandler(FindTopups)
export class FindTopupsHandler implements IQueryHandler<FindTopups> {
  constructor(private readonly database: Database) {}

  async execute({ paymentId, page }: FindTopups): Promise<Page<Entry>> {
    const range = { after: BY_ID.read(page)?.[0], limit: page.limit + 1 };
    const topups = await readPaymentTopups(this.database.reads, paymentId, range);
    return BY_ID.page(topups, page, ({ id }) => [id], entryOf);
  }
}

/** The consumptions of a conversation, in any account, newest `occurred_at` first. */
export class FindConversation extends Query<Page<Entry>> {
  constructor(
    readonly conversationId: string,
    readonly page: PageRequest,
  ) {
    super();
  }
}

const BY_OCCURRENCE = new Keyset<[Instant, string]>('conversation', [part.instant, part.uuid]);

@QueryHandler(FindConversation)
export class FindConversationHandler implements IQueryHandler<FindConversation> {
  constructor(private readonly database: Database) {}

  async execute({ conversationId, page }: FindConversation): Promise<Page<Entry>> {
    const { reads } = this.database;
    const range = { before: BY_OCCURRENCE.read(page), limit: page.limit + 1 };
    await requireConversations(reads);
    const keys = await readConversation(reads, conversationId, range);
    const { events, overflowed } = await readEntriesById(reads, keys, PAGE_BYTES);
    const limit = overflowed ? events.length - 1 : page.limit;
    return BY_OCCURRENCE.page(events, { limit }, ({ id, data }) => [data.occurred_at, id], entryOf);
  }
}

async function requireConversations(sql: Sql, accountId?: string): Promise<void> {
  if (!(await isFilled(sql, USAGE_FILL.name, accountId))) throw stillUpgrading('Finding a conversation');
}
