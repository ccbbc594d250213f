import { Keyset, PAGE_BYTES, part } from './paging';

const keyset = new Keyset<[number]>('rows', [part.count]);
const rowsOf = (...shares: number[]) =>
  shares.map((share, n) => ({ n, sum: 1n, text: 'é'.repeat((share * PAGE_BYTES) / 2) }));

function paged(method: 'page' | 'fullPage', rows: ReturnType<typeof rowsOf>) {
  const { data, next_cursor } = keyset[method](
    rows,
    { limit: 3 },
    ({ n }) => [n],
    (row) => row,
  );
  return { rows: data.length, after: keyset.read({ limit: 3, cursor: next_cursor ?? undefined }) };
}

it('ends a page before the row that would make it too large, and goes on from there', () => {
  expect(paged('page', rowsOf(0.4, 0.4, 0.4))).toEqual({ rows: 2, after: [1] });
  expect(paged('page', rowsOf(0.4, 0.4, 0.1))).toEqual({ rows: 3, after: undefined });
});

it('gives a row that is too large a page of its own', () => {
  expect(paged('page', rowsOf(1.1, 0))).toEqual({ rows: 1, after: [0] });
});

it('never ends a full page early', () => {
  expect(paged('fullPage', rowsOf(0.4, 0.4, 0.4, 0))).toEqual({ rows: 3, after: [2] });
});
