import { LRUCache } from 'lru-cache';
import type { ApiKey } from './api-key';

interface Bucket {
  tokens: number;
  filledAt: number;
}

/** A token bucket for each key with a rate limit. It holds one second's worth, and is this process's own. */
export class RateLimiter {
  // A bucket idle for a second is full again, so forgetting the least recently used loses nothing.
  private readonly buckets = new LRUCache<string, Bucket>({ max: 20_000 });

  admits({ id, rate_limit }: Pick<ApiKey, 'id' | 'rate_limit'>, nowMs?: number): boolean {
    if (rate_limit === null) return true;
    const filledAt = nowMs ?? performance.now();
    const before = this.buckets.get(id) ?? { tokens: rate_limit, filledAt };
    const tokens = Math.min(rate_limit, before.tokens + ((filledAt - before.filledAt) * rate_limit) / 1000);
    const admitted = tokens >= 1;
    this.buckets.set(id, { tokens: admitted ? tokens - 1 : tokens, filledAt });
    return admitted;
  }
}
