import type { Database } from '@app/database';
import { lockChanges, recordChange } from '@app/journal';
import { LRUCache } from 'lru-cache';
import { hash, randomBytes } from 'node:crypto';
import { IsNull } from 'typeorm';
import { ADMIN_KEY, type ApiKey } from './api-key';
import { KeyRecord } from './key-record';

export type NewKey = Omit<ApiKey, 'id' | 'created_at' | 'revoked_at'>;

/** The ledger's clock, by which keys expire. */
export interface KeyClock {
  now(): Promise<string>;
  /** Whether it can be set forward, as a sandbox's can. */
  canJump: boolean;
}

interface Found {
  key: ApiKey;
  /** Whether it may expire while it is cached. Only then is the clock read on each request. */
  expiring: boolean;
}

/** Counted from before the look-up is sent, so a revocation reaches every replica in this time however slow it was. */
const TRUST_MS = 1500;
const MAX_CACHED = 20_000;

const SECRET = /^sk_[0-9a-f]{48}$/;

/** A secret has 192 random bits, so a fast hash is enough: there is nothing to guess. */
const hashOf = (secret: string): string => hash('sha256', secret);

export class Keys {
  private readonly adminHash: string;
  /** Holds the look-up itself, so that requests which arrive together share one query. */
  private readonly cache = new LRUCache<string, Promise<Found | undefined>>({
    max: MAX_CACHED,
    ttl: TRUST_MS,
    ttlResolution: 0,
  });

  constructor(
    private readonly database: Database,
    adminSecret: string,
    private readonly clock: KeyClock,
  ) {
    this.adminHash = hashOf(adminSecret);
  }

  /** The key with this secret, unless it is unknown, revoked or expired. */
  async authenticate(secret: string): Promise<ApiKey | undefined> {
    // Hashes are compared, not secrets, so the time taken tells nothing about the secret.
    const secretHash = hashOf(secret);
    if (secretHash === this.adminHash) return ADMIN_KEY;
    if (!SECRET.test(secret)) return undefined;

    const found = await (this.cache.get(secretHash) ?? this.remember(secretHash));
    if (!found?.expiring) return found?.key;
    return (await this.millisecondsLeft(found.key)) > 0 ? found.key : undefined;
  }

  /** The only time the secret is seen. If the id is taken, this changes nothing and gives that key, with no secret. */
  async create(id: string, wanted: NewKey, actor: string): Promise<ApiKey & { secret?: string }> {
    const secret = `sk_${randomBytes(24).toString('hex')}`;
    const key = { id, ...wanted, created_at: await this.clock.now() };
    return this.database.writes.change(KeyRecord, async (keys, tx) => {
      await lockChanges(tx);
      const earlier = await keys.findOneBy({ id });
      if (earlier) return earlier;
      await keys.insert({ ...key, secret_hash: hashOf(secret) });
      await recordChange(tx, 'key_created', actor, key);
      return { ...key, revoked_at: null, secret };
    });
  }

  /** Revoked or not, so that every `actor` can be named. */
  async get(id: string): Promise<ApiKey | undefined> {
    if (id === ADMIN_KEY.id) return ADMIN_KEY;
    return (await this.database.reads.read(KeyRecord, (keys) => keys.findOneBy({ id }))) ?? undefined;
  }

  /** Oldest first, and with `revoked` the revoked ones too. A cursor is the id of the last key of a page. */
  async list(limit: number, cursor?: string, revoked = false): Promise<{ data: ApiKey[]; next_cursor: string | null }> {
    const records = await this.database.reads.read(KeyRecord, (keys) => {
      const query = keys.createQueryBuilder('key').where(revoked ? {} : { revoked_at: IsNull() });
      if (cursor)
        query.andWhere('(created_at, id) > (SELECT created_at, id FROM api_keys WHERE id = :cursor)', { cursor });
      return query
        .orderBy({ created_at: 'ASC', id: 'ASC' })
        .limit(limit + 1)
        .getMany();
    });
    const data = records.slice(0, limit);
    return { data, next_cursor: records.length > limit ? (data.at(-1)?.id ?? null) : null };
  }

  /** Whether there was such a key. Its row stays, to tell an auditor who an entry's `actor` was. */
  async revoke(id: string, actor: string): Promise<boolean> {
    const revoked_at = await this.clock.now();
    const revoked = await this.database.writes.change(KeyRecord, async (keys, tx) => {
      const { affected } = await keys.update({ id, revoked_at: IsNull() }, { revoked_at });
      if (affected === 0) return false;
      const { name } = await keys.findOneByOrFail({ id });
      await recordChange(tx, 'key_revoked', actor, { id, name, revoked_at });
      return true;
    });
    this.cache.clear();
    return revoked;
  }

  private remember(secretHash: string): Promise<Found | undefined> {
    const found = this.lookUp(secretHash);
    this.cache.set(secretHash, found);
    found.catch(() => this.cache.delete(secretHash));
    return found;
  }

  private async lookUp(secret_hash: string): Promise<Found | undefined> {
    const where = { secret_hash, revoked_at: IsNull() };
    const key = await this.database.reads.read(KeyRecord, (keys) => keys.findOneBy(where));
    if (!key) return undefined;

    const left = await this.millisecondsLeft(key);
    if (left <= 0) return undefined;
    return { key, expiring: this.clock.canJump ? left < Infinity : left <= TRUST_MS };
  }

  private async millisecondsLeft({ expires_at }: ApiKey): Promise<number> {
    return expires_at === null ? Infinity : Date.parse(expires_at) - Date.parse(await this.clock.now());
  }
}
