import { HOUR, iso } from '../naive/calendar';
import { type Command, execute } from '../naive/commands';
import { room } from '../naive/figures';
import type { Account, Answer, Body } from '../naive/state';
import { type Run, write } from '../run';
import { anAccount, aName, LARGEST_AMOUNT } from './choices';
import { aCommand, anEntryCommand } from './random-commands';

const ENTRY_ROUTES: Record<string, string> = {
  topup: 'topups',
  consume: 'consumptions',
  refund: 'refunds',
  adjustment: 'adjustments',
  expiry: 'expiries',
};

interface Item {
  account: Account;
  command: Command;
  key: string | null;
}

/** The same body in other words, which must make no difference to an idempotency key. */
function respell(run: Run, { type, body }: Command): Body {
  const { dice, world } = run;
  const fields = Object.entries(body).map(([field, value]) => {
    if (field.endsWith('_at') && dice.chance(20))
      return [field, iso(Date.parse(value) + 2 * HOUR).replace('Z', '+02:00')];
    const member = field === 'member' && world.accounts.find((account) => account.id === value);
    return [field, member ? aName(run, member) : value];
  });
  const nulls = type in ENTRY_ROUTES ? dice.sometimes(10, { reason: null, occurred_at: null }) : {};
  return { ...nulls, ...Object.fromEntries(dice.chance(20) ? fields.reverse() : fields) };
}

/** A new command, a retry of an earlier one, or a new one under a key that is taken. */
function anItem(run: Run, account: Account, newKey: string | null, batched: boolean): Item {
  const { dice } = run;
  const command = (batched ? anEntryCommand : aCommand)(run, account);
  const retriable = account.remembered.filter((use) => !batched || (use.command as Command).type in ENTRY_ROUTES);
  const earlier = dice.pick(dice.chance(30) ? retriable.slice(-1) : retriable);
  if (!earlier || dice.chance(88)) return { account, command, key: newKey };
  return { account, command: dice.chance(75) ? (earlier.command as Command) : command, key: earlier.key };
}

export async function sendAlone(run: Run): Promise<void> {
  const { dice } = run;
  // Keys are drawn from few enough that accounts share them, and that a refused command's key comes up again.
  const newKey = dice.chance(75) ? `key-${dice.int(1, 400)}` : null;
  const { account, command, key } = anItem(run, anAccount(run), newKey, false);
  const route = command.holdId ? `holds/${command.holdId}/${command.type}` : (ENTRY_ROUTES[command.type] ?? 'holds');
  const request = {
    method: 'POST',
    path: `/v1/accounts/${aName(run, account)}/${route}`,
    body: command.type === 'release' ? undefined : respell(run, command),
    headers: key ? { 'idempotency-key': key } : undefined,
  };
  const copies = key && dice.chance(10) ? 3 : 1;
  await write(run, [account], request, ...Array.from({ length: copies }, () => execute(account, command, key)));
}

/** Each item is made after the model has taken the one before, so that it aims at the state it will meet. */
async function sendItems(run: Run, count: number, makeItem: (key: string) => Item): Promise<void> {
  const minimal = run.dice.chance(20);
  const resultOf = ({ status, body, replayed = false }: Answer) =>
    status >= 400 ? { status, error: body } : { status, replayed, ...(minimal ? { id: body!.id } : { entry: body }) };

  const sent = Array.from({ length: count }, (_, i) => {
    const { account, command, key } = makeItem(`batch-${run.transcript.length}-${i}`);
    const item = { type: command.type, account: aName(run, account), idempotency_key: key, ...respell(run, command) };
    return { account, item, result: resultOf(execute(account, command, key)) };
  });
  const request = {
    method: 'POST',
    path: '/v1/batch',
    body: { items: sent.map(({ item }) => item) },
    headers: minimal ? { prefer: 'return=minimal' } : undefined,
  };
  const accounts = [...new Set(sent.map(({ account }) => account))];
  await write(run, accounts, request, { status: 200, body: { results: sent.map(({ result }) => result) } });
}

export function sendBatch(run: Run): Promise<void> {
  return sendItems(run, run.dice.int(1, 12), (key) => anItem(run, anAccount(run), key, true));
}

/** Takes an account to the balance limit, or to just short of it, and tries to go past. */
export function fillToTheLimit(run: Run): Promise<void> {
  const account = anAccount(run);
  const short = run.dice.pick([0, 1, 30]);
  return sendItems(run, 11, (key) => {
    const gap = Number(room(account)) - short;
    const amount = gap > 0 ? Math.min(gap, LARGEST_AMOUNT) : short + 1;
    return { account, key, command: { type: 'topup', body: { amount } } };
  });
}
