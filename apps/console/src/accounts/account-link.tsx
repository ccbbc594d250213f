import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Account } from '../api/api';
import { useSession } from '../session/session';
import { Text } from '../ui/values';

type Named = Pick<Account, 'id' | 'external_id' | 'name' | 'email'>;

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

/** An account known only by its id. It gets its name and a link if the key reaches it. */
export function AccountLink({ id }: { id: string }): ReactNode {
  const { api, key, may } = useSession();
  const reached = may('credits:read') && (key.account_id ?? id) === id;
  const { data } = useQuery({ ...api.account(id), enabled: reached, staleTime: NAMES_FRESH_MS });
  if (!reached) return <code>{id}</code>;
  return (
    <Link className="name" to={accountPath(id)}>
      <Text of={data ? nameOf(data) : id} />
    </Link>
  );
}
