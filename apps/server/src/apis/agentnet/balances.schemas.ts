import { Flag, Integer } from '../../plumbing/input/fields';
import { Property } from '../../plumbing/openapi/property';

const nullable = true;
const USER_ID = "The member's `external_id`, else its UUID.";

export class AgentnetPool {
  @Property('text', "The account's `external_id`, else its UUID.") organization_id!: string;
  @Property('integer', 'What is available: the balance less what is held.') balance!: number;
  @Property('integer', "The sum of the capped members' allowances, from 0 to the balance.") allocated!: number;
  @Property('integer', 'The balance less what is allocated.') unallocated!: number;
  @Property('flag', 'Whether the account tops itself up.') auto_replenish!: boolean;
  @Property('integer', 'Below this it tops up.', { nullable }) replenish_threshold!: number | null;
  @Property('integer', 'The size of such a top-up.', { nullable }) replenish_amount!: number | null;
  @Property('time', 'When the account last changed.') updated_at!: string;
}

export class CreditsBalance {
  @Property('integer', 'What is available, where Roughy has it.') balance!: number;
  @Property(AgentnetPool, 'The balance as agent.net.ai has it.') data!: AgentnetPool;
}

export class AgentnetUser {
  @Property('text', USER_ID) user_id!: string;
  @Property('integer', "The lesser of the member's allowance and what the pool has, at least 0.") balance!: number;
  @Property('integer', 'The cap in force, or null for none.', { nullable }) monthly_limit!: number | null;
  @Property('sum', "The member's use in the organization's period, net of refunds.") used_this_month!: bigint;
  @Property('flag', 'Whether what is left of this period carries into the next.') rollover_enabled!: boolean;
  @Property('time', "When the member's allocation or use last changed.") updated_at!: string;
}

export class AgentnetUserBalance {
  @Property(AgentnetUser, "The member's balance.") data!: AgentnetUser;
}

export class AgentnetAllocationRequest {
  @Integer({ description: 'The most the member may spend in a period. 0 blocks the member.', example: 1000 })
  monthly_limit!: number;

  @Flag({ default: false, description: 'Whether what is left of a period carries into the next.' })
  rollover_enabled!: boolean;
}

export class AgentnetAllocation {
  @Property('text', USER_ID) user_id!: string;
  @Property('integer', 'As asked for.') monthly_limit!: number;
  @Property('flag', 'As asked for.') rollover_enabled!: boolean;
  @Property('time', "Now for a member who had no cap, and otherwise the next period's start.") effective_from!: string;
  @Property('time', 'When this was recorded.') updated_at!: string;
}

export class AgentnetAllocated {
  @Property(AgentnetAllocation, 'The new allocation.') data!: AgentnetAllocation;
}
