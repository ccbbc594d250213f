import fc from 'fast-check';
import { Archive } from './archive';
import { ArchivedObjects } from './archived-objects';

describe('an archive', () => {
  it('answers as a map does, with most of it in the file', () => {
    const text = fc.nat(60).map((length) => 'é🧾'.repeat(length));
    const writes = fc.array(fc.tuple(fc.nat(30).map(String), text), { size: 'large' });
    const property = fc.property(writes, (all) => {
      const [archive, map] = [new Archive(256), new Map<string, string>()];
      for (const [key, value] of all) {
        expect([archive.get(key), archive.set(key, value)]).toEqual([map.get(key), !map.has(key)]);
        map.set(key, value);
      }
      expect([...map.keys()].map((key) => archive.get(key))).toEqual([...map.values()]);
      archive.close();
    });
    fc.assert(property, { seed: 1, numRuns: 10 });
  });

  it('keeps apart keys that have the same hash, as it grows', () => {
    const archive = new Archive();
    Object.assign(archive, { hashOf: (key: string) => (Number(key) >> 1) * 1_000_003 });
    const keys = Array.from({ length: 2000 }, (_, n) => String(n));
    expect(keys.filter((key, n) => !archive.set(key, String(n)))).toEqual([]);
    expect(keys.filter((key, n) => archive.get(key) !== String(n))).toEqual([]);
    archive.close();
  });

  it('says so when it has nowhere to put its file', () => {
    jest.spyOn(jest.requireActual('node:os'), 'tmpdir').mockReturnValueOnce('/no/such/folder');
    expect(() => new Archive(32).set('key', 'x'.repeat(99))).toThrow('needs room for a temporary file');
  });
});

describe('a map of archived objects', () => {
  it('keeps every change to items that it puts away and fetches again', () => {
    const objects = new ArchivedObjects<{ sum: bigint; large: boolean }>(new Archive(), ({ large }) => !large, 4);
    const keys = Array.from({ length: 20 }, (_, n) => String(n));
    const added = keys.map((key) => objects.add(key, { sum: 0n, large: key === '0' }));
    for (let round = 0; round < 3; round++) for (const key of keys) objects.get(key)!.sum += BigInt(key);

    expect(keys.map((key) => objects.get(key)!.sum)).toEqual(keys.map((key) => 3n * BigInt(key)));
    expect(keys.filter((key, n) => objects.get(key) === added[n])).toEqual(['0']);
    expect(objects.size).toBe(20);
  });
});
