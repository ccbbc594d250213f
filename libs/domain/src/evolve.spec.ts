import { evolve, type LedgerEvent } from '.';
import { consume, given, topUp } from './testing';

describe('a replay', () => {
  const [opening, topup, consumption] = given(topUp(10), consume(4)).events as [LedgerEvent, LedgerEvent, LedgerEvent];

  it('stops at an event from a later release', () => {
    const account = evolve(undefined, opening);
    expect(() => evolve(account, { ...topup, data: { ...topup.data, schema: 4 } } as LedgerEvent)).toThrow('schema 4');
    expect(() => evolve(account, { ...topup, type: 'gift' } as unknown as LedgerEvent)).toThrow('type');
  });

  it('stops at a draw on credits that are not there', () => {
    expect(() => evolve(evolve(undefined, opening), consumption)).toThrow('lacks the 4 credits');
  });
});
