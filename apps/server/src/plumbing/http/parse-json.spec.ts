import fc from 'fast-check';
import { parseJson } from './parse-json';

const parse = (text: string) => parseJson(Buffer.from(text));

describe('parsing a body', () => {
  it.each([
    '1.0000000000000000001',
    '999999999999999.99',
    '0.99999999999999999999',
    '1e-400',
    '10000000000000000001e-19',
  ])('never reads %s as an integer', (fraction) => {
    const [before, positive, negative, after] = parse(`["a",${fraction},-${fraction},7]`) as unknown[];
    expect([before, Number.isInteger(positive), Number.isInteger(negative), after]).toEqual(['a', false, false, 7]);
  });

  it('reads a whole number however it is written', () => {
    expect(parse('[1200.0, 12e2, 1.2E+3, 120000e-2, 0.0]')).toEqual([1200, 1200, 1200, 1200, 0]);
  });

  it('leaves numbers and brackets inside text alone', () => {
    const text = `\\" ${'['.repeat(100)} 1.0000000000000000001 \\`;
    expect(parse(JSON.stringify({ text }))).toEqual({ text });
  });

  it('agrees with JSON.parse on any JSON within the bounds', () => {
    const agrees = fc.property(fc.json({ maxDepth: 5, stringUnit: 'binary' }), (json) => {
      expect(parse(json)).toEqual(JSON.parse(json));
    });
    fc.assert(agrees, { seed: 1, numRuns: 300 });
  });

  it.each(['{"a":', '"open', '01.0000000000000000001', '{"a":1}x'])('refuses %s', (text) => {
    expect(() => parse(text)).toThrow('is not valid JSON');
  });

  it.each([
    ['amount', '{"amount": 1, "amount": 700}'],
    ['amount', '{"amount": 1, "\\u0061mount": 1}'],
    ['rates.calls.per', '{"rates": {"calls": {"per": 1, "credits": [1, 2], "per": 2}}}'],
    ['items', '{"items": [{"a": 1, "a": 2}], "items": null}'],
  ])('refuses a second %s in %s', (field, text) => {
    expect(() => parse(text)).toThrow(new Error(`${field} must be given only once`));
  });

  it('refuses only the item of a list that repeats a key', () => {
    const { items } = parse(
      '{"items": [{"a": "a", "b": {"a": 1}}, {"b": [{"a": 1, "a": 2}], "b": 3}, {"a": 1}]}',
    ) as any;
    expect(items).toEqual([
      { a: 'a', b: { a: 1 } },
      expect.objectContaining({ detail: 'b.0.a must be given only once' }),
      { a: 1 },
    ]);
  });

  it('skips a byte order mark', () => {
    expect(parse('\uFEFF{}')).toEqual({});
  });

  it('refuses bytes that are not UTF-8', () => {
    expect(() => parseJson(Buffer.from([0x22, 0xff, 0x22]))).toThrow('is not valid UTF-8');
  });

  it('refuses deep nesting and a flood of values', () => {
    expect(() => parse('['.repeat(33) + ']'.repeat(33))).toThrow('nested more than 32 levels');
    expect(() => parse(`[${'{},'.repeat(200_000)}{}]`)).toThrow('more values than any request needs');
  });
});
