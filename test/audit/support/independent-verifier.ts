// Follows docs/journal-format.md alone, and shares no code with the ledger. If it needs a change, so does that page.
import { createHash } from 'node:crypto';

const sha256 = (bytes: string | Buffer) => createHash('sha256').update(bytes).digest('hex');

const ESCAPES: Record<string, string> = {
  '"': '\\"',
  '\\': '\\\\',
  '\b': '\\b',
  '\t': '\\t',
  '\n': '\\n',
  '\f': '\\f',
  '\r': '\\r',
};

function quote(text: string): string {
  const spell = (c: string) => ESCAPES[c] ?? (c < ' ' ? `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}` : c);
  return `"${text.replace(/[^\w .:-]/g, spell)}"`;
}

function canonicalForm(value: any): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'number') return BigInt(value).toString();
  if (value === null || typeof value === 'boolean') return String(value);
  if (Array.isArray(value)) return `[${value.map(canonicalForm).join(',')}]`;
  const keys = Object.keys(value).sort(); // JavaScript compares UTF-16 code units
  return `{${keys.map((key) => `${quote(key)}:${canonicalForm(value[key])}`).join(',')}}`;
}

/** The debited and the credited account, or nothing if the delta's sign does not fit the type. */
function chart(type: string, wallet: string, { delta, category, entry_id }: any): string[] | undefined {
  if (delta > 0 && type === 'topup') return [`issued:${category}`, wallet];
  if (delta > 0 && type === 'refund') return ['refunded', wallet];
  if (delta > 0 && type === 'adjustment') return ['adjustments', wallet];
  if (delta < 0 && type === 'adjustment') return [wallet, entry_id ? 'reversed' : 'adjustments'];
  if (delta < 0 && type === 'expiry') return [wallet, 'expired'];
  return delta <= 0 && type === 'consume' ? [wallet, 'consumed'] : undefined;
}

/** Throws the position of the first fault. Otherwise gives the last checkpoint and each account's balance. */
export function verifyIndependently(text: string) {
  const accounts = new Map<string, any>();
  let position = 0;
  let digest = '00'.repeat(32);

  for (const line of text.split('\n').filter(Boolean)) {
    const { position: given, hash, ...event } = JSON.parse(line);
    const demand = (holds: boolean) => {
      if (!holds) throw new Error(`Fault at position ${position}`);
    };
    const last = accounts.get(event.account_id) ?? { version: 0, hash: null, recorded_at: '', sequence: 0, balance: 0 };
    demand(given === ++position);
    demand(hash === sha256(canonicalForm(event)));
    demand(event.version === last.version + 1 && event.previous_hash === last.hash);
    demand((event.type === 'account_opened') === (event.version === 1) && event.recorded_at >= last.recorded_at);

    const { data } = event;
    if (['topup', 'consume', 'refund', 'adjustment', 'expiry'].includes(event.type)) {
      const sides = chart(event.type, `wallet:${event.account_id}`, data) ?? [];
      const due = sides.map((ledger_account, n) => ({
        ledger_account,
        side: ['debit', 'credit'][n],
        amount: Math.abs(data.delta),
      }));
      demand(due.length === 2 && canonicalForm(data.postings ?? null) === canonicalForm(due));
      demand(data.sequence === ++last.sequence && data.balance_after === (last.balance += data.delta));
    } else {
      demand(!('delta' in data) && !('postings' in data));
    }
    accounts.set(event.account_id, { ...last, version: event.version, hash, recorded_at: event.recorded_at });
    digest = sha256(Buffer.concat([Buffer.from(digest, 'hex'), Buffer.from(hash, 'hex')]));
  }
  const balances = Object.fromEntries([...accounts].map(([id, { balance }]) => [id, balance]));
  return { checkpoint: { position, digest }, balances };
}

/** Throws the number of the first fault. Otherwise gives the change log's part of a checkpoint. */
export function verifyChangesIndependently(changes: any[]) {
  let last = { number: 0, hash: null };
  for (const { hash, ...change } of changes) {
    const follows = change.number === last.number + 1 && change.previous_hash === last.hash;
    if (!follows || hash !== sha256(canonicalForm(change))) throw new Error(`Fault at change ${last.number + 1}`);
    last = { number: change.number, hash };
  }
  return { number: last.number, hash: last.hash ?? '00'.repeat(32) };
}
