import { CircleCheck } from 'lucide-react';
import { createContext, type ReactNode, useContext, useEffect, useState } from 'react';

const SHOWN_MS = 6000;

const ToastContext = createContext<(message: string) => void>(() => undefined);

export function useToast(): (message: string) => void {
  return useContext(ToastContext);
}

export function Toasts({ children }: { children: ReactNode }): ReactNode {
  const [toast, setToast] = useState<{ message: string }>();
  useEffect(() => {
    // A newer message may have been set, and not yet rendered, as this one's time runs out.
    const timer = setTimeout(() => setToast((shown) => (shown === toast ? undefined : shown)), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [toast]);

  return (
    <ToastContext value={(message) => setToast({ message })}>
      {children}
      <div className="toasts" role="status">
        {toast && (
          <p>
            <CircleCheck />
            {toast.message}
          </p>
        )}
      </div>
    </ToastContext>
  );
}
