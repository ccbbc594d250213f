import { entriesOf, post } from './books';
import {
  button,
  card,
  confirm,
  expectColumn,
  expectHeadlines,
  fillIn,
  hurry,
  link,
  shows,
  soon,
  type Stage,
  violations,
} from './tab';

export function acting(stage: Stage) {
  const deltasOf = async (account: string) => (await entriesOf(stage.ledger, account)).map(({ delta }) => delta);

  async function openNew(external_id: string, more: object = {}) {
    await post(stage.ledger, 'accounts', { external_id, ...more });
    return stage.open(`/accounts/${external_id}`);
  }

  it('asks before it posts, and posts once on a double click', async () => {
    const page = await openNew('hasty');
    let sent = 0;
    page.on('request', (request) => request.method() === 'POST' && sent++);

    const dialog = await fillIn(page, button(page, 'Top up'), { Credits: '1,500', Reason: 'Goodwill' });
    await button(dialog, 'Review').click();
    // As when the second half of a double click on Review lands on the button that took its place.
    await button(dialog, 'Add 1,500 credits').dispatchEvent('click', { detail: 2 });
    expect(await violations(page)).toEqual([]);
    expect(sent).toBe(0);

    await button(dialog, 'Add 1,500 credits').dblclick();
    await expectHeadlines(page, ['1,500', '0', '1,500', '0']);
    expect(await deltasOf('hasty')).toEqual([1500]);

    await confirm(
      await fillIn(page, button(page, 'Top up'), { Credits: '1,500', Reason: 'Goodwill' }),
      'Add 1,500 credits',
    );
    expect(await deltasOf('hasty')).toEqual([1500, 1500]);
    expect(sent).toBe(2);
  });

  it('posts once when the ledger drops away before it answers, whether the retry is the same or edited', async () => {
    await post(stage.ledger, 'accounts', { external_id: 'unlucky', overdraft_limit: 500 });
    await post(stage.ledger, 'accounts/unlucky/consumptions', { amount: 500 });
    const page = await stage.open('/accounts/unlucky');
    const dialog = await fillIn(page, button(page, 'Refund'), { Credits: '70' });
    await hurry(page);
    await page.route('**/v1/**', async (route) => {
      if (route.request().method() === 'POST') await route.fetch();
      await route.abort();
    });
    await button(dialog, 'Review').click();
    await button(dialog, 'Refund 70 credits').click();
    // The row that opened the dialog is gone by now.
    await shows(page.locator('section', { hasText: 'Entries' }), 'This could not be loaded');
    await shows(dialog, 'It may or may not have gone through.');
    await page.unrouteAll({ behavior: 'wait' });

    await button(dialog, 'Back').click();
    await dialog.getByLabel('Credits').fill('80');
    await button(dialog, 'Review').click();
    await button(dialog, 'Refund 80 credits').click();
    await shows(dialog, 'Your earlier attempt did go through');

    await button(dialog, 'Back').click();
    await dialog.getByLabel('Credits').fill('70');
    await confirm(dialog, 'Refund 70 credits');
    expect(await deltasOf('unlucky')).toEqual([-500, 70]);
  });

  it('creates an account, changes its plan, adjusts it by the keyboard and refunds an entry', async () => {
    const page = await stage.open('/accounts');
    await confirm(
      await fillIn(page, button(page, 'New account'), { Name: 'Linus', 'External ID': 'linus' }),
      'Create account',
    );
    await page.getByRole('heading', { name: 'Linus' }).waitFor();
    const dialog = await fillIn(page, button(page, 'Change plan'));
    await dialog.getByLabel('Plan').selectOption('pro');
    await confirm(dialog, 'Change plan');
    await expectHeadlines(page, ['10,000', '0', '10,000', '0']);

    const job = await post(stage.ledger, 'accounts/linus/consumptions', { amount: 500 });
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press('Tab', 'Enter', 'ArrowDown', 'Tab', '9', 'Enter');
    await shows(dialog, 'This is required.');
    await press('x', 'Enter');
    await shows(dialog, 'Remove 9 credits');
    await press('Tab', 'Tab', 'Enter');
    await shows(page, 'Posted entry 3: −9. The balance is now 9,491.');

    await confirm(await fillIn(page, button(page, 'Refund'), { Credits: '200' }), 'Refund 200 credits');
    await shows(card(page, 'Entries'), '200 refunded');
    await fillIn(page, button(page, 'Refund'), { Credits: '400' });
    await button(dialog, 'Review').click();
    await shows(dialog, 'Enter at most 300.');
    await dialog.getByLabel('Credits').fill('300');
    await post(stage.ledger, 'accounts/linus/refunds', { entry_id: job.id, amount: 1 });
    await button(dialog, 'Review').click();
    await button(dialog, 'Refund 300 credits').click();
    await dialog.getByRole('alert').waitFor();
    await button(dialog, 'Back').click();
    await dialog.getByLabel('Credits').fill('');
    await confirm(dialog, 'Refund up to 300 credits');
    expect(await deltasOf('linus')).toEqual([10_000, -500, -9, 200, 1, 299]);
  });

  it('adds a member, changes the allowance now or next period, and removes the member', async () => {
    const page = await openNew('guild', { kind: 'organization' });
    await confirm(
      await fillIn(page, button(page, 'Add member'), { User: 'ada', 'Monthly limit': '500' }),
      'Set allowance',
    );
    await expectColumn(page, 'Members', 'Allowance', ['500']);
    await confirm(await fillIn(page, button(page, 'Change'), { 'Monthly limit': '2500' }), 'Set allowance');
    await expectColumn(page, 'Members', 'Allowance', ['2,500']);

    const dialog = await fillIn(page, button(page, 'Change'), { 'Monthly limit': '' });
    await dialog.getByRole('combobox').selectOption('next_period');
    await confirm(dialog, 'Set allowance');
    await expectColumn(page, 'Members', 'Monthly limit', ['No cap next period 2,500']);

    await button(await fillIn(page, button(page, 'Remove')), 'Remove member').click();
    await shows(card(page, 'Members'), 'No members yet');
  });

  it('makes a key that works until it is revoked, and a plan that replaces no other', async () => {
    const page = await stage.open('/settings');
    const dialog = await fillIn(page, button(page, 'New key'), { Name: 'reporting' });
    await dialog.getByRole('checkbox', { name: /^audit/ }).check();
    await button(dialog, 'Create key').click();
    const withKey = stage.ledger.as((await dialog.locator('code').textContent())!);
    await button(dialog, 'Done').click();
    await withKey.get('/v1/accounts').expect(200);
    await button(page.getByRole('row', { name: 'reporting' }), 'Revoke').click();
    await button(dialog, 'Revoke key').click();
    await soon(() => withKey.get('/v1/accounts').expect(401));

    await link(page, 'Plans').click();
    await expectColumn(page, 'Plans', 'Code', ['pro']);
    await fillIn(page, button(page, 'New plan'), { Code: 'pro', 'Monthly credits': '250' });
    await button(dialog, 'Review').click();
    await button(dialog, 'Save plan').click();
    await shows(dialog, 'A plan has this code already.');
    await button(dialog, 'Back').click();
    await dialog.getByLabel('Code').fill('starter');
    await confirm(dialog, 'Save plan');
    await expectColumn(page, 'Plans', 'Monthly credits', ['10,000', '250']);
  });
}
