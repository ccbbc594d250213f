import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Account } from '../api/api';
import { useSession } from '../session/session';
import { Muted, Text } from '../ui/values';

type Named = Pick<Account, 'id'> & Partial<Pick<Account, 'external_id' | 'name' | 'email'>>;

const NAMES_FRESH_MS = 60_000;

export function accountPath(account: string): string {
  return `/accounts/${encodeURIComponent(account)}`;
}

export function nameOf({ id, external_id, name, email }: Named): string {
  return name || external_id || email || id;
}

export function AccountName({ account, to = accountPath(account.id) }: { account: Named; to?: string }): ReactNode {
  const name = nameOf(account);
  return (
    <>
      <Link className="name" to={to}>
        <Text of={name} />
      </Link>
      {account.email && account.email !== name && (
        <span className="aside">
          <Text of={account.email} />
        </span>
      )}
    </>
  );
}

export function ExternalId({ of: id }: { of?: string | null }): ReactNode {
  return id ? (
    <code className="clipped">
      <Text of={id} />
    </code>
  ) : (
    <Muted />
  );
}

function useReaches(id: string): boolean {
  const { key, may } = useSession();
  return may('credits:read') && key.member_id === null && (key.account_id ?? id) === id;
}

/** An account known only by its id. It gets its name if the key reaches it. */
export function AccountLabel({ id }: { id: string }): ReactNode {
  const { api } = useSession();
  const reached = useReaches(id);
  const { data } = useQuery({ ...api.account(id), enabled: reached, staleTime: NAMES_FRESH_MS });
  return reached ? <Text of={data ? nameOf(data) : id} /> : <code>{id}</code>;
}

/** And a link too. */
export function AccountLink({ id }: { id: string }): ReactNode {
  const label = <AccountLabel id={id} />;
  return useReaches(id) ? (
    <Link className="name" to={accountPath(id)}>
      {label}
    </Link>
  ) : (
    label
  );
}
