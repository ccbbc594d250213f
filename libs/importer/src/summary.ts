import type { EntryType } from '@app/domain';
import Big from 'big.js';
import type { LeftOut, Row } from './rows/row';
import { counted, grouped } from './wording';

const WHY_LEFT_OUT: Record<LeftOut, string> = {
  empty: 'with no amount',
  'not history': 'of other types than consume',
  'skipped type': 'of a type that is skipped',
  undated: 'with no time',
};

/** What a file adds up to, for a person to hold against what they expect. */
export class Summary {
  private readonly types = new Map<EntryType, { rows: number; credits: Big; unsized: number }>();
  private readonly left = new Map<LeftOut, number>();
  private rounding = { rows: 0, gain: new Big(0) };
  private span: [first: string, last: string] | undefined;

  get leftOut(): number {
    return [...this.left.values()].reduce((sum, rows) => sum + rows, 0);
  }

  get from(): string | undefined {
    return this.span?.[0];
  }

  add({ type, body: { amount, delta, cost, occurred_at: time }, exact }: Row): void {
    const sum = this.types.get(type) ?? { rows: 0, credits: new Big(0), unsized: 0 };
    const credits = amount ?? delta ?? cost;
    sum.rows++;
    if (credits === undefined) sum.unsized++;
    else sum.credits = sum.credits.plus(credits);
    this.types.set(type, sum);

    if (exact !== undefined) {
      this.rounding = { rows: this.rounding.rows + 1, gain: this.rounding.gain.plus(credits ?? 0).minus(exact) };
    }
    if (time === undefined) return;
    const [first, last] = this.span ?? [time, time];
    this.span = [time < first ? time : first, time > last ? time : last];
  }

  leaveOut(why: LeftOut): void {
    this.left.set(why, (this.left.get(why) ?? 0) + 1);
  }

  lines(): string[] {
    const lines = [...this.types]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([type, { rows, credits, unsized }]) => {
        const parts = [
          ...(unsized < rows ? [`${grouped(credits)} credits`] : []),
          ...(unsized > 0 ? [`${grouped(unsized)} whose amount the ledger works out`] : []),
        ];
        return `${type}: ${counted(rows, 'row')}, ${parts.join(', and ')}`;
      });
    for (const [why, rows] of this.left) lines.push(`left out: ${counted(rows, 'row')} ${WHY_LEFT_OUT[why]}`);
    const { rows, gain } = this.rounding;
    if (rows > 0) {
      lines.push(
        `rounded: ${counted(rows, 'row')}, ${grouped(gain.abs())} credits ${gain.gt(0) ? 'gained' : 'lost'} in all`,
      );
    }
    if (this.span) lines.push(`from ${this.span[0]} to ${this.span[1]}`);
    return lines;
  }
}
