import { type Account, checkHoldOwner, type Facts, type Refusal, refuse } from '@app/domain';
import type { Submission } from './submission';

/** What a bound key may not do, even on its own account. */
export function checkSender(account: Account, facts: Facts, { command, sender }: Submission): Refusal | undefined {
  if (!sender?.bound) return undefined;
  if ('overdraw' in command && command.overdraw) return refuse('forbidden', 'A bound key may not overdraw');
  if ('settled' in command && command.settled) return refuse('forbidden', 'A bound key may not send settled history');
  if ('price_version' in command) return refuse('forbidden', "A bound key may not name a price's version");
  if ('hold_id' in command) return checkHoldOwner(account, facts, command.hold_id, sender.actor);
  const namesAnother = sender.member !== undefined && 'member_id' in command && command.member_id !== sender.member;
  return namesAnother ? refuse('forbidden', 'This key spends only as its own member') : undefined;
}
