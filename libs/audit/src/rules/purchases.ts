import type { EventOf } from '@app/domain';
import { type Book, isAllotted, NEVER, type Sources } from './book';
import { breach } from './breach';
import { checkAmount } from './corrections';
import { update } from './grant-lists';
import { expectGrant, liveOf, openGrant } from './grants';
import { claim, keep, recallGrant } from './records';

/** A top-up that someone asked for. An invoice or a payment tops up once in each category. */
export function checkTopup(book: Book, sources: Sources, event: EventOf<'topup'>): void {
  const { category, delta, priority, expires_at, paid, stripe_invoice_id, payment_id } = event.data;
  const { name, starts_at, only_for } = event.data;
  if (category === 'plan') breach('it is a plan top-up, but the account had neither joined a plan nor begun a period');
  if (book.terms.status === 'closed') breach('it tops up a closed account');
  if ((expires_at ?? NEVER) <= event.recorded_at) breach('its expires_at had already passed');
  if ((expires_at ?? NEVER) <= (starts_at ?? '')) breach('its starts_at is not before its expires_at');
  checkAmount(delta);
  claim(book, sources, 'stripe_invoice_id', category, stripe_invoice_id);
  claim(book, sources, 'payment_id', category, payment_id);
  openGrant(book, sources, event, { category, amount: delta, priority, expires_at, paid, name, starts_at, only_for });
}

/** Only a grant's end can be changed: before it has come, to after now and its start, and not if a plan gave it. */
export function checkGrantChange(book: Book, sources: Sources, { recorded_at, data }: EventOf<'grant_changed'>): void {
  const { id, expires_at } = data.grant;
  const record = recallGrant(book, sources, id);
  const { category, starts_at = '' } = record.terms;
  if (isAllotted(category)) breach(`it moves a ${category} grant's end`);
  if ((expires_at ?? NEVER) <= starts_at) breach("it moves a grant's end to its start, or before");
  if ((record.terms.expires_at ?? NEVER) <= recorded_at) breach('it moves the end of a grant that had ended');
  if ((expires_at ?? NEVER) <= recorded_at) breach("it moves a grant's end to a time that had passed");

  const terms = { ...record.terms, expires_at };
  expectGrant(data.grant, terms);
  keep(book, sources, 'grant', id, { ...record, terms });
  for (const grant of liveOf(book, id)) update(book, grant, { end: expires_at ?? NEVER });
}
