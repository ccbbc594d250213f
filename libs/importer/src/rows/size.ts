import type { EntryType } from '@app/domain';
import Big from 'big.js';
import { BadValue } from './bad-value';
import type { Body } from './fields';
import type { Figure } from './figures';
import { isWhole } from './numbers';
import { ADDS_CREDITS } from './types';

export const COST_PLACES = 12;

/** How a figure goes to the ledger. */
export interface Size {
  body: Body;
  /** The file's own figure, where the body has another. A row's identity rests on this one. */
  written?: string;
  /** The scaled figure, where the body has it rounded. */
  exact?: string;
}

export interface Sizing {
  type: EntryType;
  typeIsNamed: boolean;
  scale: Big | undefined;
  settled: boolean;
}

export function sizeOf(figure: Figure, sizing: Sizing): Size {
  const { type, scale, settled } = sizing;
  const own = checkedSign(figure, sizing);
  const credits = scale ? own.times(scale) : own;
  const written = scale || figure.field === 'cost' ? own.toFixed() : undefined;

  if (type !== 'consume') {
    if (!isWhole(credits)) {
      throw new BadValue(`a row of type ${type} takes whole credits, not ${credits.toFixed()}. Pass a larger --scale`);
    }
    return { body: type === 'adjustment' ? { delta: credits.toNumber() } : { amount: credits.toNumber() }, written };
  }
  const sent = credits.round(settled ? 0 : COST_PLACES, Big.roundHalfUp);
  const isCost = !settled && (figure.field === 'cost' || !isWhole(sent));
  return {
    body: isCost ? { cost: sent.toFixed() } : { amount: sent.toNumber() },
    written,
    exact: sent.eq(credits) ? undefined : credits.toFixed(),
  };
}

/** Signed for an adjustment, and otherwise not. */
function checkedSign({ value, field }: Figure, { type, typeIsNamed }: Sizing): Big {
  if (value.eq(0) && type !== 'consume')
    throw new BadValue(`a row of type ${type} cannot be for 0 credits. To leave out such rows, pass --skip-empty`);
  if (type === 'adjustment') return value;

  if (field !== 'delta' && value.lt(0)) {
    const flag = typeIsNamed ? 'name it with --map delta=COLUMN' : 'pass --type by-sign, or --map delta=COLUMN';
    throw new BadValue(`${field} ${value.toFixed()} is negative. If the column is signed, ${flag}`);
  }
  if (field === 'delta' && !value.eq(0) && value.gt(0) !== ADDS_CREDITS[type]) {
    const remedy = typeIsNamed ? '' : '. The row names no type: add a type column, or pass --type by-sign';
    throw new BadValue(
      `delta ${value.toFixed()} contradicts the type ${type}, which ${value.gt(0) ? 'takes' : 'adds'} credits${remedy}`,
    );
  }
  return value.abs();
}
