const USUAL = { writes: 8, reads: 6, background: 4, reports: 3, webhooks: 3 };

export type PoolSizes = typeof USUAL;

/** Shares `most` connections out: one to each pool, and then each next to the pool that has least of its usual size. */
export function poolSizes(most?: number): PoolSizes {
  if (most === undefined) return USUAL;
  const sizes = { writes: 1, reads: 1, background: 1, reports: 1, webhooks: 1 };
  const names = Object.keys(USUAL) as (keyof PoolSizes)[];
  const share = (name: keyof PoolSizes): number => sizes[name] / USUAL[name];
  for (let given = names.length; given < most; given++) {
    sizes[names.reduce((neediest, name) => (share(name) < share(neediest) ? name : neediest))] += 1;
  }
  return sizes;
}
