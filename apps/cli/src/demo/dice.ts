import { hash } from 'node:crypto';

/** Seeded chance, so that every demo tells much the same story. */
export class Dice {
  private rolls = 0;

  constructor(private readonly seed: string) {}

  between(low: number, high: number): number {
    const share = parseInt(hash('sha1', `${this.seed} ${this.rolls++}`).slice(0, 8), 16) / 2 ** 32;
    return low + (high - low) * share;
  }

  chance(probability: number): boolean {
    return this.between(0, 1) < probability;
  }

  /** A whole number that is `mean` on average. */
  about(mean: number): number {
    return Math.floor(mean * this.between(0.5, 1.5) + this.between(0, 1));
  }

  /** The earlier choices come up more often. */
  favour<Choices extends readonly [unknown, ...unknown[]]>(choices: Choices): Choices[number] {
    return choices[Math.floor(choices.length * this.between(0, 1) ** 1.6)];
  }
}
