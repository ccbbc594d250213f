import { createHash } from 'node:crypto';
import canonicalize from 'canonicalize';
import fc from 'fast-check';
import { stringify } from 'safe-stable-stringify';
import { canonical, hashOf } from './canonical';
import { chain, FIRST_CHECKPOINT, nextCheckpoint } from './hash';

const sha256 = (bytes: string | Buffer) => createHash('sha256').update(bytes).digest('hex');

describe('the canonical form', () => {
  it.each([
    ['keys that look like numbers', { '10': 1, '9': 2, '1': 3, '01': 4, '-1': 5, a: 6, '': 7 }],
    [
      'keys whose order differs by code point and by UTF-16 unit',
      { '\ufb01': 1, '😀': 2, '\uffff': 3, é: 4, 'e\u0301': 5 },
    ],
    ['keys in both cases', { b: 1, B: 2, a: 3, A: 4, _: 5 }],
    [
      "keys that are an object's own machinery",
      JSON.parse('{"__proto__":"a","constructor":"b","length":"c","toString":"d"}'),
    ],
    ['control characters', { text: '\u0001\b\t\n\u000b\f\r\u001f\u007f\u0080\u009f' }],
    ['quotes, slashes and separators', { '"\\/': '"\\/</script>\u2028\u2029\ufeff' }],
    ['the largest figures', { a: Number.MAX_SAFE_INTEGER, b: -Number.MAX_SAFE_INTEGER, c: 1e15, d: -0 }],
    ['nesting, nulls and absent fields', { z: [{ b: null, a: [] }, {}], a: { y: undefined, x: false } }],
    [
      'more keys than a small sort takes',
      Object.fromEntries(Array.from({ length: 300 }, (_, n) => [`${(n * 7) % 300}é`, n])),
    ],
    ['a text that outgrows the buffer', { a: 'x'.repeat(40_000), b: '€\n'.repeat(90_000), c: 1 }],
    ['a time', { at: new Date(0) }],
  ])('is RFC 8785 for %s', (_, value) => {
    expect(canonical(value)).toBe(canonicalize(value));
  });

  it('takes a metadata key named toJSON for a key like any other', () => {
    expect(canonical({ z: '1', toJSON: '2', a: '3' })).toBe('{"a":"3","toJSON":"2","z":"1"}');
  });

  it('writes out an object that appears twice', () => {
    const terms = { plan: null };
    expect(canonical({ a: terms, b: terms })).toBe('{"a":{"plan":null},"b":{"plan":null}}');
  });

  it('is what the first release hashed, for any JSON', () => {
    const value = fc.oneof(
      fc.jsonValue({ stringUnit: 'binary' }),
      fc.constantFrom('\ud800', 'a\udc00', [undefined], 1e21),
    );
    const agrees = (data: unknown) => expect(hashOf({ data })).toBe(sha256(stringify({ data })));
    fc.assert(fc.property(value, agrees), { seed: 8785, numRuns: 1000 });
  });

  it('is RFC 8785 for any metadata', () => {
    const text = fc.string({ unit: 'binary' });
    const agrees = (metadata: object) => expect(canonical({ metadata })).toBe(canonicalize({ metadata }));
    fc.assert(fc.property(fc.dictionary(text, text), agrees), { seed: 8785, numRuns: 300 });
  });
});

describe('a chain', () => {
  const event: any = {
    account_id: 'a',
    version: 2,
    id: 'b',
    type: 'member_removed',
    recorded_at: 't',
    data: { z: 'é', a: 1 },
  };

  it('hashes the event with the hash before it, as UTF-8', () => {
    const form =
      '{"account_id":"a","data":{"a":1,"z":"é"},"id":"b","previous_hash":"ff","recorded_at":"t","type":"member_removed","version":2}';
    expect(chain(event, 'ff')).toEqual({ ...event, previous_hash: 'ff', hash: sha256(Buffer.from(form, 'utf8')) });
  });

  it('gives the same hash once the event has been through JSON', () => {
    const { hash, ...content } = JSON.parse(JSON.stringify(chain({ ...event, data: { due_at: undefined } }, null)));
    expect(hashOf(content)).toBe(hash);
  });
});

describe('a digest', () => {
  it('is the hash of the 64 bytes of the digest before it and the next hash, from 32 zero bytes', () => {
    const first = sha256(Buffer.concat([Buffer.alloc(32), Buffer.alloc(32, 0x11)]));
    const second = sha256(Buffer.concat([Buffer.from(first, 'hex'), Buffer.alloc(32, 0xee)]));
    expect(['11'.repeat(32), 'ee'.repeat(32)].reduce(nextCheckpoint, FIRST_CHECKPOINT)).toEqual({
      position: 2,
      digest: second,
    });
  });
});
