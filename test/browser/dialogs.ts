import { entriesOf, get, post } from './books';
import { button, fillIn, link, loseAnswers, shows, type Stage } from './tab';

export function dialogs(stage: Stage) {
  it('names its account in every review, and closes when the page is left', async () => {
    await post(stage.ledger, 'accounts', { external_id: 'left', name: 'Left behind' });
    const page = await stage.open('/accounts?q=left');
    await link(page, 'Left behind').click();
    const reviews = {
      Edit: { Email: 'a@example.com' },
      'Edit limits': { 'Daily limit': '5' },
      'Auto-replenish': { Credits: '5', 'When below': '1' },
      'Top up': { Credits: '5' },
    };
    const dialog = page.getByRole('dialog');
    for (const [opener, fields] of Object.entries(reviews)) {
      await page.keyboard.press('Escape');
      await button(await fillIn(page, button(page, opener), fields), 'Review').click();
      await button(dialog, 'Back').waitFor();
      await shows(dialog, 'Left behind');
    }

    await page.goBack();
    await dialog.waitFor({ state: 'detached' });
    expect(await entriesOf(stage.ledger, 'left')).toEqual([]);
  });

  it('makes one key, one webhook and one plan, and revokes once, when the answer is lost and the button is pressed again', async () => {
    const page = await stage.open('/settings/keys');
    const dialog = page.getByRole('dialog');
    async function pressTwice(name: string) {
      await loseAnswers(page);
      await button(dialog, name).click();
      await shows(dialog, 'It may or may not have gone through.');
      await page.unrouteAll({ behavior: 'wait' });
      await button(dialog, name).click();
    }
    const listed = async (path: string, field: string, value: string) =>
      (await get(stage.ledger, path)).data.filter((row: any) => row[field] === value);

    await fillIn(page, button(page, 'New key'), { Name: 'unheard' });
    await dialog.getByRole('checkbox', { name: /^audit/ }).check();
    await pressTwice('Create key');
    await shows(dialog, 'The key unheard was created, once.');
    await button(dialog, 'Done').click();
    expect(await listed('keys', 'name', 'unheard')).toHaveLength(1);

    await fillIn(page, button(page.getByRole('row', { name: 'unheard' }), 'Revoke'));
    await pressTwice('Revoke key');
    await shows(page, 'Revoked unheard.');

    await link(page, 'Plans').click();
    await button(
      await fillIn(page, button(page, 'New plan'), { Code: 'unheard', 'Monthly credits': '1' }),
      'Review',
    ).click();
    await pressTwice('Save plan');
    await shows(page, 'Saved unheard.');
    expect(await listed('plans', 'code', 'unheard')).toMatchObject([{ version: 1 }]);

    const url = `${stage.ledger.url}/unheard`;
    await link(page, 'Webhooks').click();
    await fillIn(page, button(page, 'New webhook'), { URL: url });
    await dialog.getByRole('checkbox', { name: 'account.replenished' }).check();
    await pressTwice('Create webhook');
    await shows(dialog, 'whsec_');
    const made = await listed('webhooks', 'url', url);
    expect(made).toHaveLength(1);
    await stage.ledger.api.delete(`/v1/webhooks/${made[0].id}`).expect(204);
  });
}
