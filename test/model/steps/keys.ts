import { activeMembers } from '../naive/figures';
import { type Account, Id, type Key } from '../naive/state';
import { type Run, write } from '../run';
import { anAccount, aName } from './choices';

export async function bindKey(run: Run, account: Account, memberId?: string): Promise<Key> {
  const key = { id: new Id(), secret: new Id(), account, memberId };
  const scopes = ['credits:read', 'credits:consume'];
  const body = { name: 'customer', scopes, account: aName(run, account), member: memberId };
  const expected = { id: key.id, secret: key.secret, account_id: account.id, member_id: memberId ?? null };
  await write(run, [account], { method: 'POST', path: '/v1/keys', body }, { status: 201, body: expected });
  run.world.boundKeys.push(key);
  return key;
}

export async function createKey(run: Run): Promise<void> {
  const { dice } = run;
  const account = anAccount(run, dice.chance(70) ? 'organization' : undefined);
  await bindKey(run, account, dice.chance(75) ? dice.pick(activeMembers(account))?.id : undefined);
}
