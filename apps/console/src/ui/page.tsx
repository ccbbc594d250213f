import { type ReactNode, useEffect, useId } from 'react';
import { NavLink } from 'react-router';

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · credit-ledger`;
  }, [title]);
}

interface PageHeaderProps {
  title: string;
  above?: ReactNode;
  below?: ReactNode;
  /** The page's actions. */
  children?: ReactNode;
}

export function PageHeader({ title, above, below, children }: PageHeaderProps): ReactNode {
  useTitle(title);
  return (
    <div className="page-header">
      <div>
        {above}
        <h1>
          <bdi>{title}</bdi>
        </h1>
        {below && <div className="subtitle">{below}</div>}
      </div>
      {children && <div className="tools">{children}</div>}
    </div>
  );
}

/** A page with sibling pages, given as labels by path. */
export function TabbedHeader({ title, tabs }: { title: string; tabs: Record<string, string> }): ReactNode {
  return (
    <>
      <PageHeader title={title} />
      <nav className="tabs" aria-label={title}>
        {Object.entries(tabs).map(([to, label]) => (
          <NavLink key={to} to={to}>
            {label}
          </NavLink>
        ))}
      </nav>
    </>
  );
}

interface CardProps {
  title: string;
  note?: ReactNode;
  tools?: ReactNode;
  children: ReactNode;
}

export function Card({ title, note, tools, children }: CardProps): ReactNode {
  const heading = useId();
  return (
    <section className="card" aria-labelledby={heading}>
      <div className="card-header">
        <div>
          <h2 id={heading}>{title}</h2>
          {note && <p className="hint">{note}</p>}
        </div>
        {tools && <div className="tools">{tools}</div>}
      </div>
      {children}
    </section>
  );
}
