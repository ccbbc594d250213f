import { add, firstOf, itemsOf, remove, seek, type Sorted } from './sorted';

const order = (a: number, b: number): number => a - b;

it('keeps its order over many runs, as items come and go anywhere', () => {
  const scattered = Array.from({ length: 3001 }, (_, n) => (n * 1237) % 3001);
  const list: Sorted<number> = [];
  for (const item of scattered) add(list, item, order);
  expect(list.length).toBeGreaterThan(4);

  const isKept = (item: number): boolean => item >= 1000 && item % 3 === 0;
  for (const item of [...scattered, ...scattered]) if (!isKept(item)) remove(list, item, order);
  const kept = scattered.filter(isKept).sort(order);
  expect([...itemsOf(list)]).toEqual(kept);
  expect(firstOf(list)).toBe(1002);
  expect(kept.map((item) => seek(list, (other) => other < item - 1))).toEqual(kept);
  expect(seek(list, () => true)).toBeUndefined();
});
