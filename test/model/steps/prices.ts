import { ONE_CREDIT, showCost, showPrice } from '../naive/prices';
import { type Account, type Body, type Price, type Rates, refusal } from '../naive/state';
import { type Run, write } from '../run';
import { anAmount, aPercent, LARGEST_AMOUNT, nudge, PRICES } from './choices';

const TIERS = [60, 130];

function someRates({ dice }: Run, usual: number): Rates {
  const rate = () => ({ credits: dice.pick([0, 1, 3, 10, 17]), per: dice.pick([7, 30, 1000, 999_983, 10 ** 15]) });
  return {
    ...dice.sometimes(40, { calls: dice.pick([rate(), { credits: 2 }]) }),
    ...dice.sometimes(usual, { input_tokens: rate() }),
    ...dice.sometimes(40, { cached_input_tokens: rate() }),
    ...dice.sometimes(40, { cache_write_tokens: rate() }),
    ...dice.sometimes(30, { cache_write_1h_tokens: rate() }),
    ...dice.sometimes(40, { tool_call_count: rate() }),
    ...dice.sometimes(70, { images: dice.pick([rate(), { credits: 3 }]) }),
    ...dice.sometimes(usual, { output_tokens: rate() }),
    seconds: rate(),
  } as Rates;
}

/** Sets a plan or a price. Now and then it says which version it replaces, or first names the wrong one. */
export async function putVersion(run: Run, path: string, body: Body, shown: Body): Promise<void> {
  const ifAt = (version: number) => ({ method: 'PUT', path, body, headers: { 'if-match': `"${version}"` } });
  if (run.dice.chance(20)) await write(run, [], ifAt(Math.abs(shown.version - 2)), refusal(412, 'version_conflict'));
  const request = run.dice.chance(30) ? ifAt(shown.version - 1) : { method: 'PUT', path, body };
  await write(run, [], request, { status: 200, body: shown });
}

export async function putPrice(run: Run, name = run.dice.pick(PRICES), given: Partial<Price> = {}): Promise<void> {
  const { dice, world } = run;
  const tiers = TIERS.slice(dice.int(0, 1)).map((above_input_tokens) => ({
    above_input_tokens,
    rates: someRates(run, 60),
  }));
  const body = {
    rates: someRates(run, 90),
    ...dice.sometimes(60, { tiers }),
    ...dice.sometimes(60, { markup_percent: aPercent(run, 10_000) }),
    ...given,
  };
  const version = (world.prices[name] ??= []).push(body);
  await putVersion(run, `/v1/prices/${name}`, body, { name, version, ...showPrice(body) });
}

/** A cost of about that many credits: often one that just makes, or just misses, a whole credit with the fraction. */
function aCost(run: Run, account: Account, about: number): string {
  const { dice } = run;
  const toNextCredit = ONE_CREDIT - account.fraction + BigInt(nudge(run));
  const part = dice.pick([toNextCredit, 0n, 1n, BigInt(dice.int(1, 9999)) * 10n ** 8n, ONE_CREDIT / 3n]);
  const whole = dice.chance(40) ? 0 : Math.max(0, about - 1);
  return showCost(BigInt(whole) * ONE_CREDIT + (whole < LARGEST_AMOUNT - 1 ? part : 0n));
}

export function someCounts(run: Run): Body {
  const { dice } = run;
  const partOf = (whole: number) => dice.weighted([16, dice.int(0, whole)], [4, whole], [1, whole + 1]);
  const input = dice.chance(25) ? dice.pick(TIERS) + nudge(run) : dice.int(0, 200);
  const cached = dice.sometimes(50, { cached_input_tokens: partOf(input) });
  const written = partOf(Math.max(0, input - (cached.cached_input_tokens ?? 0)));
  const writes = { cache_write_tokens: written, ...dice.sometimes(60, { cache_write_1h_tokens: partOf(written) }) };
  const tokens = dice.sometimes(75, { input_tokens: input, ...cached, ...dice.sometimes(40, writes) });
  const quantities = {
    ...dice.sometimes(60, { images: dice.weighted([9, dice.int(0, 4)], [1, LARGEST_AMOUNT]) }),
    ...dice.sometimes(15, { pixels: dice.int(0, 1) }),
    ...dice.sometimes('cache_write_tokens' in tokens ? 0 : 15, { cache_write_tokens: dice.int(0, 9) }),
    seconds: dice.int(0, 60),
  };
  return {
    ...tokens,
    output_tokens: dice.chance(60) ? dice.int(0, 90) : 0,
    ...dice.sometimes(30, { tool_call_count: dice.int(0, 5) }),
    ...dice.sometimes(40, { quantities }),
  };
}

/** Now and then, for a priced charge, the version that it goes by: one that there has been, or the next. */
export function aVersion({ dice, world }: Run, { price }: Body): Body {
  return dice.sometimes(price ? 15 : 0, { price_version: dice.int(1, (world.prices[price]?.length ?? 0) + 1) });
}

/** What a hold of that amount is to bill. Counts are mostly kept for those that have a price. */
export function aSoFar(run: Run, account: Account, held: number, price?: string): Body {
  const amount = anAmount(run, [BigInt(held)], 0n) % (held + 2);
  const cost = aCost(run, account, amount);
  return run.dice.weighted<Body>([8, { amount }], [8, { cost }], [price ? 30 : 1, someCounts(run)]);
}

/** One of the three ways to say what something costs. */
export function aCharge(run: Run, account: Account, amount: number): Body {
  return run.dice.weighted<Body>(
    [6, { amount }],
    [2, { cost: aCost(run, account, amount) }],
    [3, { price: run.dice.chance(96) ? run.dice.pick(PRICES) : 'unheard-of', ...someCounts(run) }],
  );
}
