/** A seed or a count from the environment, for running a seeded test differently or for longer. */
export function setting(name: string, fallback: number): number {
  const text = process.env[name] || String(fallback);
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new Error(`${name} must be a positive whole number, not "${text}".`);
  return Number(text);
}
