// Daily and weekly credits. What is said of a day here holds for a week.
import { DAY, iso, midnightBefore, mondayOf } from './calendar';
import { repayDebts } from './debts';
import { free, min, pinned, room, sum, total } from './figures';
import { expire, first, freeParts, openGrant, take } from './grants';
import { reach } from './outcomes';
import { type Account, type Cycle, CYCLES, Id } from './state';
import { issue } from './topups';

const startOf = (cycle: Cycle, time: number) => (cycle === 'daily' ? midnightBefore(time) : Date.parse(mondayOf(time)));
export const endOf = (cycle: Cycle, time: number) => startOf(cycle, time) + (cycle === 'daily' ? DAY : 7 * DAY);
export const cyclesEnding = (time: number) => CYCLES.filter((cycle) => startOf(cycle, time) === time);

const grantsOf = (account: Account, cycle: Cycle) =>
  account.grants.filter((grant) => grant.category === cycle && !grant.ended);
const leftOf = (account: Account, cycle: Cycle) => sum(grantsOf(account, cycle), (grant) => free(account, grant));
const termsOf = ({ onlyFor }: Account, cycle: Cycle) => ({
  category: cycle,
  priority: cycle === 'daily' ? 10 : 20,
  onlyFor,
});

function topUp(account: Account, cycle: Cycle, lacking: bigint): void {
  const amount = min(lacking, room(account));
  if (amount > 0n) issue(account, amount, termsOf(account, cycle));
}

/** Tops up whatever size has risen above the most that it has been, but for those whose end is about to follow. */
export function raiseSizes(account: Account, ending: Cycle[] = []): void {
  for (const cycle of CYCLES) {
    const { size, most } = account.sizes[cycle];
    if (size <= most) continue;
    if (ending.includes(cycle)) {
      reach(account, "size raised by a period's end at midnight");
      continue;
    }
    if (most > 0n) reach(account, 'size raised partway');
    account.sizes[cycle].most = size;
    topUp(account, cycle, size - most);
  }
}

export function isIdle(account: Account, cycle: Cycle): boolean {
  const grants = grantsOf(account, cycle);
  const wasSpent = grants.some(({ moves }) =>
    moves.some((move) => move.after < move.before && move.cause !== 'expiry'),
  );
  const isHeld = grants.some((grant) => pinned(account, grant) > 0n);
  return leftOf(account, cycle) === account.sizes[cycle].size && !isHeld && !wasSpent;
}

export function endCycle(account: Account, cycle: Cycle): void {
  const { size } = account.sizes[cycle];
  account.sizes[cycle].most = size;
  if (isIdle(account, cycle)) return size > 0n ? reach(account, `${cycle} credits left idle`) : undefined;

  const grants = grantsOf(account, cycle);
  const unused = () => freeParts(account, (grant) => grants.includes(grant));
  if (grants.some((grant) => pinned(account, grant) > 0n)) reach(account, 'day or week ended with credits held');
  if (leftOf(account, cycle) > size) reach(account, 'day or week ended above its size');
  for (const grant of grants) grant.ended = true;
  const kept = first(unused(), size);
  take(account, kept);
  if (total(kept) > 0n) openGrant(account, new Id(), total(kept), termsOf(account, cycle));
  expire(account, unused());
  repayDebts(account);
  topUp(account, cycle, size - total(kept));
  if (total(kept) < size) reach(account, `${cycle} credits made up`);
}

export function showCycle(account: Account, cycle: Cycle) {
  const [{ size, most }, left] = [account.sizes[cycle], leftOf(account, cycle)];
  return size + left > 0n ? { credits: most, left, resets_at: iso(endOf(cycle, account.world.now)) } : null;
}
