import type { Usage } from '@app/domain';
import { AGENTS, type Customer, FEATURES, MODELS, ORGANIZATION, TEAMS } from './cast';
import type { Dice } from './dice';

export interface Call extends Usage {
  readonly price: string;
  readonly member?: string;
}

const WEEKEND_SHARE = 0.35;

export function callsOn(dice: Dice, { callsADay }: Customer, date: Date): number {
  const weekend = date.getUTCDay() % 6 === 0;
  return dice.about(callsADay * (weekend ? WEEKEND_SHARE : 1));
}

/** One request to an agent, priced by its tokens. */
export function call(dice: Dice, customer: Customer): Call {
  const model = dice.favour(MODELS);
  const { tokens, ...agent } = dice.favour(AGENTS);
  const input_tokens = dice.about(tokens);
  const output_tokens = dice.about(tokens / 5);
  return {
    price: model.model,
    member: customer === ORGANIZATION ? dice.favour(TEAMS).external_id : undefined,
    ...model,
    ...agent,
    labels: { feature: FEATURES[agent.agent_id], plan: customer.plan ?? 'prepaid' },
    agent_type: dice.chance(0.2) ? 'subagent' : 'main',
    source: dice.chance(0.4) ? 'web' : 'api',
    input_tokens,
    cached_input_tokens: Math.floor(input_tokens * dice.between(0, 0.6)),
    output_tokens,
    tool_call_count: Math.floor(dice.between(0, 5)),
  };
}
