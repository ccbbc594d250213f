import { messageOf } from './message';

it('gives a message the same id in every release', () => {
  const [account, event] = ['019de80f-5c1e-7b52-9d6a-3f0c8a41e7b9', '019de810-1a87-72cc-b8bf-f9132aa07e91'];
  expect(messageOf('account.replenished', account, event).id).toBe('30ededb0-e7e5-5c17-b7cc-450365ffa06a');
});
