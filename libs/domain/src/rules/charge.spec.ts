import { type Consume, costOf, exact, isCost, quote } from '..';
import {
  capture,
  charge,
  consume,
  consumed,
  given,
  type Happening,
  price,
  refund,
  replenishing,
  terms,
  topUp,
} from '../testing';

const MILLION = 1_000_000;
const costing = (cost: string, more?: object) => charge({ cost, ...more });
const carrying = (fraction: string) => ({ fraction: exact(fraction) });
const holdFor = (pricing: object): Happening => ({ type: 'hold', as: 'hold', ...pricing });
const captureFor = (pricing: object): Happening => ({ type: 'capture', hold_id: 'hold', ...pricing });
const smart = price('smart', {
  input_tokens: { credits: 300, per: MILLION },
  output_tokens: { credits: 1500, per: MILLION },
});

describe('a cost', () => {
  it('charges the whole credits of itself and the fraction carried', () => {
    given(topUp(10))
      .when(costing('0.6'), costing('0.6'), costing('2.8'))
      .then(consumed(0, { cost: '0.6' }), consumed(1, { cost: '0.6' }), consumed(3, { cost: '2.8' }))
      .leaves({ balance: 6, ...carrying('0') });
  });

  it('adds up exactly where floating point would not', () => {
    given(topUp(1), ...Array.from({ length: 10 }, () => costing('0.1'))).leaves({ balance: 0, ...carrying('0') });
    given(topUp(1e15), costing('999999999999999.999999999999'))
      .leaves({ balance: 1 })
      .when(costing('0.000000000001'))
      .then(consumed(1));
  });

  it('leaves the fraction alone when it is refused or refunded, as a plain amount does', () => {
    given(topUp(3), costing('1.25', { as: 'job' }))
      .when(costing('2.9'))
      .thenRefused('insufficient_credits', { required: 3 })
      .when(refund('job'), consume(1))
      .leaves({ balance: 2, ...carrying('0.25') });
  });

  it('is carried by an empty account until it comes to a credit', () => {
    given(costing('0.9')).when(costing('0.1')).thenRefused('insufficient_credits', { available: 0, required: 1 });
  });

  it('is a decimal of up to 12 places and 10^15, with one spelling', () => {
    const refused = ['', '.5', '1.', '-1', '1e3', ' 1', '0.0000000000001', '1000000000000000.000000000001'];
    expect(refused.filter(isCost)).toEqual([]);
    expect(['0', '0.000000000001', '1000000000000000'].every(isCost)).toBe(true);
    expect(['01.50', '100', '0.000', '10.0'].map(exact).map(costOf)).toEqual(['1.5', '100', '0', '10']);
  });
});

describe('a hold for a cost', () => {
  it.each([
    ['0', 1],
    ['0.001', 1],
    ['2', 2],
    ['2.000000000001', 3],
  ])('of %s reserves %d, and leaves the fraction alone', (cost, held) => {
    given(topUp(10), holdFor({ cost })).leaves({ held, ...carrying('0') });
  });

  it('covers the capture of that cost, whatever fraction is carried by then', () => {
    given(topUp(3), holdFor({ cost: '2.5' }), costing('0.999'))
      .when(captureFor({ cost: '2.5' }))
      .then(consumed(3, { cost: '2.5' }))
      .leaves(carrying('0.499'));
  });

  it("is captured for its whole amount if the capture names no cost, and otherwise at that day's price", () => {
    const holding = () => given(smart, topUp(100), holdFor({ price: 'smart', output_tokens: 1000 }));
    holding().when(capture()).then(consumed(2)).leaves(carrying('0'));
    holding()
      .when(price('smart', { output_tokens: { credits: 1, per: 100 } }))
      .when(captureFor({ price: 'smart', output_tokens: 750 }))
      .then(consumed(7, { cost: '7.5', price_version: 2 }));
  });
});

describe('a price', () => {
  const rated = (rates: Parameters<typeof price>[1], usage: object) =>
    given(price('own', rates), topUp(1000)).when(charge({ price: 'own', ...usage }));
  const each = (credits: number, per = 1) => ({ credits, per });
  const costs = (cost: string) => ({ data: { cost } });

  it('adds up quantity × credits ÷ per, and the entry keeps how', () => {
    given(smart, topUp(10))
      .when(charge({ price: 'smart', input_tokens: 2000, output_tokens: 500 }))
      .then(consumed(1, { cost: '1.35', price: 'smart', price_version: 1, input_tokens: 2000 }));
  });

  it('counts a call, tool calls and quantities of its own', () => {
    const quantities = { images: 3 };
    rated({ calls: each(1), tool_call_count: each(10), images: each(100) }, { tool_call_count: 2, quantities }).then(
      consumed(321, { quantities }),
    );
  });

  it('takes cached tokens out of the input, at their own rate or else at that of the input', () => {
    const usage = { input_tokens: 10, cached_input_tokens: 4 };
    rated({ input_tokens: each(10), cached_input_tokens: each(1) }, usage).then(costs('64'));
    rated({ input_tokens: each(10) }, usage).then(costs('100'));
    rated({ input_tokens: each(10) }, { ...usage, input_tokens: 3 }).thenRefused('validation_failed');
  });

  it('rounds the sum up once, and not each part', () => {
    const thirds = { calls: each(1, 3), input_tokens: each(1, 3), output_tokens: each(1, 3) };
    rated(thirds, {}).then(costs('0.333333333334'));
    rated(thirds, { input_tokens: 1, output_tokens: 1 }).then(costs('1'));
  });

  it.each([
    { input_tokens: 1 },
    { input_tokens: 1, cached_input_tokens: 1 },
    { output_tokens: 1 },
    { quantities: { images: 1 } },
    { quantities: { constructor: 1 } },
  ])('never lets %j go free for want of a rate', (usage) => {
    rated({ calls: each(1) }, usage).thenRefused('unpriced');
  });

  it('needs no rate for calls, tool calls or a count of 0, and a rate of 0 is free', () => {
    const usage = { input_tokens: 5, output_tokens: 0, tool_call_count: 9, quantities: { images: 0 } };
    rated({ input_tokens: each(0) }, usage).then(costs('0'));
  });

  it('must exist, and may not cost more than an amount can be', () => {
    given(charge({ price: 'none' })).thenRefused('not_found');
    rated({ output_tokens: each(1e15) }, { output_tokens: 2 }).thenRefused('validation_failed');
  });
});

describe('a quote', () => {
  function quoted(usage: Partial<Consume>, ...more: Happening[]) {
    const story = given(smart, topUp(2), costing('0.75'), ...more);
    return quote(story.account, { type: 'consume', ...usage }, story.contextFor({ type: 'consume', ...usage }));
  }

  it('says what would be charged now, fraction included', () => {
    expect(quoted({ price: 'smart', output_tokens: 1000 })).toEqual({ amount: 2, cost: '1.5', refused: null });
    expect(quoted({ amount: 2 })).toEqual({ amount: 2, cost: null, refused: null });
  });

  it('names the refusal that the consumption would get', () => {
    expect(quoted({ cost: '2.25' })).toEqual({ amount: 3, cost: '2.25', refused: 'insufficient_credits' });
    expect(quoted({ amount: 1 }, terms({ status: 'frozen' }))).toMatchObject({ refused: 'account_frozen' });
    expect(quoted({ amount: 50 }, replenishing(100, 0))).toMatchObject({ refused: null });
  });

  it('is itself refused if it cannot be priced', () => {
    expect(quoted({ price: 'none' })).toMatchObject({ code: 'not_found' });
    expect(quoted({ price: 'smart', quantities: { images: 1 } })).toMatchObject({ code: 'unpriced' });
  });
});
