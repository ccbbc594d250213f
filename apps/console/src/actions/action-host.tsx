import { createContext, type ReactNode, useContext, useState } from 'react';

const HostContext = createContext<(dialog: ReactNode) => void>(() => undefined);

export function useActionHost(): (dialog: ReactNode) => void {
  return useContext(HostContext);
}

/**
 * Holds the open dialog above the pages. The row that opened it may vanish, as when the ledger cannot be reached, and
 * the dialog must not go with it: it has the idempotency key that makes a retry safe.
 */
export function ActionHost({ children }: { children: ReactNode }): ReactNode {
  const [dialog, setDialog] = useState<ReactNode>();
  return (
    <HostContext value={setDialog}>
      {children}
      {dialog}
    </HostContext>
  );
}
