import type { Credits, EventOf } from '@app/domain';
import type { LoggedPlan } from '../changes/change-log';
import { shown } from '../fault';
import { type Allotment, type Book, MAX_AMOUNT, type Period, type Sources, sum } from './book';
import { breach, expectFields, matches } from './breach';
import { enterPeriod } from './calendar';
import { resize } from './cycles';
import { update } from './grant-lists';
import { drawsOn, openGrant, take } from './grants';
import { roomAbove } from './limits';
import { noteMove } from './rollovers';
import { expectSomeVersion, namedVersion, versionsOf } from './versions';

type PeriodEnd = EventOf<'period_ended' | 'period_restarted'>;

/** What an account takes from its plan when it reads it. */
type Reading = Pick<LoggedPlan, 'daily_credits' | 'weekly_credits' | 'only_for'>;

const UNREAD = "the reading of the plan's daily credits, weekly credits and only_for is missing";

/** Unused plan credits roll over, as many as the plan's limit allows, and `next` begins. */
export function checkRollover(book: Book, sources: Sources, event: PeriodEnd, next: Period): void {
  const { carried, room = 0, plan_version } = event.data;
  const { plan } = book.terms;
  const grants = book.lists.plan.flat();
  const [unused, moved] = [sum(drawsOn(grants)), sum(carried)];

  if (book.modern && event.data.room === undefined) breach('it does not say what room its rollover left');
  if (plan === null) expectFields({ room, plan_version }, { room: 0, plan_version: undefined });
  const limits = plan === null ? [{ rollover_limit: 0 }] : candidates(book, sources, plan, plan_version);
  const fits = ({ rollover_limit }: { rollover_limit: Credits }): boolean =>
    moved === Math.min(unused, rollover_limit) && (!book.modern || room === rollover_limit - moved);
  if (!(limits ?? [{ rollover_limit: Math.min(moved + room, MAX_AMOUNT) }]).some(fits)) {
    breach(`it rolls over ${moved} of ${unused} unused credits and leaves room for ${room}, which its plan does not`);
  }
  take(book, 'carried', carried, drawsOn(grants, moved));

  enterPeriod(book, { ...next, room });
  openGrant(book, sources, event, { category: 'plan', amount: moved, expires_at: next.end });
  book.work.endsPeriod = false;
  book.work.unused = drawsOn(grants);
  noteMove(book, sources, book.work.unused, { into: event.id, carried });
  book.work.allotment = { occasion: 'refill', version: plan_version };
}

/** An account that joins a plan, leaves one or begins a period reads its plan, and says so if anything is new. */
export function checkReading(book: Book, sources: Sources, allotment: Allotment, { data }: EventOf<'plan_read'>): void {
  const { plan } = book.terms;
  const { plan_version, daily_credits, weekly_credits, only_for } = data;
  if (plan === null) expectFields(data, { ...withNoPlan(book), plan_version: undefined });
  else {
    expectFields(data, { plan_version: allotment.version ?? plan_version });
    const [version] = candidates(book, sources, plan, plan_version) ?? [];
    if (version) expectFields(data, readingOf(version));
  }
  if (isAsRead(book, { daily_credits, weekly_credits, only_for })) breach('it reads nothing new from the plan');

  resize(book, { daily: daily_credits, weekly: weekly_credits });
  if (!matches(only_for, book.onlyFor))
    for (const grant of book.lists.allotted.flat()) update(book, grant, { only_for });
  book.onlyFor = only_for;
  book.work.allotment = { ...allotment, version: plan_version, mayRestart: false, isRead: true };
}

/** A plan top-up is what its plan gives, and lasts until the period's end. */
export function checkAllotment(book: Book, sources: Sources, allotment: Allotment, event: EventOf<'topup'>): void {
  const { data } = event;
  const { delta, plan_version } = data;
  const plan = book.terms.plan ?? '';
  expectFields(data, {
    category: 'plan',
    priority: 50,
    expires_at: book.period.end,
    paid: undefined,
    only_for: book.onlyFor,
    delta: allotment.amount ?? delta,
    plan_version: allotment.version ?? plan_version,
  });
  const versions = candidates(book, sources, plan, plan_version);
  if (versions && !versions.some((version) => isAsRead(book, version))) breach(UNREAD);
  const amounts = versions?.map((version) => given(book, allotment, version));
  if (amounts ? !amounts.includes(delta) : delta > (allotment.amount ?? MAX_AMOUNT)) {
    const verdict = plan_version === undefined ? 'what no version' : `not what version ${plan_version}`;
    breach(`it tops up ${delta}, which is ${verdict} of the plan ${shown(plan)} gives`);
  }
  book.period.planCredits += delta;
  openGrant(book, sources, event, { category: 'plan', amount: delta, expires_at: book.period.end });
}

/** Where no plan top-up followed, the plan must have had nothing to give, and nothing new that was left unread. */
export function checkNoAllotment(book: Book, sources: Sources, allotment: Allotment): void {
  const { log } = sources;
  const { plan } = book.terms;
  if (plan === null) return isAsRead(book, withNoPlan(book)) ? undefined : breach(UNREAD);
  const missing = `the top-up of the plan ${shown(plan)} is missing`;
  if (allotment.amount) breach(missing);
  if (!log) return;

  const { version: named } = allotment;
  const all = versionsOf(log.plans, 'plan', plan);
  const possible = named ? all.slice(named - 1, named) : all;
  const reason = possible.some((version) => isAsRead(book, version)) ? missing : UNREAD;
  const fits = (version: LoggedPlan): boolean => isAsRead(book, version) && given(book, allotment, version) <= 0;
  if (!named && book.modern) expectSomeVersion(book, sources, log, all, fits, reason);
  else if (!possible.some(fits)) breach(reason);
}

/** Joining gives what the period's plans have not given yet. A refill gives all, as far as the balance can take it. */
function given(book: Book, { occasion }: Allotment, { monthly_credits }: LoggedPlan): Credits {
  return occasion === 'joining'
    ? monthly_credits - book.period.planCredits
    : Math.min(monthly_credits, roomAbove(book, book.balance));
}

function isAsRead({ cycles, onlyFor }: Book, reading: Reading): boolean {
  const [daily_credits, weekly_credits] = [cycles?.daily.size ?? 0, cycles?.weekly.size ?? 0];
  return matches(reading, { daily_credits, weekly_credits, only_for: onlyFor });
}

function readingOf({ daily_credits, weekly_credits, only_for }: Reading): Reading {
  return { daily_credits, weekly_credits, only_for };
}

/** Dropping a plan leaves the restriction as it was. */
function withNoPlan({ onlyFor }: Book): Reading {
  return { daily_credits: 0, weekly_credits: 0, only_for: onlyFor };
}

/** The version that an event names, or all of them for the first release, which named none. Unknown without the log. */
function candidates(book: Book, sources: Sources, plan: string, named?: number): readonly LoggedPlan[] | undefined {
  const { log } = sources;
  if (named === undefined && book.modern) breach('it does not name the version of its plan');
  if (!log) return undefined;
  return named === undefined
    ? versionsOf(log.plans, 'plan', plan)
    : [namedVersion(book, sources, log, log.plans, 'plan', plan, named)];
}
