import type { ReactNode } from 'react';
import { compare, type Compared, type Views } from '../format/terms';
import { type Fact, Muted, Text } from './values';

/** A fact for each field. One that differs from `before` has its old value beside the new. */
export function termFacts<Terms>(views: Views<Terms>, terms: Terms, before?: Terms): Fact[] {
  return compare(views, before, terms).map((field) => [field.label, <OldAndNew of={field} />]);
}

export function OldAndNew({ of: { was, is } }: { of: Compared }): ReactNode {
  if (was === undefined || was === is) return is ? <Text of={is} /> : <Muted>None</Muted>;
  return (
    <>
      <Muted>
        <Text of={was || 'None'} /> →
      </Muted>{' '}
      <strong>
        <Text of={is || 'None'} />
      </strong>
    </>
  );
}
