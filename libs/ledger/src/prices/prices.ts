import { Database } from '@app/database';
import type { Price } from '@app/domain';
import { lockChanges, recordChange } from '@app/journal';
import { Command, CommandHandler, type ICommandHandler, type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { nextVersion } from '../next-version';
import { Keyset, type Page, type PageRequest, part } from '../paging';
import { PriceRecord } from './price-record';

/** Adds a version. Writers read prices in their own transaction, so it applies on every replica at once. */
export class PutPrice extends Command<PriceRecord> {
  constructor(
    readonly name: string,
    readonly input: Omit<Price, 'name' | 'version'>,
    readonly actor: string,
    readonly expectedVersion?: number,
  ) {
    super();
  }
}

@CommandHandler(PutPrice)
export class PutPriceHandler implements ICommandHandler<PutPrice> {
  constructor(private readonly database: Database) {}

  execute({ name, input, actor, expectedVersion }: PutPrice): Promise<PriceRecord> {
    return this.database.writes.change(PriceRecord, async (prices, tx) => {
      await lockChanges(tx);
      const latest = (await prices.maximum('version', { name })) ?? 0;
      const version = nextVersion(`price ${JSON.stringify(name)}`, latest, expectedVersion);
      const { rates, tiers = null, markup_percent = null } = input;
      const price = { name, version, rates, tiers, markup_percent };
      await prices.insert({ ...price });
      await recordChange(tx, 'price_set', actor, price);
      return price;
    });
  }
}

/** The current versions, by name. */
export class ListPrices extends Query<Page<PriceRecord>> {
  constructor(readonly page: PageRequest) {
    super();
  }
}

const BY_NAME = new Keyset<[string]>('prices', [part.text]);

@QueryHandler(ListPrices)
export class ListPricesHandler implements IQueryHandler<ListPrices> {
  constructor(private readonly database: Database) {}

  async execute({ page }: ListPrices): Promise<Page<PriceRecord>> {
    const [after = ''] = BY_NAME.read(page) ?? [];
    const prices = await this.database.reads.read(PriceRecord, (prices) =>
      prices
        .createQueryBuilder('price')
        .distinctOn(['name'])
        .where('name > :after', { after })
        .orderBy({ name: 'ASC', version: 'DESC' })
        .limit(page.limit + 1)
        .getMany(),
    );
    return BY_NAME.page(
      prices,
      page,
      ({ name }) => [name],
      (price) => price,
    );
  }
}
