import { FORMULA, MARKUP, post } from './books';
import { button, card, downloadCsv, expectColumn, inspect, shows, type Stage } from './tab';

export function finding(stage: Stage) {
  beforeAll(async () => {
    const { ledger } = stage;
    const price = { rates: { output_tokens: { credits: 1, per: 1000 } }, markup_percent: 50 };
    await ledger.api.put('/v1/prices/resold').send(price).expect(200);
    await post(ledger, 'accounts', { external_id: 'labelled', overdraft_limit: 100 });
    for (const [key, feature, output_tokens] of [
      ['call-1', MARKUP, 600],
      ['call-2', FORMULA, 100],
    ] as const) {
      const call = { price: 'resold', output_tokens, labels: { feature }, conversation_id: 'talk-9' };
      await ledger.api.post('/v1/accounts/labelled/consumptions').set('idempotency-key', key).send(call).expect(201);
    }
  });

  it('groups usage by a label in use, with cost, tokens and margin in the chart, the table and the file', async () => {
    const page = await stage.open('/accounts/labelled');
    await page.getByLabel('Group by').selectOption('Label feature');
    await expectColumn(page, 'Usage by group', 'Label feature', [MARKUP, FORMULA]);
    await expectColumn(page, 'Usage by group', 'Exact cost', ['0.9', '0.15']);
    await expectColumn(page, 'Usage by group', 'Margin', ['0.3', '0.05']);
    await shows(page.getByRole('list', { name: "The chart's colours" }), MARKUP);
    await page.locator('.recharts-bar-rectangle path').first().hover();
    for (const text of ['Exact cost 1.05', 'Output tokens 700', 'Margin 0.35', `0.9 ${MARKUP}`]) {
      await shows(page.locator('.reading'), text);
    }
    expect((await downloadCsv(page, 'Usage')).rows).toMatchObject([
      { 'label:feature': MARKUP, consumed: '0', cost: '0.9', output_tokens: '600', base_cost: '0.6', margin: '0.3' },
      { 'label:feature': `'${FORMULA}`, consumed: '1', cost: '0.15' },
    ]);
    await inspect(page, 'The rest');
  });

  it('finds a conversation from the search, and an entry by its idempotency key', async () => {
    const page = await stage.open('/accounts?q=talk-9');
    await expectColumn(page, 'Charges of the conversation', 'Account', ['labelled', 'labelled']);
    await card(page, 'Conversation').getByRole('link').first().click();
    await page.getByRole('textbox', { name: 'Idempotency key' }).fill('call-1');
    await button(card(page, 'Entries'), 'Find').click();
    await expectColumn(page, 'Entries', 'No.', ['1']);
  });
}
