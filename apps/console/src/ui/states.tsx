import type { UseQueryResult } from '@tanstack/react-query';
import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

interface LoadedProps<Data> {
  query: UseQueryResult<Data>;
  /** How many lines stand in for the content while it loads. */
  rows?: number;
  children: (data: Data) => ReactNode;
}

/** After a failed refresh it shows the failure, not the old figures, which would pass for current. */
export function Loaded<Data>({ query, rows = 3, children }: LoadedProps<Data>): ReactNode {
  if (query.isError) return <Failure error={query.error} retry={() => void query.refetch()} />;
  if (query.isPending) return <Skeleton rows={rows} />;
  return (
    <div className="loaded" aria-busy={query.isPlaceholderData}>
      {children(query.data)}
    </div>
  );
}

export function Skeleton({ rows }: { rows: number }): ReactNode {
  return (
    <div className="skeleton" role="status" aria-label="Loading" aria-busy>
      {Array.from({ length: rows }, (_, row) => (
        <span key={row} />
      ))}
    </div>
  );
}

export function Failure({ error, retry }: { error: unknown; retry: () => void }): ReactNode {
  return (
    <div className="empty" role="alert">
      <CircleAlert className="bad" />
      <strong>This could not be loaded</strong>
      <p>{messageOf(error)}</p>
      <button className="button" onClick={retry}>
        Try again
      </button>
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="empty">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

export function Notice({ tone, children }: { tone: 'bad' | 'warn'; children: ReactNode }): ReactNode {
  return (
    <div className={`notice ${tone}`} role="alert">
      <CircleAlert />
      <p>{children}</p>
    </div>
  );
}
