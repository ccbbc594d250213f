import { ImportError } from './import-error';

const CAUSES_SHOWN = 20;
const REPEATS_SHOWN = 3;

/** Gathers what is wrong with a file, so that one run shows more than the first mistake without showing a million. */
export class Faults {
  private readonly shown: string[] = [];
  private readonly repeats = new Map<string, number>();
  private count = 0;

  add(place: string, cause: string): void {
    this.count++;
    if (this.shown.length === CAUSES_SHOWN) return;
    const kind = cause.replace(/"[^"]*"|\d+/g, '');
    const repeats = this.repeats.get(kind) ?? 0;
    this.repeats.set(kind, repeats + 1);
    if (repeats < REPEATS_SHOWN) this.shown.push(`${place}: ${cause}`);
  }

  get any(): boolean {
    return this.count > 0;
  }

  /** Throws if anything was added, or if there are faults of the whole file to give `last`. */
  throwAny(...last: string[]): void {
    const hidden = this.count - this.shown.length;
    const lines = [...this.shown, ...(hidden > 0 ? [`and ${hidden} more`] : []), ...last];
    if (lines.length > 0) throw new ImportError(lines.join('\n'));
  }
}
