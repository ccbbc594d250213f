import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { createPortal } from 'react-dom';

interface DialogProps {
  title: string;
  subject?: ReactNode;
  /** Escape does nothing meanwhile. */
  locked?: boolean;
  onClose: () => void;
  children: ReactNode;
}

/** The browser's own modal, which keeps the focus inside and hands it back afterwards. */
export function Dialog({ title, subject, locked = false, onClose, children }: DialogProps): ReactNode {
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
      <hgroup id={heading}>
        <h2>{title}</h2>
        {subject && <p className="subject">{typeof subject === 'string' ? <bdi>{subject}</bdi> : subject}</p>}
      </hgroup>
      {children}
    </dialog>,
    document.body,
  );
}
