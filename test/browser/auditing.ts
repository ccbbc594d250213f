import { MARKUP, post } from './books';
import { button, card, downloadCsv, expectColumn, link, settled, shows, type Stage, violations } from './tab';

export function auditing(stage: Stage) {
  let auditor: string;

  // An admin raises a plan and sets it back, makes a key that gives credits away, and revokes it.
  beforeAll(async () => {
    const { ledger } = stage;
    auditor = (await post(ledger, 'keys', { name: 'auditor', scopes: ['audit'] })).secret;
    await ledger.api.put('/v1/plans/team').send({ monthly_credits: 500 }).expect(200);
    const mallory = ledger.as((await post(ledger, 'keys', { name: 'Mallory', scopes: ['admin'] })).secret);
    for (const monthly_credits of [1_000_000, 500]) {
      await mallory.put('/v1/plans/team').send({ monthly_credits }).expect(200);
    }
    const { body: brief } = await mallory.post('/v1/keys').send({ name: MARKUP, scopes: ['credits:issue'] });
    await post(ledger, 'accounts', { external_id: 'friend', plan: 'team' });
    await ledger
      .as(brief.secret)
      .post('/v1/accounts/friend/adjustments')
      .send({ delta: 9, reason: 'gift' })
      .expect(201);
    await mallory.delete(`/v1/keys/${brief.id}`).expect(204);
  });

  it("names each entry's actor, also one whose key is revoked", async () => {
    const page = await stage.open('/accounts/friend', { key: auditor });
    await expectColumn(page, 'Entries', 'By', [MARKUP, 'system']);
    await button(page, 'Postings of entry 2').click();
    await shows(card(page, 'Entries'), 'Revoked');
  });

  it('shows an auditor who changed what, and the history of a plan and of a key', async () => {
    const page = await stage.open('/audit/changes', { key: auditor });
    await link(page, 'team').first().click();
    await expectColumn(page, 'Changes', 'Terms', [
      'Version 3: 500 a month, 0 roll over',
      'Version 2: 1,000,000 a month, 0 roll over',
      'Version 1: 500 a month, 0 roll over',
    ]);
    await expectColumn(page, 'Changes', 'By', ['Mallory', 'Mallory', 'admin']);
    expect((await downloadCsv(page, 'History')).rows.map(({ data }) => JSON.parse(data).version)).toEqual([3, 2, 1]);

    await button(page, 'Clear filters').click();
    await link(page, MARKUP).first().click();
    await expectColumn(page, 'Changes', 'Change', ['Key revoked', 'Key created']);
    await page.getByRole('button', { name: 'Details of change' }).first().click();
    await settled(page);
    expect(await violations(page)).toEqual([]);
  });

  it('pages through a history, to which the list of plans leads', async () => {
    for (let monthly_credits = 1; monthly_credits <= 40; monthly_credits++) {
      await stage.ledger.api.put('/v1/plans/busy').send({ monthly_credits }).expect(200);
    }
    const page = await stage.open('/settings/plans');
    await link(page.getByRole('row', { name: 'busy' }), 'History').click();
    await button(page, 'Next').click();
    const oldest = Array.from({ length: 20 }, (_, n) => `Version ${20 - n}: ${20 - n} a month, 0 roll over`);
    await expectColumn(page, 'Changes', 'Terms', oldest);
    expect(await button(page, 'Next').getAttribute('aria-disabled')).toBe('true');
  });
}
