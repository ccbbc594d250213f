import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Page, Paging, Read } from '../api/api';
import { Loaded } from '../ui/states';
import { Table, type TableProps } from '../ui/table';
import { CURSOR, useFilters } from './filters';

interface PagedTableProps<Row> extends Omit<TableProps<Row>, 'rows'> {
  /** Names the list's cursor in the URL. */
  name: string;
  pageSize: number;
  read: (paging: Paging) => Read<Page<Row>>;
  empty: ReactNode;
  refetchInterval?: number;
}

/** Cursors only lead forward, so the way back is remembered. A page opened from a link offers the first instead. */
const cameFrom = new Map<string, string | undefined>();

export function PagedTable<Row>({
  name,
  pageSize,
  read,
  empty,
  refetchInterval,
  ...table
}: PagedTableProps<Row>): ReactNode {
  const filters = useFilters();
  const cursor = filters.get(name + CURSOR);
  const page = useQuery({ ...read({ limit: pageSize, cursor }), placeholderData: keepPreviousData, refetchInterval });
  const next = page.data?.next_cursor;
  const open = (at: string | undefined): void => filters.set({ [name + CURSOR]: at });

  function forward(): void {
    if (!next || page.isPlaceholderData) return;
    cameFrom.set(next, cursor);
    open(next);
  }

  return (
    <>
      <Loaded query={page} rows={Math.min(pageSize, 6)}>
        {({ data }) => (data.length === 0 ? empty : <Table {...table} rows={data} />)}
      </Loaded>
      {(cursor || next) && (
        <nav className="pager" aria-label={`Pages of ${table.label}`}>
          <button className="button" aria-disabled={!cursor} onClick={() => cursor && open(cameFrom.get(cursor))}>
            {cursor && !cameFrom.has(cursor) ? 'First' : 'Previous'}
          </button>
          <button className="button" aria-disabled={!next} onClick={forward}>
            Next
          </button>
        </nav>
      )}
    </>
  );
}
