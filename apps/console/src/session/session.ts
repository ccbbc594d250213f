import { createContext, useContext } from 'react';
import { type Api, type Clock, fresh, type Key, type Read, type Scope } from '../api/api';
import type { Day } from '../format/days';

export interface Session {
  api: Api;
  key: Key;
  clock: Clock;
  /** By the ledger's clock, which in a sandbox may be years from the browser's. */
  today: Day;
  may: (scope: Scope) => boolean;
  signOut: () => void;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  const session = useContext(SessionContext);
  if (!session) throw new Error('No key is signed in');
  return session;
}

/** Reads an account as it is at this moment, for a dialog that can do without: undefined if the key or the ledger will not. */
export function usePeek(): <Result>(read: Read<Result>) => Promise<Result | undefined> {
  const { may } = useSession();
  return async (read) => (may('credits:read') ? fresh(read).catch(() => undefined) : undefined);
}

/** Decides only what is offered. The server decides what is done. */
export function allows({ scopes }: Key, needed: Scope): boolean {
  return scopes.includes(needed) || scopes.includes('admin') || (needed === 'credits:read' && scopes.includes('audit'));
}
