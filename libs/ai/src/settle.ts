import { CaptureError, type Charge, ConnectionError, isLedgerError, type LedgerClient } from '../../client/src';
import type { Settings } from './options';

type Usage = Charge['usage'];

const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 5000;

/** The clients whose key has been found to be bound, and so may not overdraw. */
const bound = new WeakSet<LedgerClient>();

/** Bills the call's counts. If the ledger refuses those, it bills the hold's amount, which cannot be refused. */
export async function capture(ledger: LedgerClient, settings: Settings, charge: Charge, held: number): Promise<void> {
  const deadline = Date.now() + settings.retryMs;
  const bill = (usage: Usage): Promise<unknown> =>
    untilAnswered(() => ledger.bill({ ...charge, usage }), deadline).catch((error: unknown) => {
      if (error instanceof CaptureError) throw error;
      throw new CaptureError(charge.holdId, undefined, error, { billed: 'unknown', charge: { ...charge, usage } });
    });

  try {
    await withOverdraw(ledger, charge.usage, bill);
  } catch (error) {
    if (!(error instanceof CaptureError) || error.billed === 'yes' || isUnanswered(error)) throw error;
    const { price, ...counts } = charge.usage;
    // After a lapse this may be refused too. The error to report is the one whose charge has the real counts.
    await bill({ ...counts, amount: held, estimated: true }).catch((second: unknown) => {
      throw isUnanswered(second) ? second : error;
    });
  }
}

/** Books a call that has no hold. */
export async function consume(
  ledger: LedgerClient,
  { account, member, retryMs }: Settings,
  usage: Usage,
  idempotencyKey: string,
): Promise<void> {
  const deadline = Date.now() + retryMs;
  await withOverdraw(ledger, usage, (body) =>
    untilAnswered(() => ledger.consume(account, { ...body, member }, { idempotencyKey }), deadline),
  );
}

export async function release(ledger: LedgerClient, { account, retryMs }: Settings, holdId: string): Promise<void> {
  try {
    await untilAnswered(() => ledger.holds.release(account, holdId), Date.now() + retryMs);
  } catch (error) {
    if (!isLedgerError(error, 'hold_closed')) throw error;
    const entry_id = error.problem?.lapsed?.entry_id;
    if (entry_id === undefined) return;
    // The lapse billed a call that then gave nothing. The key may not refund, or there may be no whole credit to.
    await ledger.refund(account, { entry_id }, { idempotencyKey: `refund:${holdId}` }).catch((refusal: unknown) => {
      if (isUnanswered(refusal)) throw refusal;
    });
  }
}

async function withOverdraw(
  ledger: LedgerClient,
  usage: Usage,
  send: (usage: Usage) => Promise<unknown>,
): Promise<unknown> {
  if (bound.has(ledger)) return send(usage);
  try {
    return await send({ ...usage, overdraw: true });
  } catch (error) {
    if (!isLedgerError(causeOf(error), 'forbidden')) throw error;
    bound.add(ledger);
    return send(usage);
  }
}

/** An attempt that hangs is given up at the deadline, but has a few seconds however late it starts. */
async function untilAnswered(attempt: () => Promise<unknown>, deadline: number): Promise<void> {
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    try {
      return await within(Math.max(deadline - Date.now(), LONGEST_PAUSE_MS), attempt());
    } catch (error) {
      const left = deadline - Date.now();
      if (!isUnanswered(error) || left <= 0) throw error;
      await new Promise((resolve) => setTimeout(resolve, Math.min(pause, left)));
    }
  }
}

function within(milliseconds: number, work: Promise<unknown>): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new ConnectionError('The ledger did not answer.', undefined)), milliseconds);
    void work.then(() => resolve(), reject).finally(() => clearTimeout(timer));
  });
}

function causeOf(error: unknown): unknown {
  return error instanceof CaptureError ? error.cause : error;
}

/** An error that is not one of the ledger's problems came from something in between. */
function isUnanswered(error: unknown): boolean {
  const cause = causeOf(error);
  if (!isLedgerError(cause)) return cause instanceof ConnectionError;
  return cause.code === undefined || cause.status === 429 || cause.status >= 500;
}
