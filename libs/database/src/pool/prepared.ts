/** A plan that was made for a small table must not outlast its growth. */
const PLAN_LIFE_MS = 1_000;
/** Each stays in its backend's memory. Mixed traffic makes about a hundred. */
const MOST_STATEMENTS = 256;

/** The statements that one connection has prepared. */
export class PreparedStatements {
  private readonly names = new Map<string, string>();
  private plannedAt = performance.now();

  nameOf(text: string): string {
    let name = this.names.get(text);
    if (!name) this.names.set(text, (name = `statement_${this.names.size}`));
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
