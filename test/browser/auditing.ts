import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli, scratchDir } from '../support';
import { get, MARKUP, post } from './books';
import {
  button,
  card,
  downloadCsv,
  expectColumn,
  link,
  outOfReach,
  settled,
  shows,
  type Stage,
  violations,
} from './tab';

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
      'Version 3: Monthly credits 1,000,000 → 500',
      'Version 2: Monthly credits 500 → 1,000,000',
      'Version 1: Monthly credits 500; Rollover limit 0; Tier Standard',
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

  it("shows the rate that changed beside its old one, and names the actors in the log's file", async () => {
    const rate = (credits: number) => ({ credits, per: 1_000_000 });
    const rates = { input_tokens: rate(300), cached_input_tokens: rate(30), output_tokens: rate(1500) };
    const editor = stage.ledger.as((await post(stage.ledger, 'keys', { name: 'Pricing', scopes: ['admin'] })).secret);
    await stage.ledger.api
      .put('/v1/prices/four')
      .send({ rates: { ...rates, searches: rate(7) } })
      .expect(200);
    await editor
      .put('/v1/prices/four')
      .send({ rates: { ...rates, searches: rate(9) } })
      .expect(200);

    const page = await stage.open('/audit/changes?subject=four', { key: auditor });
    await shows(page, 'Version 2: searches 7 a million → 9 a million');
    await shows(page, /Version 1: Input tokens 300 a million;.*; searches 7 a million/);
    expect(await outOfReach(page)).toEqual([]);
    expect((await downloadCsv(page, 'History')).rows.map(({ actor_name }) => actor_name)).toEqual(['Pricing', 'admin']);
  });

  it('gives commands that verify the journal with only a key', async () => {
    const page = await stage.open('/audit/journal', { key: auditor });
    const [setting, ...commands] = (await page.getByText('credit-ledger export').innerText()).split('\n');
    const variables = setting!.replace('YOUR_KEY', auditor).split(' ').slice(1);
    const [env, cwd] = [Object.fromEntries(variables.map((pair) => pair.split('='))), scratchDir()];
    let printed = '';
    for (const command of commands) {
      const [words, file] = command.split(' > ');
      const { code, stdout, stderr } = await runCli(words!.split(' ').slice(1), { env, cwd });
      expect({ code, stderr }).toMatchObject({ code: 0 });
      if (file) writeFileSync(join(cwd, file), stdout);
      else printed = stdout;
    }
    expect(printed).toMatch(/Verified [1-9]/);
  });

  it('lists and downloads any range of the journal, and the events of one account', async () => {
    const page = await stage.open('/audit/journal', { key: auditor });
    await page.getByLabel('From position').fill('3');
    await page.getByLabel('To position').fill('5');
    await button(page, 'Find').click();
    await expectColumn(page, 'Events', 'Position', ['5', '4', '3']);
    const { name, rows } = await downloadCsv(page, 'Events');
    expect([name, ...rows.map(({ position }) => position)]).toEqual(['journal-from-3-to-5.csv', '3', '4', '5']);

    await button(page, 'Clear filters').click();
    await page.getByRole('textbox', { name: 'Account' }).fill('whale');
    await page.keyboard.press('Enter');
    await page.getByLabel('Order').selectOption('asc');
    const positions = (await get(stage.ledger, 'journal?account=whale')).data.map((event: any) => `${event.position}`);
    await expectColumn(page, 'Events', 'Position', positions.slice(0, 20));
    await button(page, 'Next').click();
    await expectColumn(page, 'Events', 'Position', positions.slice(20));
    expect((await downloadCsv(page, 'Events')).rows.map(({ position }) => position)).toEqual(positions);
  });

  it('pages through a history, to which the list of plans leads', async () => {
    for (let monthly_credits = 1; monthly_credits <= 40; monthly_credits++) {
      await stage.ledger.api.put('/v1/plans/busy').send({ monthly_credits }).expect(200);
    }
    const page = await stage.open('/settings/plans');
    await link(page.getByRole('row', { name: 'busy' }), 'History').click();
    await button(page, 'Next').click();
    const oldest = Array.from({ length: 19 }, (_, n) => `Version ${20 - n}: Monthly credits ${19 - n} → ${20 - n}`);
    const first = 'Version 1: Monthly credits 1; Rollover limit 0; Tier Standard';
    await expectColumn(page, 'Changes', 'Terms', [...oldest, first]);
    expect(await button(page, 'Next').getAttribute('aria-disabled')).toBe('true');
  });
}
