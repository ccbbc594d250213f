import type { Page } from 'playwright-core';
import { entriesOf, get, post } from './books';
import { button, card, confirm, expectColumn, expectHeadlines, fillIn, shows, type Stage } from './tab';

export function changingTerms(stage: Stage) {
  const accountOf = (account: string) => get(stage.ledger, `accounts/${account}`);
  const deltasOf = async (account: string) => (await entriesOf(stage.ledger, account)).map(({ delta }) => delta);

  async function choose(page: Page, opener: string, choices: Record<string, string>) {
    const dialog = await fillIn(page, button(page, opener));
    for (const [label, value] of Object.entries(choices)) await dialog.getByLabel(label).selectOption(value);
    return dialog;
  }

  it('books a chargeback: reverses a top-up, freezes, bills finished work, closes and reopens', async () => {
    await post(stage.ledger, 'accounts', { external_id: 'disputed' });
    await post(stage.ledger, 'accounts/disputed/topups', { amount: 1000 });
    await post(stage.ledger, 'accounts/disputed/consumptions', { amount: 300 });
    const page = await stage.open('/accounts/disputed');
    await confirm(
      await fillIn(page, button(page, 'Reverse'), { Credits: '400', Reason: 'Chargeback' }),
      'Reverse 400 credits',
    );
    await confirm(await choose(page, 'Change status', { Status: 'frozen' }), 'Freeze account');

    const dialog = await fillIn(page, button(page, 'Charge'), { Credits: '50' });
    await button(dialog, 'Review').click();
    await button(dialog, 'Charge 50 credits').click();
    await shows(dialog, 'This account is frozen');
    await button(dialog, 'Back').click();
    await dialog.getByLabel('Overdraw').check();
    await confirm(dialog, 'Charge 50 credits');
    await expectColumn(page, 'Entries', 'Description', [
      'Used Overdraw',
      'Reversal of the top-up of 1,000 credits on 1 Jan 1994 (entry 1) · Chargeback',
      'Used',
      'Credits bought 400 reversed',
    ]);

    await choose(page, 'Change status', { Status: 'closed' });
    await button(dialog, 'Review').click();
    await shows(dialog, '250 credits');
    expect((await accountOf('disputed')).status).toBe('frozen');
    await button(dialog, 'Close account').click();
    await button(page, 'Top up').waitFor({ state: 'detached' });

    await confirm(await choose(page, 'Change status', { Status: 'active' }), 'Reopen account');
    await confirm(await fillIn(page, button(page, 'Reverse'), { Reason: 'The rest' }), 'Reverse up to 350 credits');
    await expectHeadlines(page, ['−350', '0', '−350', '350']);
    expect(await deltasOf('disputed')).toEqual([1000, -300, -400, -50, -250, -350]);
    expect((await accountOf('disputed')).status).toBe('active');
  });

  it("changes a plan at the period's end, cancels that, and starts a new period", async () => {
    await stage.ledger.api.put('/v1/plans/basic').send({ monthly_credits: 100 }).expect(200);
    await post(stage.ledger, 'accounts', { external_id: 'mover', plan: 'basic' });
    const page = await stage.open('/accounts/mover');
    await confirm(await choose(page, 'Change plan', { Plan: 'pro', 'Takes effect': 'next_period' }), 'Change plan');
    await shows(card(page, 'Details'), 'pro from 1 Feb 1994');
    expect(await accountOf('mover')).toMatchObject({ plan: 'basic', pending_plan: { plan: 'pro' } });

    await confirm(await choose(page, 'Change plan', {}), 'Keep the current plan');
    expect(await accountOf('mover')).toMatchObject({ plan: 'basic', pending_plan: null });

    await confirm(await choose(page, 'New period', { Plan: 'pro' }), 'Start a new period');
    expect(await deltasOf('mover')).toEqual([100, -100, 10_000]);
  });

  it("sets daily limits and auto-replenish, and shows the day's use", async () => {
    await post(stage.ledger, 'accounts', { external_id: 'capped', kind: 'organization', overdraft_limit: 900 });
    await stage.ledger.api.put('/v1/accounts/capped/members/ada').send({ monthly_limit: 700 }).expect(200);
    await post(stage.ledger, 'accounts/capped/consumptions', { cost: '120.0375', member: 'ada' });
    const page = await stage.open('/accounts/capped');
    await shows(card(page, 'Spending'), '0.0375 of a credit');
    await confirm(await fillIn(page, button(page, 'Edit limits'), { 'Daily limit': '480' }), 'Save limits');
    await shows(card(page, 'Spending'), '25.0%');
    await confirm(await fillIn(page, button(page, 'Change'), { 'Daily limit': '200' }), 'Set allowance');
    await expectColumn(page, 'Members', 'Today', ['120 of 200']);
    await expectColumn(page, 'Members', 'Monthly limit', ['700']);

    const terms = { Credits: '500', 'When below': '10', Paid: '1.5', Currency: 'kwd', 'Most at once': '3' };
    await confirm(await fillIn(page, button(page, 'Auto-replenish'), terms), 'Save auto-replenish');
    await shows(card(page, 'Spending'), '500 for 1.500 KWD when below 10, up to 10 times a period and 3 at once');
    await confirm(await fillIn(page, button(page, 'Auto-replenish'), { Credits: '600' }), 'Save auto-replenish');
    expect(await accountOf('capped')).toMatchObject({
      daily_limit: 480,
      overdraft_limit: 900,
      auto_replenish: { amount: 600, threshold: 10, max_at_once: 3, paid: { amount: 1500, currency: 'KWD' } },
    });
  });

  it("lengthens a grant's life, and lists the entries behind a statement", async () => {
    const page = await stage.open('/accounts/grace');
    await expectColumn(page, 'Statement', 'Consumption', ['−600']);
    // Her consumptions are dated in December, and took effect in January.
    await button(page, 'List its entries').click();
    await card(page, 'Entries').getByLabel('Days go by').waitFor();
    await expectColumn(page, 'Entries', 'Credits', ['−400', '−200', '+2,000']);
    await page.getByLabel('Days go by').selectOption('occurred');
    await expectColumn(page, 'Entries', 'Credits', ['+2,000']);

    await stage.open('/accounts/ada?statement_from=1993-12-31', { key: null });
    await expectColumn(page, 'Statement', 'Top-up', ['+5,300']);
    await card(page, 'Statement').getByLabel('From').fill('1994-01-01');
    await expectColumn(page, 'Statement', 'Opening', ['5,000']);
    await expectColumn(page, 'Statement', 'Closing', ['5,193']);

    await button(page, 'Details of the promotional grant').click();
    const dialog = await fillIn(page, button(page, 'Change expiry'));
    await dialog.getByLabel('Expires').fill('1994-06-30');
    await confirm(dialog, 'Change expiry');
    await expectColumn(page, 'Grants', 'Expires', ['30 Jun 1994 23:59 UTC', 'Never']);
  });
}
