import { entriesOf, get, MARKUP, post } from './books';
import {
  button,
  card,
  confirm,
  expectColumn,
  expectHeadlines,
  fillIn,
  inspect,
  link,
  shows,
  type Stage,
  textbox,
  violations,
} from './tab';

export function selling(stage: Stage) {
  beforeAll(() => stage.ledger.setClock('1994-04-05T12:00:00Z'));

  it('makes a daily plan and a subscription that starts later, and offers only what the ledger allows', async () => {
    const page = await stage.open('/settings/plans');
    const plan = { Code: 'taster', 'Daily credits': '50', 'Weekly credits': '200', 'Only for': 'swift-*, "a, b"' };
    await confirm(await fillIn(page, button(page, 'New plan'), plan), 'Save plan');
    await link(page.getByRole('row', { name: 'taster' }), 'History').click();
    await shows(page, 'Weekly credits 200; Daily credits 50; Restriction Only for swift-*, "a, b"');

    await post(stage.ledger, 'accounts', { external_id: 'taster', plan: 'taster' });
    await post(stage.ledger, 'accounts/taster/consumptions', { amount: 55, model: 'a, b' });
    await stage.open('/accounts/taster');
    const dialog = await fillIn(page, button(page, 'Top up'), { Credits: '900', Name: MARKUP, 'Only for': 'sage' });
    await dialog.getByLabel('Category').selectOption('subscription');
    await dialog.getByLabel('Starts').fill('1994-05-01');
    await dialog.getByLabel('Expires').fill('1994-04-30');
    await button(dialog, 'Review').click();
    await shows(dialog, 'Pick 1994-05-01 or a later day.');
    await dialog.getByLabel('Expires').fill('1994-05-31');
    await confirm(dialog, 'Add 900 credits');

    await expectHeadlines(page, ['1,095', '0', '195', '55', '0', '195', '900', '195']);
    await shows(page, `subscription, usable from 1 May 1994, to expire on 31 May 1994, only for sage · ${MARKUP}`);
    await expectColumn(page, 'Entries', 'Actions', ['Reverse', 'Refund', '', '']);
    await page.getByLabel('Grants to list').selectOption('all');
    await expectColumn(page, 'Grants', 'Expires', ['31 May 1994 23:59 UTC', 'With its day', 'With its week']);
    for (const grant of [MARKUP, 'daily', 'weekly']) await button(page, `Details of the ${grant} grant`).click();
    await inspect(page, 'Scheduled for 1 May 1994');
    expect(await button(page, 'Change expiry').count()).toBe(1);
  });

  it('works out what the ledger then charges, for a tier, cache writes and a markup', async () => {
    const page = await stage.open('/settings/prices');
    const rates = { 'Input tokens': '300 a million', 'Cache writes': '1 per 7', 'Output tokens': '1.5 a thousand' };
    const dialog = await fillIn(page, button(page, 'New price'), { Name: 'tiered', ...rates, Markup: '12.50%' });
    await shows(dialog, '5.0625');
    await button(dialog, 'Add a tier').click();
    const tier = dialog.getByRole('group', { name: 'Tier 1' });
    await textbox(tier, 'Above').fill('9,999');
    await textbox(tier, 'Input tokens').fill('600 a million');
    await textbox(dialog, 'With cache writes').fill('10,001');
    await shows(dialog, 'The ledger would refuse this call');
    await textbox(dialog, 'With cache writes').fill('10');
    await shows(dialog, '10.037892857143');
    expect(await violations(page)).toEqual([]);
    await confirm(dialog, 'Save price');

    await post(stage.ledger, 'accounts', { external_id: 'marked-up', overdraft_limit: 100 });
    const call = { price: 'tiered', input_tokens: 10_000, cache_write_tokens: 10, output_tokens: 1000 };
    expect((await post(stage.ledger, 'accounts/marked-up/consumptions', call)).cost).toBe('10.037892857143');

    await confirm(
      await fillIn(page, button(page.getByRole('row', { name: 'tiered' }), 'Edit'), { Markup: '20' }),
      'Save price',
    );
    await link(page.getByRole('row', { name: 'tiered' }), 'History').click();
    await expectColumn(page, 'Changes', 'Terms', [
      'Version 2: Markup 12.5% → 20%',
      'Version 1: Input tokens 300 a million; Cache writes 1 per 7; Output tokens 1.5 a thousand; ' +
        'Tiers Above 9,999 input tokens: Input tokens 600 a million; Markup 12.5%',
    ]);
  });

  it('sets alerts and a discount, and follows a hold to the estimate that its lapse charged', async () => {
    const { ledger } = stage;
    await post(ledger, 'accounts', { external_id: 'streamer', overdraft_limit: 100 });
    const hold = { so_far: { cost: '12.5' }, labels: { feature: 'chat' } };
    await post(ledger, 'accounts/streamer/holds', { ...hold, amount: 40 });
    await ledger.setClock('1994-04-05T14:00:00Z');
    await post(ledger, 'accounts/streamer/holds', { ...hold, amount: 30 });

    const page = await stage.open('/accounts/streamer');
    await confirm(await fillIn(page, button(page, 'Alerts'), { 'Percents used': '100, 80%' }), 'Save alerts');
    await confirm(await fillIn(page, button(page, 'Discount'), { 'Percent off': '7.5' }), 'Save discount');
    await shows(card(page, 'Spending'), 'At 80%, 100% used');
    expect(await get(ledger, 'accounts/streamer')).toMatchObject({
      alerts: { used_percents: [80, 100], days_before_expiry: null },
      discount_percent: '7.5',
    });

    await expectColumn(page, 'Open holds', 'So far', ['12.5']);
    await expectColumn(page, 'Entries', 'Description', [
      'Used for work that never reported its end, and charged as far as it had got Estimated',
    ]);
    await page.getByLabel('Holds to list').selectOption('captured');
    await button(page, 'Details of the hold of 40').click();
    await shows(card(page, 'Captured holds'), '12 credits, in entry 1.');
    await shows(card(page, 'Captured holds'), (await entriesOf(ledger, 'streamer'))[0].id);
    await button(page, 'Postings of entry 1').click();
    await shows(card(page, 'Entries'), 'feature chat');
  });
}
