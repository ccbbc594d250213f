import { Global, Module } from '@nestjs/common';
import { CreateAccountHandler, UpdateAccountHandler } from './accounts/commands';
import { AccountDirectory } from './accounts/directory';
import { StartPeriodHandler } from './accounts/periods';
import { GetAccountHandler, ListAccountsHandler } from './accounts/queries';
import { Filler } from './background/filler';
import { Sealer } from './background/sealer';
import { ShardWatch } from './background/shard-watch';
import { Sweeper } from './background/sweeper';
import { Clock } from './clock/clock';
import { SetClockHandler } from './clock/set-clock';
import { PostEntriesHandler } from './entries/commands';
import { FindConversationHandler, FindTopupsHandler, GetEntryHandler, ListEntriesHandler } from './entries/queries';
import { GetHoldHandler, ListHoldsHandler } from './holds/queries';
import { GetCheckpointHandler, ReadChangesHandler, ReadJournalHandler } from './journal/queries';
import { PutMemberHandler, RemoveMemberHandler } from './members/commands';
import { FindMemberHandler, ListMembersHandler } from './members/queries';
import { ListPlansHandler, PutPlanHandler } from './plans/plans';
import { ListPricesHandler, PutPriceHandler } from './prices/prices';
import { reports } from './reports/providers';
import { GetBalanceAsOfHandler, GetBalanceHandler } from './wallets/balance';
import { CurrentWallets } from './wallets/current-wallets';
import { ListGrantsHandler } from './wallets/grants';
import { SubmitHandler } from './write/submit';
import { Writer } from './write/writer';

const services = [AccountDirectory, Clock, CurrentWallets, Filler, Sealer, ShardWatch, Sweeper, Writer];

const commands = [
  CreateAccountHandler,
  PostEntriesHandler,
  PutMemberHandler,
  PutPlanHandler,
  PutPriceHandler,
  RemoveMemberHandler,
  SetClockHandler,
  StartPeriodHandler,
  SubmitHandler,
  UpdateAccountHandler,
];

const queries = [
  FindMemberHandler,
  FindConversationHandler,
  FindTopupsHandler,
  GetAccountHandler,
  GetBalanceAsOfHandler,
  GetBalanceHandler,
  GetCheckpointHandler,
  GetEntryHandler,
  GetHoldHandler,
  ListAccountsHandler,
  ListEntriesHandler,
  ListGrantsHandler,
  ListHoldsHandler,
  ListMembersHandler,
  ListPlansHandler,
  ListPricesHandler,
  ReadChangesHandler,
  ReadJournalHandler,
];

/** Needs `Database`, `Settings` and the CQRS buses from the application. */
@Global()
@Module({ providers: [...services, ...commands, ...queries, ...reports], exports: services })
export class LedgerModule {}
