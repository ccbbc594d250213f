import { isLedgerError, newIdempotencyKey } from '@app/client';
import { useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useLocation, useNavigationType } from 'react-router';
import { Copyable } from '../ui/copyable';
import { Dialog } from '../ui/dialog';
import { messageOf, Notice } from '../ui/states';
import { useToast } from '../ui/toasts';
import { type Fact, Facts } from '../ui/values';
import { useActionHost } from './action-host';
import { FieldErrorContext } from './fields';
import { FieldError, Form, FormError } from './form';

export interface Outcome {
  message: string;
  /** Shown once, in the dialog. */
  secret?: string;
  /** It was done, but not all is well, so the dialog stays to say so. */
  warning?: string;
}

interface Review {
  facts: readonly Fact[];
  /** Why it may not do what the user expects. */
  warning?: string;
  note?: string;
  confirm: string;
  destructive?: boolean;
}

export interface Intent {
  /** What is put to the user before anything is sent. Without it, the form's own button sends. */
  review?: Review;
  send: (idempotencyKey: string) => Promise<Outcome>;
}

interface ActionProps {
  /** The button that opens the dialog. */
  label: ReactNode;
  look?: 'primary' | 'quiet';
  title: string;
  /** What it acts on, named at every step. Null only for something that does not exist yet. */
  subject: ReactNode;
  /** The form's button. */
  submit?: string;
  destructive?: boolean;
  prepare: (form: Form) => Intent | Promise<Intent>;
  /** The form's fields. */
  children: ReactNode;
}

/** A button, and the dialog behind it: fill in, review, confirm. */
export function Action({ label, look, ...dialog }: ActionProps): ReactNode {
  const show = useActionHost();
  const open = (): void => show(<ActionDialog {...dialog} close={() => show(null)} />);
  return (
    <button className={`button ${look ?? ''}`} aria-haspopup="dialog" onClick={open}>
      {label}
    </button>
  );
}

function ActionDialog({
  title,
  subject,
  submit = 'Review',
  destructive,
  prepare,
  close,
  children,
}: Omit<ActionProps, 'label'> & { close: () => void }): ReactNode {
  const cache = useQueryClient();
  const toast = useToast();
  // One key for the dialog's whole life. The ledger forgets a refusal, so a corrected form can use it again; and if an
  // attempt whose answer was lost did go through, nothing sent from here, edited or not, can post a second time.
  const [idempotencyKey] = useState(newIdempotencyKey);
  const [intent, setIntent] = useState<Intent>();
  const [fieldError, setFieldError] = useState<FieldError>();
  const [problem, setProblem] = useState<string>();
  const [outcome, setOutcome] = useState<Outcome>();
  const [sending, setSending] = useState(false);
  const inFlight = useRef(false);
  // What was sent before the page was left is seen through: its answer may be a failure, or a secret.
  useLeaving(() => inFlight.current || close());

  async function send(confirmed: Intent): Promise<void> {
    if (inFlight.current) return;
    inFlight.current = true;
    setSending(true);
    setProblem(undefined);
    try {
      const done = await confirmed.send(idempotencyKey);
      if (done.secret ?? done.warning) return setOutcome(done);
      toast(done.message);
      close();
    } catch (error) {
      setProblem(explain(error));
      inFlight.current = false;
    } finally {
      setSending(false);
      void cache.invalidateQueries();
    }
  }

  async function review(form: HTMLFormElement): Promise<void> {
    setFieldError(undefined);
    setProblem(undefined);
    try {
      const prepared = await prepare(new Form(new FormData(form)));
      if (prepared.review) setIntent(prepared);
      else await send(prepared);
    } catch (error) {
      if (!(error instanceof FieldError)) return setProblem(messageOf(error));
      setFieldError(error);
      form.querySelector<HTMLElement>(`[name="${error.field}"]`)?.focus();
    }
  }

  const failure = problem && <Notice tone="bad">{problem}</Notice>;
  const sendLook = (destructive ?? intent?.review?.destructive) ? 'button danger' : 'button primary';
  return (
    <Dialog title={title} subject={subject} locked={sending} onClose={close}>
      <form
        hidden={intent !== undefined || outcome !== undefined}
        onSubmit={(event) => {
          event.preventDefault();
          void review(event.currentTarget);
        }}
      >
        <FieldErrorContext value={fieldError}>{children}</FieldErrorContext>
        {!intent && failure}
        <div className="dialog-buttons">
          <button type="button" className="button" disabled={sending} onClick={close}>
            Cancel
          </button>
          <button className={sendLook} aria-disabled={sending}>
            {submit}
          </button>
        </div>
      </form>
      {intent?.review && (
        <div className="step" tabIndex={-1} ref={takeFocus}>
          <Facts facts={intent.review.facts} />
          {intent.review.warning && <Notice tone="warn">{intent.review.warning}</Notice>}
          {intent.review.note && <p className="hint">{intent.review.note}</p>}
          {failure}
          <div className="dialog-buttons">
            <button className="button" disabled={sending} onClick={() => setIntent(undefined)}>
              Back
            </button>
            {/* The second half of a double click on Review may land here, and confirms nothing. */}
            <button
              className={sendLook}
              aria-disabled={sending}
              onClick={({ detail }) => detail > 1 || void send(intent)}
            >
              {intent.review.confirm}
            </button>
          </div>
        </div>
      )}
      {outcome && (
        <div className="step" tabIndex={-1} ref={takeFocus}>
          <p>{outcome.message}</p>
          {outcome.secret && <Copyable block what="the secret" text={outcome.secret} />}
          {outcome.warning && <Notice tone="warn">{outcome.warning}</Notice>}
          <div className="dialog-buttons">
            <button className="button primary" onClick={({ detail }) => detail > 1 || close()}>
              Done
            </button>
          </div>
        </div>
      )}
    </Dialog>
  );
}

/** Calls back on Back, Forward or a link. A page that only rewrites its own address has not been left. */
function useLeaving(onLeave: () => unknown): void {
  const { key } = useLocation();
  const [opened] = useState(key);
  const rewritten = String(useNavigationType()) === 'REPLACE';
  useEffect(() => {
    if (key !== opened && !rewritten) onLeave();
  }, [key]);
}

/** The step takes the focus, not its button, so a held Enter key confirms nothing. */
function takeFocus(step: HTMLElement | null): void {
  step?.focus();
}

function explain(error: unknown): string {
  if (isLedgerError(error, 'idempotency_key_reused')) {
    return 'Your earlier attempt did go through, so this one was not made. Close this dialog to see the result.';
  }
  if (error instanceof FormError || (isLedgerError(error) && error.status < 500)) return error.message;
  return `${messageOf(error)} It may or may not have gone through. It is safe to try again from this dialog.`;
}
