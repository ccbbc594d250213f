import {
  type Grouping,
  type GroupPage,
  isByTime,
  type LabelGrouping,
  type Ranking,
  type UsageGroup,
} from '@app/projections';
import { Keyset, type Page, type PageRequest, part } from '../paging';

type AnyGrouping = Grouping | LabelGrouping;

export type GroupRequest<By = Grouping> = PageRequest & { readonly by: By; readonly order?: Ranking };

/** Which groups to read for this page: one more than it shows. */
export function groupsWanted<By extends AnyGrouping>(request: GroupRequest<By>): GroupPage<By> {
  const { by, order, limit } = request;
  const after = keysetOf(request).read(request);
  return { by, order, after: after && { key: after[0], size: after[1] }, limit: limit + 1 };
}

export function pageOfGroups<Group extends UsageGroup & { cost?: bigint }>(
  groups: Group[],
  request: GroupRequest<AnyGrouping>,
): Page<Group> {
  return keysetOf(request).fullPage(
    groups,
    request,
    (group) => [group.key, String(group[request.order ?? 'consumed'])],
    (group) => group,
  );
}

function keysetOf({ by, order }: GroupRequest<AnyGrouping>): Keyset<[string | null, string]> {
  const key = isByTime(by) ? part.day : part.orNull(by === 'member' ? part.uuid : part.text);
  return new Keyset<[string | null, string]>(`${order === 'cost' ? 'cost' : 'usage'} by ${by}`, [key, part.digits]);
}
