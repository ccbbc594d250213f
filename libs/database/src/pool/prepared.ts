/** A plan that was made for a small table must not outlast its growth. */
const PLAN_LIFE_MS = 1_000;
/** Each stays in its backend's memory. Mixed traffic makes about a hundred. */
const MOST_STATEMENTS = 256;

/** The statements that one connection has prepared. */
export class PreparedStatements {
  private readonly names = new Map<string, string>();
  private plannedAt = performance.now();

  /** Only the name travels after the first time, so it tells a read from a write. */
  nameOf(text: string): string {
    const known = this.names.get(text);
    if (known) return known;
    const name = `${/\b(INSERT|DELETE|UPDATE \w+ SET)\b/.test(text) ? 'statement' : 'look_up'}_${this.names.size}`;
    this.names.set(text, name);
    return name;
  }

  /** Whether the plans have grown old. If so the caller must discard them, and their age starts afresh. */
  expirePlans(): boolean {
    const now = performance.now();
    if (now - this.plannedAt < PLAN_LIFE_MS) return false;
    this.plannedAt = now;
    return true;
  }

  /** `pg` cannot forget a prepared statement, so a connection with too many is replaced. */
  get areTooMany(): boolean {
    return this.names.size > MOST_STATEMENTS;
  }
}
