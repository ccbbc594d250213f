import { History } from './support/history';
import { mended, rehashed, verifyLines } from './support/journal';
import { LARGE_ACCOUNTS } from './support/large-accounts';

function eventsOf(name: string): any[] {
  const history = new History();
  LARGE_ACCOUNTS[name]!(history, 40);
  return history.events;
}

it.each(Object.keys(LARGE_ACCOUNTS))('passes an account with many %s', async (name) => {
  const events = eventsOf(name);
  expect(await verifyLines(events)).toMatchObject({ events: events.length });
});

it('gives an idle member no more carry than its periods left', async () => {
  const events = eventsOf('members that are idle for as many periods');
  const { data } = events.at(-1);
  data.delta -= 1;
  data.draws[0].amount += 1;
  await expect(verifyLines(rehashed(mended(events)))).rejects.toThrow("past its member's allowance");
});
