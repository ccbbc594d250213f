const AT_ONCE = 8;

/** Works through items a few at a time. After a failure no more are begun, and it is thrown once the rest have ended. */
export async function severalAtOnce<T>(items: Iterable<T>, work: (item: T) => Promise<void>): Promise<void> {
  const queue = items[Symbol.iterator]();
  const failures: unknown[] = [];
  async function takeTurns(): Promise<void> {
    for (let next = queue.next(); !next.done && failures.length === 0; next = queue.next()) await work(next.value);
  }
  await Promise.all(Array.from({ length: AT_ONCE }, () => takeTurns().catch((error: unknown) => failures.push(error))));
  if (failures.length > 0) throw failures[0];
}
