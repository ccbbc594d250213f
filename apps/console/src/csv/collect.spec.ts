import { collect, MAX_ROWS, PAGE_SIZE } from './collect';

it.each([
  [0, { count: 0, complete: true }],
  [2500, { count: 2500, complete: true }],
  [MAX_ROWS, { count: MAX_ROWS, complete: true }],
  [MAX_ROWS + 1, { count: MAX_ROWS, complete: false }],
])('knows whether it has all of %d rows', async (length, expected) => {
  const fetchPage = async (cursor = '0') => {
    const end = Math.min(Number(cursor) + PAGE_SIZE, length);
    return { data: Array(end - Number(cursor)).fill('row'), next_cursor: end < length ? String(end) : null };
  };
  let taken = 0;
  expect(await collect(fetchPage, new AbortController().signal, (rows) => (taken += rows.length))).toEqual(expected);
  expect(taken).toBe(expected.count);
});
