import type { Credits, EventOf } from '@app/domain';
import type { LoggedPlan } from '../changes/change-log';
import { shown } from '../fault';
import { type Allotment, type Book, MAX_AMOUNT, MAX_BALANCE, type Period, type Sources, sum } from './book';
import { breach, expectFields } from './breach';
import { enterPeriod } from './calendar';
import { drawsOn, openGrant, take } from './grants';
import { expectSomeVersion, namedVersion, versionsOf } from './versions';

type PeriodEnd = EventOf<'period_ended' | 'period_restarted'>;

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
  book.work.ending = 'expiry';
  book.work.allotment = plan === null ? undefined : { occasion: 'refill', version: plan_version };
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
    delta: allotment.amount ?? delta,
    plan_version: allotment.version ?? plan_version,
  });
  const amounts = candidates(book, sources, plan, plan_version)?.map((version) => given(book, allotment, version));
  if (amounts ? !amounts.includes(delta) : delta > (allotment.amount ?? MAX_AMOUNT)) {
    const verdict = plan_version === undefined ? 'what no version' : `not what version ${plan_version}`;
    breach(`it tops up ${delta}, which is ${verdict} of the plan ${shown(plan)} gives`);
  }
  book.period.planCredits += delta;
  openGrant(book, sources, event, { category: 'plan', amount: delta, expires_at: book.period.end });
}

/** Where no plan top-up followed, the plan must have had nothing to give. */
export function checkNoAllotment(book: Book, sources: Sources, allotment: Allotment): void {
  const { log } = sources;
  const plan = book.terms.plan ?? '';
  const missing = `the top-up of the plan ${shown(plan)} is missing`;
  if (allotment.amount) breach(missing);
  if (!log) return;

  const all = versionsOf(log.plans, 'plan', plan);
  const givesNothing = (version: LoggedPlan): boolean => given(book, allotment, version) <= 0;
  const { version: named } = allotment;
  if (!named && book.modern) expectSomeVersion(book, sources, log, all, givesNothing, missing);
  else if (!(named ? all.slice(named - 1, named) : all).some(givesNothing)) breach(missing);
}

/** Joining gives what the period's plans have not given yet. A refill gives all, as far as the balance can take it. */
function given({ period, balance }: Book, { occasion }: Allotment, { monthly_credits }: LoggedPlan): Credits {
  return occasion === 'joining'
    ? monthly_credits - period.planCredits
    : Math.min(monthly_credits, MAX_BALANCE - balance);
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
