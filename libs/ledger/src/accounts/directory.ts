import { Database } from '@app/database';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { Any } from 'typeorm';
import { isUuid } from '../ids';
import { notFound } from '../refused';
import { ProfileRecord } from './profile-record';

export type AccountIdentity = Readonly<Pick<ProfileRecord, 'id' | 'external_id' | 'kind'>>;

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

    const where = [{ id: Any(missing.filter(isUuid)) }, { external_id: Any(missing.filter((name) => !isUuid(name))) }];
    const rows = await this.database.reads.read(ProfileRecord, (profiles) =>
      profiles.find({ select: { id: true, external_id: true, kind: true }, where }),
    );
    const byName = new Map(rows.flatMap((row) => [row.id, row.external_id].map((name) => [name, row])));
    for (const name of missing) {
      const identity = byName.get(isUuid(name) ? name.toLowerCase() : name);
      if (!identity) continue;
      found.set(name, identity);
      this.known.set(name, identity);
    }
    return found;
  }

  remember(identity: AccountIdentity): void {
    this.known.set(identity.id, identity);
    if (identity.external_id !== null) this.known.set(identity.external_id, identity);
  }
}
