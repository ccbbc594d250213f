import { ImportError } from './import-error';

const CAUSES_SHOWN = 20;
const REPEATS_SHOWN = 3;

/** Gathers what is wrong with a file, so that one run shows more than the first mistake without showing a million. */
export class Faults {
  private readonly shown: string[] = [];
  private readonly repeats = new Map<string, number>();
  private latest = { cause: '', kind: '' };
  private count = 0;

  add(place: string, cause: string): void {
    this.count++;
    if (this.shown.length === CAUSES_SHOWN) return;
    if (cause !== this.latest.cause) this.latest = { cause, kind: cause.replace(/"[^"]*"|\d+/g, '') };
    const { kind } = this.latest;
    const repeats = this.repeats.get(kind) ?? 0;
    this.repeats.set(kind, repeats + 1);
    if (repeats < REPEATS_SHOWN) this.shown.push(`${place}: ${cause}`);
  }

  get any(): boolean {
    return this.count > 0;
  }

  lines(): string[] {
    const hidden = this.count - this.shown.length;
    return [...this.shown, ...(hidden > 0 ? [`and ${hidden} more`] : [])];
  }

  /** Throws if anything was added, or if there are faults of the whole file to give `last`. */
  throwAny(...last: string[]): void {
    stopFor([...this.lines(), ...last]);
  }
}

export function stopFor(causes: readonly string[]): void {
  if (causes.length > 0) throw new ImportError(causes.join('\n'));
}
