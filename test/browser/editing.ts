import { get, post } from './books';
import { button, confirm, expectColumn, fillIn, link, shows, type Stage } from './tab';

/** In each of these a colleague makes a change while a dialog is open. */
export function editing(stage: Stage) {
  const put = (path: string, body: object) => stage.ledger.api.put(`/v1/${path}`).send(body).expect(200);
  const patch = (path: string, body: object) => stage.ledger.api.patch(`/v1/${path}`).send(body).expect(200);

  it("keeps a colleague's change to another field of an account, and warns before replacing one to the same", async () => {
    await post(stage.ledger, 'accounts', { external_id: 'shared' });
    const page = await stage.open('/accounts/shared');
    const dialog = await fillIn(page, button(page, 'Edit'));
    await button(dialog, 'Review').click();
    await shows(dialog, 'Nothing has been changed.');
    await dialog.getByLabel('Name').fill('Shared');
    await patch('accounts/shared', { email: 'desk@example.com' });
    await confirm(dialog, 'Save details');

    await fillIn(page, button(page, 'Edit limits'), { 'Daily limit': '100' });
    await patch('accounts/shared', { overdraft_limit: 70, daily_limit: 300 });
    await button(dialog, 'Review').click();
    await shows(dialog, 'No cap → 100');
    await button(dialog, 'Save limits').click();
    await shows(dialog, 'Daily limit is now 300. Nothing was saved.');
    expect((await get(stage.ledger, 'accounts/shared')).daily_limit).toBe(300);
    await button(dialog, 'Save limits').click();
    await shows(page, 'The limits are saved.');
    expect(await get(stage.ledger, 'accounts/shared')).toMatchObject({
      name: 'Shared',
      email: 'desk@example.com',
      overdraft_limit: 70,
      daily_limit: 100,
    });
  });

  it("keeps a member's pending limit through a change of its daily one, until that is cancelled", async () => {
    const member = async () => (await get(stage.ledger, 'accounts/crew/members')).data[0];
    await post(stage.ledger, 'accounts', { external_id: 'crew', kind: 'organization' });
    await put('accounts/crew/members/ada', { monthly_limit: 700 });
    const page = await stage.open('/accounts/crew');
    await confirm(await fillIn(page, button(page, 'Change'), { 'Daily limit': '40' }), 'Set allowance');
    await expectColumn(page, 'Members', 'Today', ['0 of 40']);
    expect((await member()).pending).toBeNull();

    const dialog = await fillIn(page, button(page, 'Change'), { 'Daily limit': '50' });
    await put('accounts/crew/members/ada', { monthly_limit: 800 });
    await put('accounts/crew/members/ada', { monthly_limit: 900, effective: 'next_period' });
    await confirm(dialog, 'Set allowance');
    await expectColumn(page, 'Members', 'Monthly limit', ['900 next period 800']);
    expect((await member()).daily_limit).toBe(50);

    await fillIn(page, button(page, 'Change'));
    await dialog.getByLabel('Cancel what is pending').check();
    await confirm(dialog, 'Set allowance');
    expect(await member()).toMatchObject({ monthly_limit: 800, daily_limit: 50, pending: null });
  });

  it("keeps a colleague's change to a plan or a price, even one made just as it is saved", async () => {
    const row = () => page.getByRole('row', { name: 'joint' });
    await put('plans/joint', { monthly_credits: 100 });
    await put('prices/joint', { rates: { calls: { credits: 1 } } });
    const page = await stage.open('/settings/plans');
    const dialog = await fillIn(page, button(row(), 'Edit'), { 'Monthly credits': '200' });
    await page.route(
      '**/v1/plans/joint',
      (route) => put('plans/joint', { monthly_credits: 100, rollover_limit: 30 }).then(() => route.continue()),
      { times: 1 },
    );
    await confirm(dialog, 'Save plan');
    expect((await get(stage.ledger, 'plans')).data).toContainEqual(
      expect.objectContaining({ code: 'joint', version: 3, monthly_credits: 200, rollover_limit: 30 }),
    );

    await link(page, 'Prices').click();
    await fillIn(page, button(row(), 'Edit'), { 'Tool calls': '5' });
    await put('prices/joint', { rates: { calls: { credits: 2 }, pages: { credits: 3 } } });
    await confirm(dialog, 'Save price');
    const each = (credits: number) => ({ credits, per: 1 });
    expect((await get(stage.ledger, 'prices')).data.find(({ name }: any) => name === 'joint').rates).toEqual({
      calls: each(2),
      pages: each(3),
      tool_call_count: each(5),
    });
  });
}
