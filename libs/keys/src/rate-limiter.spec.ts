import { RateLimiter } from './rate-limiter';

describe('the rate limiter', () => {
  const admitted = (limiter: RateLimiter, id: string, rate_limit: number | null, atMs: number) =>
    Array.from({ length: 50 }).filter(() => limiter.admits({ id, rate_limit }, atMs)).length;

  it("admits a second's worth at once, then refills evenly", () => {
    const limiter = new RateLimiter();
    expect([0, 50, 100, 600].map((atMs) => admitted(limiter, 'a', 10, atMs))).toEqual([10, 0, 1, 5]);
  });

  it('saves up no more than a second', () => {
    const limiter = new RateLimiter();
    expect([0, 60_000].map((atMs) => admitted(limiter, 'a', 10, atMs))).toEqual([10, 10]);
  });

  it('counts each key apart, and a key with no limit not at all', () => {
    const limiter = new RateLimiter();
    expect([admitted(limiter, 'a', 3, 0), admitted(limiter, 'b', 3, 0), admitted(limiter, 'c', null, 0)]).toEqual([
      3, 3, 50,
    ]);
  });
});
