import { costAt, isRefusal } from '@app/domain';
import fc from 'fast-check';
import { callCost } from './call-cost';

const TOKENS = ['input_tokens', 'cached_input_tokens', 'cache_write_tokens', 'cache_write_1h_tokens', 'output_tokens'];

const rate = fc.record({ credits: fc.nat(10 ** 6), per: fc.constantFrom(1, 7, 60, 10 ** 6, 10 ** 15) });
const rates = fc.dictionary(fc.constantFrom(...TOKENS, 'calls', 'tool_call_count', 'pages'), rate, { minKeys: 3 });
const tier = fc.record({ above_input_tokens: fc.nat(30), rates });
const price = fc.record({
  rates,
  tiers: fc.option(fc.uniqueArray(tier, { maxLength: 3, selector: ({ above_input_tokens }) => above_input_tokens })),
  markup_percent: fc.constantFrom(null, '0', '20', '33.3333', '10000'),
});
const counts = fc.record({
  input_tokens: fc.nat(30),
  cached_input_tokens: fc.nat(4),
  cache_write_tokens: fc.nat(4),
  cache_write_1h_tokens: fc.nat(1),
  output_tokens: fc.nat(10 ** 6),
  tool_call_count: fc.nat(2),
  pages: fc.nat(1),
});

it('works out the cost that the ledger charges, and refuses what it refuses', () => {
  const seen = { charged: 0, refused: 0 };
  const agrees = fc.property(price, counts, (price, { pages, ...usage }) => {
    const charged = costAt({ name: 'typed', version: 1, ...price }, { ...usage, quantities: { pages } }, null);
    const typed = Object.entries({ ...usage, pages }).map(([quantity, count]) => [quantity, BigInt(count)] as const);
    const worked = callCost(price, new Map(typed));
    seen[isRefusal(charged) ? 'refused' : 'charged']++;
    if (isRefusal(charged)) return void expect(worked).toHaveProperty('because');
    expect(worked).toMatchObject({
      cost: charged.cost,
      base_cost: charged.base_cost ?? charged.cost,
      tier: charged.tier,
    });
  });
  fc.assert(agrees, { seed: 1, numRuns: 1000 });
  expect(Math.min(seen.charged, seen.refused)).toBeGreaterThan(100);
});
