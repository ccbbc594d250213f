import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { createPortal } from 'react-dom';

interface DialogProps {
  title: string;
  /** Escape does nothing meanwhile. */
  locked?: boolean;
  onClose: () => void;
  children: ReactNode;
}

/** The browser's own modal, which keeps the focus inside and hands it back afterwards. */
export function Dialog({ title, locked = false, onClose, children }: DialogProps): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    return () => element?.close();
  }, []);

  return createPortal(
    <dialog
      ref={dialog}
      aria-labelledby={heading}
      onCancel={(event) => locked && event.preventDefault()}
      // A second Escape closes a dialog whatever its `cancel` handler says.
      onClose={({ currentTarget }) => currentTarget.open || (locked ? currentTarget.showModal() : onClose())}
    >
      <h2 id={heading}>{title}</h2>
      {children}
    </dialog>,
    document.body,
  );
}
