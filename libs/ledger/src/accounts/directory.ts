import { Database } from '@app/database';
import type { AccountKind } from '@app/domain';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { isUuid } from '../ids';
import { notFound } from '../refused';

export interface AccountIdentity {
  readonly id: string;
  readonly external_id: string | null;
  readonly kind: AccountKind;
}

/** Finds accounts by UUID or external id. An identity never changes and is never removed, so none goes stale. */
@Injectable()
export class AccountDirectory {
  private readonly known = new LRUCache<string, AccountIdentity>({ max: 50_000 });

  constructor(private readonly database: Database) {}

  async find(name: string): Promise<AccountIdentity | undefined> {
    return this.known.get(name) ?? (await this.findAll([name])).get(name);
  }

  async get(name: string): Promise<AccountIdentity> {
    const identity = this.known.get(name) ?? (await this.find(name));
    if (!identity) throw notFound(`account ${JSON.stringify(name)}`);
    return identity;
  }

  /** An unknown name stands for itself, so that the rules refuse it as they refuse any stranger. */
  async idOf(name: string): Promise<string> {
    return (await this.find(name))?.id ?? name;
  }

  /** By the names as given, in one query at most. Unknown names are left out. */
  async findAll(names: Iterable<string>): Promise<Map<string, AccountIdentity>> {
    const found = new Map<string, AccountIdentity>();
    const missing: string[] = [];
    for (const name of new Set(names)) {
      const identity = this.known.get(name);
      if (identity) found.set(name, identity);
      else missing.push(name);
    }
    if (missing.length === 0) return found;

    const rows = await this.database.reads.query<AccountIdentity & { given: string }>(
      `SELECT given, id, external_id, kind FROM unnest($1::text[]) AS given JOIN accounts ON id = given::uuid
       UNION ALL
       SELECT external_id, id, external_id, kind FROM accounts WHERE external_id = ANY ($2)`,
      [missing.filter(isUuid), missing.filter((name) => !isUuid(name))],
    );
    for (const { given, ...identity } of rows) {
      found.set(given, identity);
      this.known.set(given, identity);
    }
    return found;
  }

  remember(identity: AccountIdentity): void {
    this.known.set(identity.id, identity);
    if (identity.external_id !== null) this.known.set(identity.external_id, identity);
  }
}
