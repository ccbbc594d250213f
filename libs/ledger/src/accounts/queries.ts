import { Database, type Pool, type Sql } from '@app/database';
import { DEFAULT_TERMS, type Instant, type Terms } from '@app/domain';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Keyset, type Page, type PageRequest, part } from '../paging';
import { notFound } from '../refused';
import { CurrentWallets } from '../wallets/current-wallets';
import { ProfileRecord } from './profile-record';
import { matches, patternsOf } from './search';

type StoredTerms = Terms & { readonly period_anchor: Instant };
export type AccountView = ProfileRecord & StoredTerms;

/** The profiles are found first, as a cluster has the terms on other nodes. */
async function withTerms(sql: Sql, found: ProfileRecord[]): Promise<AccountView[]> {
  const terms = await sql.query<StoredTerms & { id: string }>(
    `SELECT account_id AS id, period_anchor, ${Object.keys(DEFAULT_TERMS).join(', ')}
     FROM terms WHERE account_id = ANY ($1)`,
    [found.map(({ id }) => id)],
  );
  const byId = new Map(terms.map((row) => [row.id, row]));
  return found.flatMap((profile) => {
    const own = byId.get(profile.id);
    return own ? [{ ...profile, ...own }] : [];
  });
}

export async function readAccount(pool: Pool, id: string): Promise<AccountView> {
  const [account] = await withTerms(pool, await pool.read(ProfileRecord, (profiles) => profiles.findBy({ id })));
  if (!account) throw notFound(`account ${id}`);
  return account;
}

export class GetAccount extends Query<AccountView> {
  constructor(readonly accountId: string) {
    super();
  }
}

@QueryHandler(GetAccount)
export class GetAccountHandler implements IQueryHandler<GetAccount> {
  constructor(
    private readonly database: Database,
    private readonly wallets: CurrentWallets,
  ) {}

  async execute({ accountId }: GetAccount): Promise<AccountView> {
    // A pending plan may have fallen due.
    await this.wallets.get(accountId);
    return readAccount(this.database.reads, accountId);
  }
}

/** Oldest first. `q` is looked for anywhere in the name, the email and the ids, in any case. */
export class ListAccounts extends Query<Page<AccountView>> {
  constructor(readonly filter: PageRequest & { readonly q?: string }) {
    super();
  }
}

const BY_AGE = new Keyset<[Instant, string]>('accounts', [part.instant, part.uuid]);

@QueryHandler(ListAccounts)
export class ListAccountsHandler implements IQueryHandler<ListAccounts> {
  constructor(private readonly database: Database) {}

  async execute({ filter }: ListAccounts): Promise<Page<AccountView>> {
    const [createdAt, id] = BY_AGE.read(filter) ?? [];
    const found = await this.database.reads.read(ProfileRecord, (profiles) => {
      const query = profiles.createQueryBuilder('profile').orderBy({ created_at: 'ASC', id: 'ASC' });
      if (id) query.where('(created_at, id) > (:createdAt, :id)', { createdAt, id });
      patternsOf(filter.q).forEach((pattern, n) => query.andWhere(matches(`:q${n}`), { [`q${n}`]: pattern }));
      return query.limit(filter.limit + 1).getMany();
    });
    const accounts = await withTerms(this.database.reads, found);
    return BY_AGE.page(
      accounts,
      filter,
      (account) => [account.created_at, account.id],
      (account) => account,
    );
  }
}
