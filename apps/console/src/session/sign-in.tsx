import { isLedgerError } from '@app/client';
import { type ReactNode, useState } from 'react';
import { Api } from '../api/api';
import { Brand } from '../shell/brand';
import { useTitle } from '../ui/page';
import { messageOf, Notice } from '../ui/states';

export function SignIn({ notice, onAccepted }: { notice?: string; onAccepted: (secret: string) => void }): ReactNode {
  const [typed, setTyped] = useState('');
  const [problem, setProblem] = useState(notice);
  const [checking, setChecking] = useState(false);
  useTitle('Sign in');

  async function check(): Promise<void> {
    const secret = typed.trim();
    if (!/^[!-~]+$/.test(secret)) return setProblem('That is not an API key. A key is one word, such as sk_…');
    setChecking(true);
    try {
      await new Api(secret).currentKey().queryFn({});
      onAccepted(secret);
    } catch (error) {
      setProblem(
        isLedgerError(error, 'unauthenticated') ? 'This key is unknown, revoked or expired.' : messageOf(error),
      );
      setChecking(false);
    }
  }

  return (
    <main className="entrance">
      <Brand />
      <form
        className="card sign-in"
        onSubmit={(event) => {
          event.preventDefault();
          void check();
        }}
      >
        <h1>Sign in</h1>
        <div className="field">
          <label htmlFor="key">API key</label>
          {/* It has no name, so that no submission of the form could put the key in a URL. */}
          <input
            id="key"
            type="password"
            placeholder="sk_…"
            autoComplete="off"
            autoFocus
            required
            aria-describedby="key-hint"
            value={typed}
            onChange={(event) => setTyped(event.target.value)}
          />
          <p className="hint" id="key-hint">
            Kept for this tab only.
          </p>
        </div>
        {problem && <Notice tone="bad">{problem}</Notice>}
        <button className="button primary" disabled={checking}>
          Sign in
        </button>
      </form>
      <p className="hint">
        The admin key is <code>LEDGER_ADMIN_KEY</code>, or is in the file that the server named when it started.
      </p>
    </main>
  );
}
