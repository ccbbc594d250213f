import { isLedgerError } from '@app/client';
import { useQuery, useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../session/session';
import { Badge, Muted, Text } from '../ui/values';

const NAMES_FRESH_MS = 60_000;

/** Who made an entry or a change: the key's name where that may be read, and else the end of its id. */
export function Actor({ id, inFull = false }: { id: string; inFull?: boolean }): ReactNode {
  const { api, key, may } = useSession();
  const asked = useQuery({
    ...api.key(id),
    enabled: may('audit') && id !== key.id && id !== 'system',
    staleTime: NAMES_FRESH_MS,
  });
  if (id === 'system') return <Muted>system</Muted>;

  const known = id === key.id ? key : asked.data;
  if (!known) return <code title={id}>{inFull ? id : `…${id.slice(-8)}`}</code>;
  if (!inFull) return <Text of={known.name} />;
  return (
    <>
      <Text of={known.name} /> {known.revoked_at && <Badge tone="bad">Revoked</Badge>}{' '}
      <code className="muted">{id}</code>
    </>
  );
}

/** Looks up the names of some actors, by id. One that the key may not read is left without. */
export function useActorNames(): (ids: readonly string[]) => Promise<Map<string, string | undefined>> {
  const { api, key, may } = useSession();
  const cache = useQueryClient();

  async function nameOf(id: string): Promise<string | undefined> {
    if (id === 'system') return id;
    if (id === key.id) return key.name;
    if (!may('audit')) return undefined;
    try {
      return (await cache.fetchQuery({ ...api.key(id), staleTime: NAMES_FRESH_MS })).name;
    } catch (error) {
      if (isLedgerError(error, 'not_found')) return undefined;
      throw error;
    }
  }

  return async (ids) => {
    const names = new Map<string, string | undefined>();
    for (const id of new Set(ids)) names.set(id, await nameOf(id));
    return names;
  };
}
