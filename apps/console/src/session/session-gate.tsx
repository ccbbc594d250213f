import { isLedgerError } from '@app/client';
import { QueryCache, QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { Api } from '../api/api';
import { dayOf } from '../format/days';
import { Failure, Skeleton } from '../ui/states';
import { allows, type Session, SessionContext } from './session';
import { SignIn } from './sign-in';

const STORED_KEY = 'credit-ledger.key';
const CLOCK_INTERVAL_MS = 30_000;

/** Shows its children to a valid key, and the sign-in form to anyone else. */
export function SessionGate({ children }: { children: ReactNode }): ReactNode {
  const [secret, setSecret] = useState(() => sessionStorage.getItem(STORED_KEY));
  const [notice, setNotice] = useState<string>();
  const navigate = useNavigate();

  function signIn(accepted: string): void {
    sessionStorage.setItem(STORED_KEY, accepted);
    setSecret(accepted);
  }

  function signOut(why?: string): void {
    sessionStorage.removeItem(STORED_KEY);
    setNotice(why);
    setSecret(null);
    // Whoever signs in next starts at their own first page.
    void navigate('/', { replace: true });
  }

  if (secret === null) return <SignIn notice={notice} onAccepted={signIn} />;
  return (
    <SignedIn secret={secret} signOut={signOut}>
      {children}
    </SignedIn>
  );
}

interface SignedInProps {
  secret: string;
  signOut: (why?: string) => void;
  children: ReactNode;
}

function SignedIn({ secret, signOut, children }: SignedInProps): ReactNode {
  const [api] = useState(() => new Api(secret));
  // The cache ends with the sign-in, so one key never sees what another read.
  const [cache] = useState(() => createCache(() => signOut('Your key was revoked or has expired.')));
  const key = useQuery(api.currentKey(), cache);
  const clock = useQuery({ ...api.clock(), refetchInterval: CLOCK_INTERVAL_MS }, cache);

  if (!key.data || !clock.data) {
    const error = key.error ?? clock.error;
    return (
      <main className="entrance">
        <div className="card">
          {error ? <Failure error={error} retry={() => void cache.refetchQueries()} /> : <Skeleton rows={3} />}
        </div>
      </main>
    );
  }

  const session: Session = {
    api,
    key: key.data,
    clock: clock.data,
    today: dayOf(clock.data.now),
    may: (scope) => allows(key.data, scope),
    signOut: () => signOut(),
  };
  return (
    <QueryClientProvider client={cache}>
      <SessionContext value={session}>{children}</SessionContext>
    </QueryClientProvider>
  );
}

function createCache(onUnauthenticated: () => void): QueryClient {
  return new QueryClient({
    // The client has retries of its own, and a ledger on this machine answers while the browser is offline.
    defaultOptions: { queries: { retry: false, networkMode: 'always', staleTime: 2000 } },
    queryCache: new QueryCache({
      onError(error) {
        if (isLedgerError(error, 'unauthenticated')) onUnauthenticated();
      },
    }),
  });
}
