import { Database, type Sql } from '@app/database';
import { DEFAULT_TERMS, type Instant, type Terms } from '@app/domain';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Keyset, type Page, type PageRequest, part } from '../paging';
import { notFound } from '../refused';
import { CurrentWallets } from '../wallets/current-wallets';
import type { AccountIdentity } from './directory';

export interface AccountView extends AccountIdentity, Terms {
  readonly period_anchor: Instant;
  readonly name: string | null;
  readonly email: string | null;
  readonly created_at: Instant;
}

const ACCOUNTS = `
  SELECT id, external_id, accounts.kind, period_anchor, name, email,
    ${Object.keys(DEFAULT_TERMS).join(', ')}, created_at
  FROM accounts JOIN terms ON account_id = id`;

export async function readAccount(sql: Sql, id: string): Promise<AccountView> {
  const [account] = await sql.query<AccountView>(`${ACCOUNTS} WHERE id = $1`, [id]);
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
    const pattern = filter.q ? `%${filter.q.replace(/[\\%_]/g, '\\$&')}%` : undefined;
    const accounts = await this.database.reads.query<AccountView>(
      `${ACCOUNTS}
       WHERE ($1::timestamptz IS NULL OR (created_at, id) > ($1, $2::uuid))
         AND ($3::text IS NULL OR name ILIKE $3 OR email ILIKE $3
           OR external_id COLLATE "default" ILIKE $3 OR id::text LIKE lower($3))
       ORDER BY created_at, id LIMIT $4`,
      [createdAt, id, pattern, filter.limit + 1],
    );
    return BY_AGE.page(
      accounts,
      filter,
      (account) => [account.created_at, account.id],
      (account) => account,
    );
  }
}
