import Big from 'big.js';

/** A sum or a count, with commas between its thousands. */
export function grouped(number: Big | number): string {
  return new Big(number).toFixed().replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

export function counted(number: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(number)} ${number === 1 ? noun : plural}`;
}
