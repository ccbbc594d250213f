import { type Grouping, type GroupPage, isByTime, type UsageGroup } from '@app/projections';
import { Keyset, type Page, type PageRequest, part } from '../paging';

export type GroupRequest = PageRequest & { readonly by: Grouping };

/** Which groups to read for this page: one more than it shows. */
export function groupsWanted(request: GroupRequest): GroupPage {
  const after = keysetOf(request.by).read(request);
  return { by: request.by, after: after && { key: after[0], consumed: after[1] }, limit: request.limit + 1 };
}

export function pageOfGroups<Group extends UsageGroup>(groups: Group[], request: GroupRequest): Page<Group> {
  return keysetOf(request.by).fullPage(
    groups,
    request,
    ({ key, consumed }) => [key, consumed.toString()],
    (group) => group,
  );
}

function keysetOf(by: Grouping): Keyset<[string | null, string]> {
  const key = isByTime(by) ? part.day : part.orNull(by === 'member' ? part.uuid : part.text);
  return new Keyset<[string | null, string]>(`usage by ${by}`, [key, part.digits]);
}
