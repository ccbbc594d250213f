import type { EventOf, Terms, WrittenTerms } from '@app/domain';
import { shown } from '../fault';
import { type Book, type Sources, workOn } from './book';
import { breach, expectFields, matches } from './breach';
import { periodAround } from './calendar';
import { noGrants, update } from './grant-lists';
import { checkRollover } from './plans';
import { keep } from './records';
import { versionsOf } from './versions';

export function openBook(number: number, event: EventOf<'account_opened'>): Book {
  const { kind, period_anchor, terms } = event.data;
  return {
    number,
    kind,
    modern: false,
    schema: 1,
    terms: inFull(terms),
    passed: event.recorded_at,
    period: periodAround(period_anchor, event.recorded_at, 1),
    cycles: undefined,
    onlyFor: undefined,
    planMoves: 0,
    balance: 0,
    held: 0,
    debt: 0,
    scheduled: 0,
    restricted: 0,
    restrictions: undefined,
    fraction: 0n,
    today: { day: 'none', used: 0n },
    grants: new Map(),
    lists: noGrants(),
    holds: new Map(),
    lapsing: [],
    debts: [],
    shortfalls: new Map(),
    members: undefined,
    versionsNamed: undefined,
    work: workOn(event, { balance: 0, scheduled: 0 }),
  };
}

export function checkOpening(book: Book, { log, archive }: Sources, { data }: EventOf<'account_opened'>): void {
  const { external_id, plan_credits_left: left, monthly_credits } = data;
  const { plan } = book.terms;
  expectFields(book.terms, { status: 'active', pending_plan: null });
  if (external_id !== null && !archive.set(`external_id ${external_id}`, '')) {
    breach(`its external_id ${shown(external_id)} is that of an earlier account`);
  }
  if (plan !== null) book.work.allotment = { occasion: 'joining', amount: left };
  const versions = plan === null ? undefined : log && versionsOf(log.plans, 'plan', plan);
  if (left === undefined && monthly_credits === undefined) return;

  if (plan === null || left === undefined || monthly_credits === undefined) {
    breach('plan_credits_left and monthly_credits come together, and only with a plan');
  }
  const named = versions?.filter((version) => version.monthly_credits === monthly_credits);
  if (named && !named.some(({ rollover_limit }) => left <= monthly_credits + rollover_limit)) {
    breach(`no version of the plan ${shown(plan)} gives ${monthly_credits} a month and could leave ${left}`);
  }
  // With the top-up that follows, the period has had just its allotment.
  book.period.planCredits = monthly_credits - left;
}

export function checkTermsChange(book: Book, { log }: Sources, { data }: EventOf<'terms_changed'>): void {
  const [before, terms] = [book.terms, inFull(data.terms)];
  if (matches(terms, before)) breach('it changes none of the terms');
  if (terms.status === 'closed') {
    expectFields(terms, { plan: null, pending_plan: null });
    if (before.status !== 'closed') expectFields(terms, { auto_replenish: null });
  }
  if (terms.pending_plan) expectFields(terms, { plan: before.plan, pending_plan: { effective_from: book.period.end } });
  const plan = terms.pending_plan?.plan ?? terms.plan;
  if (log && plan !== null) versionsOf(log.plans, 'plan', plan);

  book.terms = terms;
  if (terms.status === 'closed') {
    // Those that bill come first.
    const holds = book.lapsing.flat().sort((a, b) => Number(!a.so_far) - Number(!b.so_far));
    book.work.closing = { holds: holds.reverse(), releasing: false };
  }
  if (terms.plan === before.plan) return;
  const mayRestart = matches(terms, { ...before, plan: terms.plan, pending_plan: null });
  book.work.allotment = { occasion: 'joining', mayRestart };
}

/** A period that is ended early ends as any other, and its plan grants with it. */
export function checkRestart(book: Book, sources: Sources, event: EventOf<'period_restarted'>): void {
  const { recorded_at: now } = event;
  const { terms, period } = book;
  if (terms.status === 'closed') breach('it starts a period on a closed account');
  if (terms.pending_plan) breach('it starts a period, but the pending plan was not applied');
  expectFields(event.data, { plan: terms.plan });

  keep(book, sources, 'restart', period.number, now);
  for (const grant of book.lists.plan.flat()) update(book, grant, { end: now });
  checkRollover(book, sources, event, periodAround(now, now, period.number + 1));
}

/** An event may lack the terms that came after its schema. */
export function inFull(terms: WrittenTerms): Terms {
  const { status = 'active', plan, pending_plan = null, daily_limit = null, auto_replenish: policy } = terms;
  const { overdraft_limit, low_balance_threshold, alerts = null, discount_percent = null } = terms;
  const auto_replenish = policy && { ...policy, max_at_once: policy.max_at_once ?? 1, paid: policy.paid ?? null };
  return {
    status,
    plan,
    pending_plan,
    overdraft_limit,
    daily_limit,
    low_balance_threshold,
    auto_replenish,
    alerts,
    discount_percent,
  };
}
