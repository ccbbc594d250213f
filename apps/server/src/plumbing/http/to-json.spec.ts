import { toJson } from './to-json';

describe('writing an answer', () => {
  it('writes a bigint with all its digits', () => {
    expect(toJson({ sums: [2n ** 53n + 1n, -(10n ** 20n)], count: 2 })).toBe(
      '{"sums":[9007199254740993,-100000000000000000000],"count":2}',
    );
  });

  it('keeps text that looks like a number as text', () => {
    expect(toJson({ name: '123', other: '5n', sum: 1n })).toBe('{"name":"123","other":"5n","sum":1}');
  });
});
