import { ChevronRight } from 'lucide-react';
import { type MouseEvent, type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';

export interface Column<Row> {
  title: string;
  cell: (row: Row) => ReactNode;
  /** `main` takes the spare width and clips its text, and `prose` wraps it. `figure` aligns right. `actions` hides its title. */
  kind?: 'main' | 'prose' | 'figure' | 'actions';
  /** In a narrow table it goes below the row's other cells, with its title beside it. */
  minor?: boolean;
  total?: ReactNode;
}

export interface TableProps<Row> {
  label: string;
  columns: readonly Column<Row>[];
  rows: readonly Row[];
  rowKey: (row: Row) => string;
  /** Where a click on the row leads. A cell must hold the same link, for the keyboard. */
  href?: (row: Row) => string;
  /** What opens under the row. */
  details?: { label: (row: Row) => string; content: (row: Row) => ReactNode };
}

function classOf<Row>({ kind, minor }: Column<Row>): string {
  return [kind, minor && 'minor'].filter(Boolean).join(' ');
}

function Cell<Row>({ of: column, children }: { of: Column<Row>; children: ReactNode }): ReactNode {
  return (
    <td className={classOf(column)} data-title={column.title}>
      {children}
    </td>
  );
}

export function Table<Row>({ label, rows, rowKey, ...layout }: TableProps<Row>): ReactNode {
  const { columns, details } = layout;
  return (
    <div className="table" role="group" aria-label={label} tabIndex={0}>
      <table aria-label={label} className={columns.some(({ minor }) => minor) ? 'stacking' : undefined}>
        <thead>
          <tr>
            {details && (
              <th className="opener">
                <span className="unseen">Details</span>
              </th>
            )}
            {columns.map((column) => (
              <th key={column.title} scope="col" className={classOf(column)}>
                {column.kind === 'actions' ? <span className="unseen">{column.title}</span> : column.title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <TableRow key={rowKey(row)} row={row} {...layout} />
          ))}
        </tbody>
        {columns.some(({ total }) => total !== undefined) && (
          <tfoot>
            <tr>
              {columns.map((column) => (
                <Cell key={column.title} of={column}>
                  {column.total}
                </Cell>
              ))}
            </tr>
          </tfoot>
        )}
      </table>
    </div>
  );
}

function TableRow<Row>({
  row,
  columns,
  href,
  details,
}: { row: Row } & Pick<TableProps<Row>, 'columns' | 'href' | 'details'>): ReactNode {
  const navigate = useNavigate();
  const [open, setOpen] = useState(false);

  function follow({ target }: MouseEvent): void {
    if ((target as Element).closest('a, button, dialog') || getSelection()?.toString()) return;
    if (href) void navigate(href(row));
    else setOpen(!open);
  }

  return (
    <>
      <tr
        {...((href !== undefined || details !== undefined) && {
          className: open ? 'active open' : 'active',
          onClick: follow,
        })}
      >
        {details && (
          <td className="opener">
            <button
              className="icon-button"
              aria-label={details.label(row)}
              aria-expanded={open}
              onClick={() => setOpen(!open)}
            >
              <ChevronRight />
            </button>
          </td>
        )}
        {columns.map((column) => (
          <Cell key={column.title} of={column}>
            {column.cell(row)}
          </Cell>
        ))}
      </tr>
      {open && details && (
        <tr className="details">
          <td colSpan={columns.length + 1}>
            <div>{details.content(row)}</div>
          </td>
        </tr>
      )}
    </>
  );
}
