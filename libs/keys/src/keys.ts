import type { Database } from '@app/database';
import { recordChange } from '@app/journal';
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
  async create(
    id: string,
    { scopes, expires_at, ...rest }: NewKey,
    actor: string,
  ): Promise<ApiKey & { secret?: string }> {
    const secret = `sk_${randomBytes(24).toString('hex')}`;
    const record: KeyRecord = {
      ...rest,
      id,
      secret_hash: hashOf(secret),
      scopes: [...scopes],
      expires_at: expires_at === null ? null : new Date(expires_at),
      created_at: new Date(await this.clock.now()),
      revoked_at: null,
    };
    const key = show(record);
    const isNew = await this.database.writes.transaction(async (tx) => {
      const [added] = await tx.query(
        'INSERT INTO api_keys SELECT * FROM json_populate_record(NULL::api_keys, $1) ON CONFLICT (id) DO NOTHING RETURNING 1',
        [JSON.stringify(record)],
      );
      if (added) await recordChange(tx, 'key_created', actor, { ...key, revoked_at: undefined });
      return added !== undefined;
    });
    return isNew ? { ...key, secret } : ((await this.get(id)) as ApiKey);
  }

  /** Revoked or not, so that every `actor` can be named. */
  async get(id: string): Promise<ApiKey | undefined> {
    if (id === ADMIN_KEY.id) return ADMIN_KEY;
    const record = await this.database.reads.manager((manager) => manager.findOneBy(KeyRecord, { id }));
    return record ? show(record) : undefined;
  }

  /** Oldest first, and with `revoked` the revoked ones too. A cursor is the id of the last key of a page. */
  async list(limit: number, cursor?: string, revoked = false): Promise<{ data: ApiKey[]; next_cursor: string | null }> {
    const records = await this.database.reads.manager((manager) => {
      const query = manager.createQueryBuilder(KeyRecord, 'key').where(revoked ? {} : { revoked_at: IsNull() });
      if (cursor)
        query.andWhere('(created_at, id) > (SELECT created_at, id FROM api_keys WHERE id = :cursor)', { cursor });
      return query
        .orderBy({ created_at: 'ASC', id: 'ASC' })
        .limit(limit + 1)
        .getMany();
    });
    const data = records.slice(0, limit).map(show);
    return { data, next_cursor: records.length > limit ? (data.at(-1)?.id ?? null) : null };
  }

  /** Whether there was such a key. Its row stays, to tell an auditor who an entry's `actor` was. */
  async revoke(id: string, actor: string): Promise<boolean> {
    const now = await this.clock.now();
    const revoked = await this.database.writes.transaction(async (tx) => {
      const [key] = await tx.query<Pick<ApiKey, 'id' | 'name' | 'revoked_at'>>(
        'UPDATE api_keys SET revoked_at = $2 WHERE id = $1 AND revoked_at IS NULL RETURNING id, name, revoked_at',
        [id, now],
      );
      if (key) await recordChange(tx, 'key_revoked', actor, key);
      return key !== undefined;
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
    const record = await this.database.reads.manager((manager) => manager.findOneBy(KeyRecord, where));
    if (!record) return undefined;

    const key = show(record);
    const left = await this.millisecondsLeft(key);
    if (left <= 0) return undefined;
    return { key, expiring: this.clock.canJump ? left < Infinity : left <= TRUST_MS };
  }

  private async millisecondsLeft({ expires_at }: ApiKey): Promise<number> {
    return expires_at === null ? Infinity : Date.parse(expires_at) - Date.parse(await this.clock.now());
  }
}

function show(record: KeyRecord): ApiKey {
  const { id, name, scopes, account_id, member_id, rate_limit, expires_at, created_at, revoked_at } = record;
  return {
    id,
    name,
    scopes,
    account_id,
    member_id,
    rate_limit,
    expires_at: expires_at?.toISOString() ?? null,
    created_at: created_at.toISOString(),
    revoked_at: revoked_at?.toISOString() ?? null,
  };
}
