import { Database, type Sql } from '@app/database';
import { DEFAULT_TERMS, type Instant, type Terms } from '@app/domain';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Keyset, type Page, type PageRequest, part } from '../paging';
import { notFound } from '../refused';
import { CurrentWallets } from '../wallets/current-wallets';
import type { AccountIdentity } from './directory';
import { matches, patternsOf } from './search';

export interface AccountView extends AccountIdentity, Terms {
  readonly period_anchor: Instant;
  readonly name: string | null;
  readonly email: string | null;
  readonly created_at: Instant;
}

type StoredTerms = Terms & Pick<AccountView, 'period_anchor'>;

const PROFILES = 'SELECT id, external_id, kind, name, email, created_at FROM accounts';

/** The profiles are found first, as a cluster has the terms on other nodes. */
async function withTerms(sql: Sql, profiles: string, parameters: unknown[]): Promise<AccountView[]> {
  const found = await sql.query<Omit<AccountView, keyof StoredTerms>>(profiles, parameters);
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

export async function readAccount(sql: Sql, id: string): Promise<AccountView> {
  const [account] = await withTerms(sql, `${PROFILES} WHERE id = $1`, [id]);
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
    const patterns = patternsOf(filter.q);
    const accounts = await withTerms(
      this.database.reads,
      `${PROFILES}
       WHERE ($1::timestamptz IS NULL OR (created_at, id) > ($1, $2::uuid))
         ${patterns.map((_, n) => `AND ${matches(`$${4 + n}`)}`).join(' ')}
       ORDER BY created_at, id LIMIT $3`,
      [createdAt, id, filter.limit + 1, ...patterns],
    );
    return BY_AGE.page(
      accounts,
      filter,
      (account) => [account.created_at, account.id],
      (account) => account,
    );
  }
}
