import { Database } from '@app/database';
import type { Price } from '@app/domain';
import { lockChanges, recordChange } from '@app/journal';
import { Command, CommandHandler, type ICommandHandler, type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { nextVersion } from '../next-version';
import { Keyset, type Page, type PageRequest, part } from '../paging';
import { readPrices } from './versions';

/** Adds a version. Writers read prices in their own transaction, so it applies on every replica at once. */
export class PutPrice extends Command<Price> {
  constructor(
    readonly name: string,
    readonly rates: Price['rates'],
    readonly actor: string,
    readonly expectedVersion?: number,
  ) {
    super();
  }
}

@CommandHandler(PutPrice)
export class PutPriceHandler implements ICommandHandler<PutPrice> {
  constructor(private readonly database: Database) {}

  execute({ name, rates, actor, expectedVersion }: PutPrice): Promise<Price> {
    return this.database.writes.transaction(async (tx) => {
      await lockChanges(tx);
      const latest = (await readPrices(tx, [name])).get(name)?.version ?? 0;
      const version = nextVersion(`price ${JSON.stringify(name)}`, latest, expectedVersion);
      await tx.query('INSERT INTO price_versions (name, version, rates) VALUES ($1, $2, $3)', [
        name,
        version,
        JSON.stringify(rates),
      ]);
      await recordChange(tx, 'price_set', actor, { name, version, rates });
      return { name, version, rates };
    });
  }
}

/** The current versions, by name. */
export class ListPrices extends Query<Page<Price>> {
  constructor(readonly page: PageRequest) {
    super();
  }
}

const BY_NAME = new Keyset<[string]>('prices', [part.text]);

@QueryHandler(ListPrices)
export class ListPricesHandler implements IQueryHandler<ListPrices> {
  constructor(private readonly database: Database) {}

  async execute({ page }: ListPrices): Promise<Page<Price>> {
    const prices = await this.database.reads.query<Price>(
      `SELECT DISTINCT ON (name) name, version, rates FROM price_versions
       WHERE $1::text IS NULL OR name > $1 ORDER BY name, version DESC LIMIT $2`,
      [BY_NAME.read(page)?.[0], page.limit + 1],
    );
    return BY_NAME.page(
      prices,
      page,
      ({ name }) => [name],
      (price) => price,
    );
  }
}
