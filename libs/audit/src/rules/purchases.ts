import type { EventOf } from '@app/domain';
import { type Book, NEVER, type Sources } from './book';
import { breach, expectFields } from './breach';
import { checkAmount } from './corrections';
import { update } from './grant-lists';
import { liveOf, openGrant } from './grants';
import { claim, keep, recallGrant } from './records';

/** A top-up that someone asked for. An invoice or a payment tops up once in each category. */
export function checkTopup(book: Book, sources: Sources, event: EventOf<'topup'>): void {
  const { category, delta, priority, expires_at, paid, stripe_invoice_id, payment_id } = event.data;
  if (category === 'plan') breach('it is a plan top-up, but the account had neither joined a plan nor begun a period');
  if (book.terms.status === 'closed') breach('it tops up a closed account');
  if ((expires_at ?? NEVER) <= event.recorded_at) breach('its expires_at had already passed');
  checkAmount(delta);
  claim(book, sources, 'stripe_invoice_id', category, stripe_invoice_id);
  claim(book, sources, 'payment_id', category, payment_id);
  openGrant(book, sources, event, { category, amount: delta, priority, expires_at, paid });
}

/** Only a grant's end can be changed: before it has come, to a later time than now, and not a plan grant's. */
export function checkGrantChange(book: Book, sources: Sources, { recorded_at, data }: EventOf<'grant_changed'>): void {
  const { id, expires_at } = data.grant;
  const record = recallGrant(book, sources, id);
  if (record.terms.category === 'plan') breach("it moves a plan grant's end");
  if ((record.terms.expires_at ?? NEVER) <= recorded_at) breach('it moves the end of a grant that had ended');
  if ((expires_at ?? NEVER) <= recorded_at) breach("it moves a grant's end to a time that had passed");

  const terms = { ...record.terms, expires_at };
  expectFields({ grant: { paid: null, ...data.grant } }, { grant: terms });
  keep(book, sources, 'grant', id, { ...record, terms });
  for (const grant of liveOf(book, id)) update(book, grant, { end: expires_at ?? NEVER });
}
