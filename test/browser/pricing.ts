import { get, MARKUP, post } from './books';
import {
  button,
  card,
  confirm,
  downloadCsv,
  expectColumn,
  expectHeadlines,
  fillIn,
  inspect,
  link,
  shows,
  signIn,
  type Stage,
  textbox,
} from './tab';

export function pricing(stage: Stage) {
  it('takes rates as people write them, keeps the others through an edit, and replaces no other price', async () => {
    const page = await stage.open('/settings/prices');
    const dialog = await fillIn(page, button(page, 'New price'), { Name: 'sage', 'Input tokens': '300 a dozen' });
    await button(dialog, 'Review').click();
    await shows(dialog, 'Enter a rate, such as');
    await textbox(dialog, 'Input tokens').fill('300 a million');
    await button(dialog, 'Add a quantity').click();
    await dialog.getByLabel('Quantity').fill(MARKUP);
    await dialog.getByLabel('Rate').fill('7 per 60');
    await confirm(dialog, 'Save price');
    await expectColumn(page, 'Prices', 'Input tokens', ['300 a million']);

    await confirm(await fillIn(page, button(page, 'Edit'), { 'Output tokens': '1.5 a thousand' }), 'Save price');
    await inspect(page, '1.5 a thousand');
    await fillIn(page, button(page, 'New price'), { Name: 'sage', 'Tool calls': '1' });
    await button(dialog, 'Review').click();
    await button(dialog, 'Save price').click();
    await shows(dialog, 'A price has this name already.');
    await page.keyboard.press('Escape');

    const rates = {
      input_tokens: { credits: 300, per: 1_000_000 },
      output_tokens: { credits: 15, per: 10_000 },
      [MARKUP]: { credits: 7, per: 60 },
    };
    expect((await get(stage.ledger, 'prices')).data).toContainEqual({
      name: 'sage',
      version: 2,
      rates,
      tiers: null,
      markup_percent: null,
    });
    await link(page.getByRole('row', { name: 'sage' }), 'History').click();
    await shows(page, 'Version 1: Input tokens 300 a million');

    const { secret } = await post(stage.ledger, 'keys', { name: 'finance', scopes: ['audit'] });
    await button(page, 'Sign out').click();
    await stage.open('/audit/changes', { key: secret });
    await link(page, 'sage').first().click();
    await expectColumn(page, 'Changes', 'Change', ['Price set', 'Price set']);
    await shows(page, 'Version 2: Output tokens Refused → 1.5 a thousand');
  });

  it("shows usage by price, and a priced entry's exact cost on the page and in the file", async () => {
    const rates = { seconds: { credits: 1, per: 8 } };
    await stage.ledger.api.put('/v1/prices/audio').send({ rates }).expect(200);
    await post(stage.ledger, 'accounts', { external_id: 'metered', overdraft_limit: 2000 });
    await post(stage.ledger, 'accounts/metered/consumptions', { price: 'audio', quantities: { seconds: 9001 } });
    const page = await stage.open('/accounts/metered');
    await expectColumn(page, 'Usage by price', 'Price', ['audio']);
    await expectColumn(page, 'Usage by price', 'Credits', ['1,125']);
    await button(page, 'Postings of entry 1').click();
    await shows(card(page, 'Entries'), '1,125.125');
    await shows(card(page, 'Entries'), 'seconds 9,001');
    expect((await downloadCsv(page, 'Entries')).rows).toMatchObject([
      { price: 'audio', price_version: '1', cost: '1125.125', quantities: '{"seconds":9001}', paid: '' },
    ]);
  });

  it("makes a member's own key, which spends as that member, and shows it its allowance, usage and holds alone", async () => {
    const { ledger } = stage;
    await post(ledger, 'accounts', { external_id: 'pool', name: 'Pool', kind: 'organization', overdraft_limit: 50 });
    await ledger.api.put('/v1/accounts/pool/members/ada').send({ monthly_limit: 30 }).expect(200);
    const page = await stage.open('/settings/keys');
    const fields = { Name: 'agent', 'Bind to an account': 'pool', 'Bind to a member': 'ada' };
    const dialog = await fillIn(page, button(page, 'New key'), fields);
    for (const name of [/^credits:read/, /^credits:consume/]) await dialog.getByRole('checkbox', { name }).check();
    await button(dialog, 'Create key').click();
    const secret = await dialog.locator('code').innerText();
    await button(dialog, 'Done').click();
    await shows(card(page, 'API keys'), 'Ada in Pool');
    await link(page, 'Audit').click();
    await link(page, 'Changes').click();
    await shows(page, 'credits:read, credits:consume, bound to a member');

    const { body } = await ledger.as(secret).post('/v1/accounts/pool/consumptions').send({ amount: 5 }).expect(201);
    expect(body.member_id).toBe((await get(ledger, 'accounts/ada')).id);
    await ledger.as(secret).post('/v1/accounts/pool/holds').send({ amount: 7 }).expect(201);
    await post(ledger, 'accounts/pool/holds', { amount: 2 });
    await post(ledger, 'accounts/pool/consumptions', { amount: 3 });
    await post(ledger, 'accounts/pool/topups', { amount: 100 });
    await button(page, 'Sign out').click();
    await signIn(page, secret);
    await expectHeadlines(page, ['18', '5', '30']);
    await shows(card(page, 'Usage'), '5 credits in 1 consumption');
    await expectColumn(page, 'Open holds', 'Amount', ['7']);
    await expectColumn(page, 'Charges', 'Credits', ['5']);
    await inspect(page, 'Left to spend');
    expect(await page.locator('[aria-haspopup=dialog]').count()).toBe(0);
  });
}
