import { anyOrder } from '../expectation';
import { consumptions, sum, usage } from '../naive/figures';
import { showHold } from '../naive/holds';
import { reach } from '../naive/outcomes';
import { read, readList, type Run } from '../run';
import { aLimit, under } from './account';

const CLOSED_TO_MEMBERS = ['balance', 'grants', 'entries', 'members'];

/** A member's key sees its own holds and usage, and nothing of the pool. */
export async function readAsMember(run: Run) {
  const caller = run.dice.pick(run.world.boundKeys.filter((key) => key.memberId));
  if (!caller) return;
  const account = caller.account!;
  const holds = account.holds
    .filter((hold) => hold.memberId === caller.memberId)
    .map((hold) => showHold(account, hold));
  const entries = consumptions(account).filter((entry) => entry.fields.member_id === caller.memberId);
  const meta = { total_credits: sum(entries, usage), total_queries: entries.length };
  const [closed, limit] = [run.dice.pick(CLOSED_TO_MEMBERS), aLimit(run, holds.length)];
  reach(account, "reading by a member's key");

  await readList(run, under(account, 'holds'), { caller, limit }, anyOrder(holds, 'id'));
  await read(run, '/v1/credits/usage', { caller }, { meta });
  await read(run, under(account, closed), { caller }, { code: 'forbidden' }, 403);
}
