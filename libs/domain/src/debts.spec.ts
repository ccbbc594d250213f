import fc from 'fast-check';
import { Fundings } from './debts';

const step = fc.record({
  kind: fc.constantFrom('owe', 'repay', 'cancel'),
  size: fc.integer({ min: 1, max: 9 }),
  pick: fc.nat(),
});

it('follows some debts just as a list of every debt would', () => {
  const agrees = fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
    const debts: { version: number; owed: number; draws: { grant_id: string; amount: number }[]; followed: boolean }[] =
      [];
    const owedOf = (some: typeof debts) => some.reduce((sum, { owed }) => sum + owed, 0);
    let fundings = Fundings.NONE;

    for (const [version, { kind, size, pick }] of steps.entries()) {
      const owing = debts.filter(({ owed }) => owed > 0);
      const [chosen, grant_id] = [owing[pick % owing.length], `grant-${version}`];
      if (kind === 'owe' || !chosen) {
        if (pick % 3 > 0) fundings = fundings.with([{ version, draws: [], owed: size, ahead: owedOf(debts) }]);
        debts.push({ version, owed: size, draws: [], followed: pick % 3 > 0 });
      } else if (kind === 'cancel') {
        const amount = Math.min(size, chosen.owed);
        chosen.owed -= amount;
        fundings = fundings.repaid({ draws: [{ grant_id, amount }], debt_of: chosen.version });
      } else {
        let left = Math.min(size, owedOf(debts));
        fundings = fundings.repaid({ draws: [{ grant_id, amount: left }] });
        for (const debt of owing) {
          const amount = Math.min(left, debt.owed);
          if (amount > 0) debt.draws.push({ grant_id, amount });
          [debt.owed, left] = [debt.owed - amount, left - amount];
        }
      }

      const expected = debts.flatMap(({ followed, ...debt }, place) => {
        const ahead = debt.owed > 0 ? owedOf(debts.slice(0, place)) : 0;
        return followed && debt.owed + debt.draws.length > 0 ? [{ ...debt, ahead }] : [];
      });
      expect(fundings.all()).toEqual(expected);
      if (pick % 5 === 0) fundings = Fundings.NONE.with(fundings.all());
    }
  });
  fc.assert(agrees, { seed: 1, numRuns: 60 });
});
