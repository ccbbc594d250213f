import { post } from './books';
import { button, card, expectColumn, fillIn, inspect, shows, type Stage } from './tab';

export function explaining(stage: Stage) {
  // A trial is partly spent and ends. A purchase is charged back.
  beforeAll(async () => {
    const { ledger } = stage;
    const book = (route: string, body: object) => post(ledger, `accounts/puzzled/${route}`, body);
    await ledger.setClock('1994-03-01T00:00:00Z');
    await post(ledger, 'accounts', { external_id: 'puzzled', kind: 'organization' });
    await ledger.api.put('/v1/accounts/puzzled/members/ada').send({}).expect(200);
    await book('topups', { amount: 300, category: 'promotional', expires_at: '1994-03-05T00:00:00Z' });
    const job = await book('consumptions', { amount: 100, member: 'ada', model: 'small' });
    await book('refunds', { entry_id: job.id, amount: 10 });
    const bought = await book('topups', { amount: 50 });
    await book('adjustments', { entry_id: bought.id, reason: 'Chargeback' });
    await ledger.setClock('1994-03-06T00:00:00Z');
  });

  it('says what happened in each row, and offers to undo only what is left', async () => {
    const page = await stage.open('/accounts/puzzled');
    await expectColumn(page, 'Entries', 'Description', [
      'Unused promotional credits reached their expiry date',
      'Reversal of the top-up of 50 credits on 1 Mar 1994 (entry 4) · Chargeback',
      'Credits bought Fully reversed',
      'Refund of the charge of 100 credits on 1 Mar 1994 (entry 2)',
      'Used by Ada · small 10 refunded',
      'Promotional credits given, to expire on 5 Mar 1994',
    ]);
    await expectColumn(page, 'Entries', 'Type', ['Expiry', 'Reversal', 'Top-up', 'Refund', 'Consumption', 'Top-up']);
    await expectColumn(page, 'Entries', 'Actions', ['', '', '', '', 'Refund', 'Reverse']);
    await inspect(page, 'Fully reversed');
  });

  it('warns that credits will expire at once, and then gives the real balance', async () => {
    const page = await stage.open('/accounts/puzzled');
    const dialog = await fillIn(page, button(page, 'Refund'));
    await button(dialog, 'Review').click();
    await shows(dialog, 'These credits came from grants that have ended.');
    await button(dialog, 'Refund up to 90 credits').click();
    await shows(page, 'Posted entry 7: +90. The balance is now 0.');
    await shows(card(page, 'Entries'), 'Refunded or released promotional credits had already passed their expiry');

    await fillIn(page, button(page, 'Adjust'), { Credits: '500', Reason: 'Goodwill' });
    await stage.ledger.api.patch('/v1/accounts/puzzled').send({ status: 'closed' }).expect(200);
    await button(dialog, 'Review').click();
    await shows(dialog, 'This account is closed');
    await button(dialog, 'Add 500 credits').click();
    await shows(page, 'Posted entry 9: +500. The balance is now 0.');
    await shows(card(page, 'Entries'), 'The account was closed, so its credits expired');
  });
}
