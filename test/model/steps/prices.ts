import { ONE_CREDIT, showCost, showRates } from '../naive/prices';
import type { Account, Body, Rates } from '../naive/state';
import { type Run, write } from '../run';
import { LARGEST_AMOUNT, nudge, PRICES } from './choices';

export async function putPrice(run: Run, name = run.dice.pick(PRICES)): Promise<void> {
  const { dice, world } = run;
  const rate = () => ({ credits: dice.pick([0, 1, 3, 10, 17]), per: dice.pick([7, 30, 1000, 999_983, 10 ** 15]) });
  const rates = {
    ...dice.sometimes(40, { calls: dice.pick([rate(), { credits: 2 }]) }),
    ...dice.sometimes(90, { input_tokens: rate() }),
    ...dice.sometimes(40, { cached_input_tokens: rate() }),
    ...dice.sometimes(40, { tool_call_count: rate() }),
    ...dice.sometimes(70, { images: dice.pick([rate(), { credits: 3 }]) }),
    ...dice.sometimes(90, { output_tokens: rate() }),
    seconds: rate(),
  } as Rates;
  const version = (world.prices[name] ??= []).push(rates);
  const request = { method: 'PUT', path: `/v1/prices/${name}`, body: { rates } };
  await write(run, [], request, { status: 200, body: { name, version, rates: showRates(rates) } });
}

/** A cost of about that many credits: often one that just makes, or just misses, a whole credit with the fraction. */
function aCost(run: Run, account: Account, about: number): string {
  const { dice } = run;
  const toNextCredit = ONE_CREDIT - account.fraction + BigInt(nudge(run));
  const part = dice.pick([toNextCredit, 0n, 1n, BigInt(dice.int(1, 9999)) * 10n ** 8n, ONE_CREDIT / 3n]);
  const whole = dice.chance(40) ? 0 : Math.max(0, about - 1);
  return showCost(BigInt(whole) * ONE_CREDIT + (whole < LARGEST_AMOUNT - 1 ? part : 0n));
}

export function somethingPriced({ dice }: Run): Body {
  const input = dice.int(0, 200);
  const cached = dice.weighted([8, dice.int(0, input)], [2, input], [1, input + 1]);
  const quantities = {
    ...dice.sometimes(60, { images: dice.weighted([9, dice.int(0, 4)], [1, LARGEST_AMOUNT]) }),
    ...dice.sometimes(15, { pixels: dice.int(0, 1) }),
    seconds: dice.int(0, 60),
  };
  return {
    price: dice.chance(96) ? dice.pick(PRICES) : 'unheard-of',
    ...dice.sometimes(75, { input_tokens: input, ...dice.sometimes(50, { cached_input_tokens: cached }) }),
    ...dice.sometimes(60, { output_tokens: dice.int(0, 90) }),
    ...dice.sometimes(30, { tool_call_count: dice.int(0, 5) }),
    ...dice.sometimes(40, { quantities }),
  };
}

/** One of the three ways to say what something costs. */
export function aCharge(run: Run, account: Account, amount: number): Body {
  return run.dice.weighted<Body>(
    [6, { amount }],
    [2, { cost: aCost(run, account, amount) }],
    [2, somethingPriced(run)],
  );
}
