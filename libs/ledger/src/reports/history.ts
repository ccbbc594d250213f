import { Database } from '@app/database';
import { type Entry, entryOf } from '@app/domain';
import { readEntries } from '@app/journal';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { CurrentWallets } from '../wallets/current-wallets';

export interface History {
  /** Of all pages. */
  readonly total: number;
  readonly entries: Entry[];
}

/** An account's entries by `sequence` descending, from an offset, without their metadata. */
export class GetHistory extends Query<History> {
  constructor(
    readonly accountId: string,
    readonly page: { readonly offset: number; readonly limit: number },
  ) {
    super();
  }
}

@QueryHandler(GetHistory)
export class GetHistoryHandler implements IQueryHandler<GetHistory> {
  constructor(
    private readonly database: Database,
    private readonly wallets: CurrentWallets,
  ) {}

  /** Sequences have no gaps, so the last is the count, and an offset is a sequence: any page costs the same. */
  async execute({ accountId, page: { offset, limit } }: GetHistory): Promise<History> {
    const total = (await this.wallets.get(accountId)).wallet.sequence;
    const beyond = total - offset + 1;
    const events = await readEntries(this.database.reads, accountId, { order: 'desc', beyond, limit });
    return { total, entries: events.map(entryOf) };
  }
}
