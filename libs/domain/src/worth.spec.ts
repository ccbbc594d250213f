import { worthOf } from '.';
import { consume, given, refund, topUp } from './testing';

describe('the worth of a grant', () => {
  it('is its share of what was paid, rounded down', () => {
    const story = given(topUp(3, { paid: { amount: 100, currency: 'USD' } }));
    const worth = () => worthOf(story.account.grants.all()[0]!);
    expect(worth()).toBe(100);
    story.when(consume(1));
    expect(worth()).toBe(66);
    story.when(consume(2, { as: 'job' }), refund('job', 1));
    expect(worth()).toBe(33);
  });

  it('is exact where the product passes 2^53', () => {
    const { account } = given(topUp(1e15, { paid: { amount: 1e15 - 1, currency: 'USD' } }), consume(1e15 - 7e14));
    expect(worthOf(account.grants.all()[0]!)).toBe(7e14 - 1);
  });
});
