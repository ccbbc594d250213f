import { calcPrice, waitForUpdate } from '@pydantic/genai-prices';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { costAt, type Costing } from '../../../../libs/domain/src/prices';
import { CATALOGUE, lookUp } from './catalogue';

const NOW = new Date('2026-11-01T12:00:00Z');

it('states the date of the version that is installed', () => {
  const installed = JSON.parse(readFileSync(join(require.resolve(CATALOGUE.name), '../../package.json'), 'utf8'));
  expect(installed.version).toBe(CATALOGUE.version);
});

it("costs what the catalogue's own arithmetic says, for every model of the three makers", async () => {
  // With no update set up, this is the bundled data.
  const makers = (await waitForUpdate())!.filter(({ id }) => ['openai', 'anthropic', 'google'].includes(id));
  let compared = 0;
  for (const [providerId, model] of makers.flatMap(({ id, models }) => models.map((one) => [id, one.id] as const))) {
    const listed = lookUp(model, '137.5', providerId, NOW);
    if (!listed?.rates.input_tokens || !listed.rates.output_tokens) continue;
    for (const input_tokens of [10_000, 200_000, 200_001, 900_000]) {
      const both = { input_tokens, cache_write_tokens: 3000, cache_write_1h_tokens: 1000, output_tokens: 777 };
      const usd = calcPrice({ ...both, cache_read_tokens: 4000 }, model, { providerId, timestamp: NOW })!.total_price;
      const costing = costAt({ ...listed, name: model, version: 1 }, { ...both, cached_input_tokens: 4000 }, null);
      expect([model, Number((costing as Costing).cost)]).toEqual([model, expect.closeTo(usd * 137.5, 8)]);
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(400);
});

it('keeps a fraction of a credit exact', () => {
  expect(lookUp('gpt-4o-mini', '0.1')!.rates.cached_input_tokens).toEqual({ credits: 75, per: 1e10 });
});

it('finds an embedding model, whose name does not tell its maker', () => {
  expect(lookUp('text-embedding-3-small', '100')).toMatchObject({ entry: 'openai/text-embedding-3-small' });
});

it('takes the dearest of the rates that change with the hour, whenever it is asked, and says so', () => {
  const [night, day] = ['20:00', '10:00'].map((hour) =>
    lookUp('deepseek-chat', '100', undefined, new Date(`2026-11-01T${hour}Z`)),
  );
  expect(night).toEqual(day);
  expect(day).toMatchObject({
    rates: { input_tokens: { credits: 27 } },
    notes: [expect.stringContaining('by the hour')],
  });
});

it('names what it leaves out, and a change that is coming', () => {
  expect(lookUp('gemini-2.5-flash', '100')!.notes).toEqual([
    'input audio, at $1 a million tokens: charged as other tokens',
    'cache audio read, at $0.1 a million tokens: charged as other tokens',
    'web searches, at $35 a thousand: not charged',
    'other rates for batch: charged as standard',
  ]);
  expect(lookUp('o3', '100', undefined, new Date('2025-06-01'))!.notes).toContain(
    'new rates from 2025-06-10: sync again then',
  );
});
