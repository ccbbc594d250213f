import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Change } from '../api/api';
import { useSession } from '../session/session';
import { OldAndNew } from '../ui/terms';
import { Muted, Text } from '../ui/values';
import { subjectOf, summaryOf, termsOf, versionOf } from './change-text';

/** What a change did: for a new version of a plan or a price, each term that differs, old beside new. */
export function ChangeTerms({ change }: { change: Change }): ReactNode {
  const { api } = useSession();
  const version = versionOf(change);
  const follows = version !== undefined && version > 1;
  const earlier = { type: change.type, subject: subjectOf(change).id, until: change.number - 1 };
  const { data, isError } = useQuery({ ...api.changes(earlier, { limit: 1 }), enabled: follows, staleTime: 'static' });

  if (version === undefined) return <Text of={summaryOf(change)} />;
  if (follows && !data && !isError) return <span className="pending" aria-busy />;
  const changed = termsOf(change, data?.data[0]).filter(({ was = '', is }) => was !== is);
  return (
    <>
      <Muted>
        Version {version}
        {isError && ', whose predecessor could not be loaded'}:
      </Muted>{' '}
      {changed.length === 0 && 'the same terms'}
      {changed.map((term, place) => (
        <span key={place}>
          {place > 0 && '; '}
          <Text of={term.label} /> <OldAndNew of={term} />
        </span>
      ))}
    </>
  );
}
