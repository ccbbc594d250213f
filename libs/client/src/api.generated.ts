// Generated from the OpenAPI document by "npm run generate:client". Do not edit.

export interface paths {
    "/api/accounts/{id}/credits": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read an account's credits for its current period
         * @description Here a bound key also reaches its account's organizations, members and fellow members.
         *
         *     Needs the scope `credits:read`.
         */
        get: operations["getRecoupCredits"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/admins/credits/events": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List an account's consumptions and adjustments in a period
         * @description The events of all pages add up to the account's row in the rollup.
         *
         *     Needs the scope `admin`.
         */
        get: operations["getRecoupEvents"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/admins/credits/rollup": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Rank accounts by what they consumed in a period
         * @description Totals are in credits, whatever one is worth. A page past the end has no rows, and the true `total_count`.
         *
         *     Needs the scope `admin`.
         */
        get: operations["getRecoupRollup"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/health/live": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Check that the process runs
         * @description Needs no key.
         */
        get: operations["checkLive"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/health/ready": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Check that the primary database answers, and has this release's schema
         * @description Needs no key.
         */
        get: operations["checkReady"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/metrics": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * This replica's metrics, for Prometheus
         * @description Needs the scope `audit`.
         */
        get: operations["getMetrics"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/accounts": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List or search accounts
         * @description Needs the scope `audit`.
         */
        get: operations["listAccounts"];
        put?: never;
        /**
         * Open an account
         * @description Needs the scope `credits:issue`.
         */
        post: operations["createAccount"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/accounts/{account}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read an account
         * @description Needs the scope `credits:read`.
         */
        get: operations["getAccount"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /**
         * Change an account
         * @description A field left out keeps its value, and null puts it back to its default.
         *
         *     Needs the scope `credits:issue`.
         */
        patch: operations["updateAccount"];
        trace?: never;
    };
    "/v1/accounts/{account}/adjustments": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Correct a balance, or reverse a top-up
         * @description Needs the scope `credits:issue`.
         */
        post: operations["adjust"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/accounts/{account}/balance": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a balance, now or at a past instant
         * @description Needs the scope `credits:read`.
         */
        get: operations["getBalance"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/accounts/{account}/consumptions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Spend credits
         * @description Settled history needs `credits:issue`, and any other consumption `credits:consume`.
         *
         *     Needs the scope `credits:consume` or `credits:issue`. Open to a member's key.
         */
        post: operations["consume"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/accounts/{account}/entries": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List an account's entries
         * @description Needs the scope `credits:read`.
         */
        get: operations["listEntries"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/accounts/{account}/entries/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read an entry
         * @description Needs the scope `credits:read`.
         */
        get: operations["getEntry"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/accounts/{account}/expiries": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Expire credits now
         * @description Needs the scope `credits:issue`.
         */
        post: operations["expire"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/accounts/{account}/grants": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the grants with credits left, in burn order
         * @description Needs the scope `credits:read`.
         */
        get: operations["listGrants"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/accounts/{account}/grants/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /**
         * Move a grant's end
         * @description The end of a plan's grant cannot be moved.
         *
         *     Needs the scope `credits:issue`.
         */
        patch: operations["changeGrant"];
        trace?: never;
    };
    "/v1/accounts/{account}/holds": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List holds, newest first
         * @description A member's key gets only that member's.
         *
         *     Needs the scope `credits:read`. Open to a member's key.
         */
        get: operations["listHolds"];
        put?: never;
        /**
         * Reserve credits for work whose price is not yet known
         * @description Needs the scope `credits:consume`. Open to a member's key.
         */
        post: operations["placeHold"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/accounts/{account}/holds/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a hold
         * @description Needs the scope `credits:read`. Open to a member's key.
         */
        get: operations["getHold"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /**
         * Say what work has cost so far, or hold more, or for longer
         * @description A rise is checked as a new hold would be. A bound key changes only the holds that it placed.
         *
         *     Needs the scope `credits:consume`. Open to a member's key.
         */
        patch: operations["changeHold"];
        trace?: never;
    };
    "/v1/accounts/{account}/holds/{id}/capture": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Charge for held work
         * @description If a price above the hold cannot be covered, the hold stays open. A bound key captures only its own.
         *
         *     Needs the scope `credits:consume`. Open to a member's key.
         */
        post: operations["captureHold"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/accounts/{account}/holds/{id}/release": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Free held credits
         * @description A bound key releases only the holds that it placed.
         *
         *     Needs the scope `credits:consume`. Open to a member's key.
         */
        post: operations["releaseHold"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/accounts/{account}/members": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List members and allowances
         * @description Needs the scope `credits:read`.
         */
        get: operations["listMembers"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/accounts/{account}/members/{member}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Add a member to an organization, or change its allocation
         * @description A field left out keeps its value. `credits:write` only changes someone who is already a member.
         *
         *     Needs the scope `credits:issue` or `credits:write`.
         */
        put: operations["putMember"];
        post?: never;
        /**
         * Remove a member
         * @description Its open holds can still be captured, up to their amount.
         *
         *     Needs the scope `credits:issue`.
         */
        delete: operations["removeMember"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/accounts/{account}/periods": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * End the current period now, and start the next
         * @description Each call gives a whole allotment, so it needs an `Idempotency-Key`.
         *
         *     Needs the scope `credits:issue`.
         */
        post: operations["startPeriod"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/accounts/{account}/quotes": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Ask what a consumption would charge, and whether it would be allowed
         * @description It reserves nothing, and writes nothing of its own.
         *
         *     Needs the scope `credits:consume`. Open to a member's key.
         */
        post: operations["quote"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/accounts/{account}/refunds": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Give credits back
         * @description Needs the scope `credits:issue`.
         */
        post: operations["refund"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/accounts/{account}/statement": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Add up what took effect on a range of days
         * @description `entries?by=effective`, with the same days, lists the entries behind it.
         *
         *     Needs the scope `credits:read`.
         */
        get: operations["getStatement"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/accounts/{account}/topups": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Add credits
         * @description Needs the scope `credits:issue`.
         */
        post: operations["topUp"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/batch": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Post up to 1,000 entries
         * @description Each item succeeds or fails alone, and needs the scope that its own route needs.
         *
         *     Needs a key, of any scope. Open to a member's key.
         */
        post: operations["postBatch"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/changes": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read the change log
         * @description Who changed a plan, a price, a key or a webhook, and when. It is never altered, and holds no secret.
         *
         *     Needs the scope `audit`.
         */
        get: operations["readChanges"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/clock": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read the ledger's clock
         * @description Needs a key, of any scope. Open to a member's key.
         */
        get: operations["getLedgerTime"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/credits/balance": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read the balance of the key's account
         * @description Serves the clients of both Roughy, which read `balance`, and agent.net.ai, which read `data`.
         *
         *     Needs the scope `credits:read`.
         */
        get: operations["getCreditsBalance"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/credits/history": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the entries of the key's account
         * @description Needs the scope `credits:read`.
         */
        get: operations["getRoughyHistory"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/credits/summary": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Sum up the current period of the key's account
         * @description Needs the scope `credits:read`.
         */
        get: operations["getAgentnetSummary"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/credits/usage": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List or add up the consumptions of the key's account
         * @description A member's key gets only that member's.
         *
         *     Needs the scope `credits:read`. Open to a member's key.
         */
        get: operations["getAgentnetUsage"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/credits/users/{user_id}/allocation": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Change a member's allocation
         * @description It takes effect now for a member with no cap, and otherwise at the next period's start.
         *
         *     Needs the scope `credits:write`.
         */
        put: operations["putAgentnetAllocation"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/credits/users/{user_id}/balance": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read what a member may still spend
         * @description Needs the scope `credits:read`. Open to a member's key.
         */
        get: operations["getAgentnetUserBalance"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/entries": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Find the consumptions of a conversation, in any account
         * @description Newest `occurred_at` first.
         *
         *     Needs the scope `audit`.
         */
        get: operations["findEntries"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/events": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * @description Takes CloudEvents 1.0 in structured, binary and batch mode. Each needs the scope that it would as a consumption.
         *
         *     Needs the scope `credits:consume` or `credits:issue`. Open to a member's key.
         */
        post: operations["postEvents"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/journal": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read the journal
         * @description An event gets its position within 2 seconds of its commit. A reader who follows `after` misses none.
         *
         *     Needs the scope `audit`.
         */
        get: operations["readJournal"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/journal/checkpoint": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get the latest checkpoint
         * @description Whoever keeps one can later prove that nothing up to its position was changed or removed.
         *
         *     Needs the scope `audit`.
         */
        get: operations["getCheckpoint"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/keys": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List keys
         * @description Needs the scope `audit`.
         */
        get: operations["listKeys"];
        put?: never;
        /**
         * Create a key
         * @description Needs the scope `admin`.
         */
        post: operations["createKey"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/keys/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a key
         * @description Revoked or not, so it names any entry's `actor`.
         *
         *     Needs the scope `audit`.
         */
        get: operations["getKey"];
        put?: never;
        post?: never;
        /**
         * Revoke a key
         * @description Takes effect on every replica within 2 seconds.
         *
         *     Needs the scope `admin`.
         */
        delete: operations["revokeKey"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/keys/current": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Describe the key that asks
         * @description Needs a key, of any scope. Open to a member's key.
         */
        get: operations["getCurrentKey"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/plans": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List plans
         * @description Needs the scope `audit`.
         */
        get: operations["listPlans"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/plans/{code}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Create or replace a plan
         * @description A change applies to the refills that fall due after it.
         *
         *     Needs the scope `admin`.
         */
        put: operations["putPlan"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/prices": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the current prices
         * @description Needs the scope `audit`.
         */
        get: operations["listPrices"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/prices/{name}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Add a version of a price
         * @description It applies to the commands that are sent after this answer.
         *
         *     Needs the scope `admin`.
         */
        put: operations["putPrice"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/reports/labels": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the keys of the labels that consumptions have had
         * @description In order of key. Without `account` it spans all accounts, and needs `audit`.
         *
         *     Needs the scope `credits:read`.
         */
        get: operations["listLabels"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/reports/revenue": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Roll forward what the paid credits are worth
         * @description By key and then currency, with a row wherever a figure is not 0. It first writes all that is due, so a month that has ended does not change.
         *
         *     Needs the scope `audit`.
         */
        get: operations["getRevenue"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/reports/rollup": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Rank accounts by what they consumed
         * @description Each account with a consumption or a refund in the range: largest first, then by `account_id`.
         *
         *     Needs the scope `audit`.
         */
        get: operations["getRollup"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/reports/trial-balance": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Add up the debits and credits of each ledger account
         * @description Needs the scope `audit`.
         */
        get: operations["getTrialBalance"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/reports/usage": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Add up consumptions by time, model, agent, price, member or label
         * @description Days, weeks and months come oldest first, and the rest largest first. Without `account` it spans all accounts, and needs `audit`. A query names at most one label, which combines only with the account, the model and time.
         *
         *     Needs the scope `credits:read`.
         */
        get: operations["getUsage"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/sandbox/clock": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a sandbox's clock
         * @description Needs a key, of any scope. Open to a member's key.
         */
        get: operations["getClock"];
        /**
         * Stop a sandbox's clock at an instant
         * @description Once an account exists, the clock only moves forward.
         *
         *     Needs the scope `admin`.
         */
        put: operations["setClock"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/topups": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Find the top-ups of a payment, in any account
         * @description Needs the scope `audit` or `credits:issue`.
         */
        get: operations["findTopups"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/webhooks": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the webhooks
         * @description Needs the scope `admin`.
         */
        get: operations["listWebhooks"];
        put?: never;
        /**
         * Create a webhook
         * @description It is sent `{type, timestamp, data}` for what happens from now on, with retries for a day.
         *
         *     Needs the scope `admin`.
         */
        post: operations["createWebhook"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/webhooks/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Delete a webhook
         * @description Its deliveries go with it, the pending ones too.
         *
         *     Needs the scope `admin`.
         */
        delete: operations["deleteWebhook"];
        options?: never;
        head?: never;
        /**
         * Pause or resume a webhook
         * @description A receiver that answers 410 pauses its webhook too. Nothing is lost meanwhile.
         *
         *     Needs the scope `admin`.
         */
        patch: operations["updateWebhook"];
        trace?: never;
    };
    "/v1/webhooks/{id}/deliveries": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a webhook's deliveries
         * @description Newest first. A delivery is kept for 7 days after its last attempt.
         *
         *     Needs the scope `admin`.
         */
        get: operations["listDeliveries"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/webhooks/{id}/deliveries/{delivery}/retry": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Send a delivery again
         * @description A failed delivery gets one more attempt, and a pending one gets its next attempt now. One that was delivered is not sent again.
         *
         *     Needs the scope `admin`.
         */
        post: operations["retryDelivery"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/webhooks/{id}/retry": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Send now what waits for a retry
         * @description Every pending delivery gets its next attempt now, or at a paused webhook as soon as it is resumed.
         *
         *     Needs the scope `admin`.
         */
        post: operations["sendWebhookNow"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/webhooks/{id}/secret": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Change a webhook's secret
         * @description For 24 hours messages are signed with the old secret as well as the new one.
         *
         *     Needs the scope `admin`.
         */
        post: operations["changeWebhookSecret"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
}
export type webhooks = Record<string, never>;
export interface components {
    schemas: {
        Account: {
            /** @description When it is warned of use and of expiry. */
            alerts: components["schemas"]["Alerts"] | null;
            /** @description Tops it up when it runs low. */
            auto_replenish: components["schemas"]["AutoReplenish"] | null;
            /**
             * Format: date-time
             * @description When it was opened.
             */
            created_at: string;
            /**
             * Format: int64
             * @description The cap on a UTC day's use.
             */
            daily_limit: number | null;
            /** @description Taken off the cost of priced commands. */
            discount_percent: string | null;
            /** @description Kept outside the journal. */
            email: string | null;
            /** @description Your own name for it. */
            external_id: string | null;
            /**
             * Format: uuid
             * @description The ledger's name for it.
             */
            id: string;
            /**
             * @description An organization is a pool that members spend from.
             * @enum {string}
             */
            kind: "user" | "organization";
            /**
             * Format: int64
             * @description Where `balance.low` is sent.
             */
            low_balance_threshold: number | null;
            /** @description Kept outside the journal. */
            name: string | null;
            /**
             * Format: int64
             * @description How far below zero consumption may take the balance.
             */
            overdraft_limit: number;
            /** @description The plan that starts with the next period. */
            pending_plan: components["schemas"]["PendingPlan"] | null;
            /**
             * Format: date-time
             * @description Monthly periods count from here.
             */
            period_anchor: string;
            /** @description Its plan's code. */
            plan: string | null;
            /**
             * @description Only an active account can spend.
             * @enum {string}
             */
            status: "active" | "frozen" | "closed";
        };
        AccountPage: {
            /** @description The rows of this page. */
            data: components["schemas"]["Account"][];
            /** @description The `cursor` of the next page, or null on the last. */
            next_cursor: string | null;
        };
        AccountPatch: {
            /** @description When to send the webhooks that warn of use and of expiry. */
            alerts?: components["schemas"]["AlertsRequest"] | null;
            /** @description Tops the account up when it runs low. */
            auto_replenish?: components["schemas"]["AutoReplenishRequest"] | null;
            /**
             * Format: int64
             * @description Caps a UTC day's use, open holds included. By default there is no cap.
             */
            daily_limit?: number | null;
            /** @description Taken off the cost of every command that names a `price`. */
            discount_percent?: number | (string | null);
            /**
             * @description When `plan` applies. By default `now`, which also cancels a pending plan.
             * @enum {string}
             */
            effective?: "now" | "next_period";
            /** @description Kept outside the journal, so null erases it. */
            email?: string | null;
            /**
             * Format: int64
             * @description A balance that falls below this sends the `balance.low` webhook.
             */
            low_balance_threshold?: number | null;
            /** @description Kept outside the journal, so null erases it. */
            name?: string | null;
            /**
             * Format: int64
             * @description How far below zero consumption may take the balance. By default 0.
             */
            overdraft_limit?: number | null;
            /** @description A plan's code. */
            plan?: string | null;
            /**
             * @description A frozen account cannot spend. Closing releases its holds, drops its plan and expires its credits.
             * @enum {string}
             */
            status?: "active" | "frozen" | "closed";
        };
        AccountRequest: {
            /** @description When to send the webhooks that warn of use and of expiry. */
            alerts?: components["schemas"]["AlertsRequest"] | null;
            /** @description Tops the account up when it runs low. */
            auto_replenish?: components["schemas"]["AutoReplenishRequest"] | null;
            /**
             * Format: int64
             * @description Caps a UTC day's use, open holds included. By default there is no cap.
             */
            daily_limit?: number | null;
            /** @description Taken off the cost of every command that names a `price`. */
            discount_percent?: number | (string | null);
            /** @description Kept outside the journal, so null erases it. */
            email?: string | null;
            /**
             * @description Your own name for it: unique, case-sensitive, not a UUID.
             * @example acme
             */
            external_id?: string;
            /**
             * Format: uuid
             * @description By default, one is generated.
             */
            id?: string;
            /**
             * @description By default `user`.
             * @enum {string}
             */
            kind?: "user" | "organization";
            /**
             * Format: int64
             * @description A balance that falls below this sends the `balance.low` webhook.
             */
            low_balance_threshold?: number | null;
            /** @description Kept outside the journal, so null erases it. */
            name?: string | null;
            /**
             * Format: int64
             * @description How far below zero consumption may take the balance. By default 0.
             */
            overdraft_limit?: number | null;
            /**
             * Format: date-time
             * @description Monthly periods count from here. By default now for a user, this month's start for an organization.
             */
            period_anchor?: string;
            /** @description A plan's code. */
            plan?: string | null;
            /**
             * Format: int64
             * @description For an account that moves in mid-period: what is left of its plan's credits.
             */
            plan_credits_left?: number;
        };
        AdjustmentItem: {
            /** @description The account's UUID or `external_id`. */
            account: string;
            /**
             * Format: int64
             * @description The credits to add, or if negative to take. A reversal takes all that is left, unless this says less.
             * @example -250
             */
            delta?: number;
            /**
             * Format: uuid
             * @description The top-up to reverse, because its payment was taken back.
             */
            entry_id?: string;
            /** @description Works as the `Idempotency-Key` header does, and shares its keys. */
            idempotency_key: string;
            /** @description Up to 50 text values of your own. They can never be erased. */
            metadata?: {
                [key: string]: string;
            };
            /**
             * Format: date-time
             * @description Places the entry in reports. By default now; at most 5 minutes ahead.
             */
            occurred_at?: string;
            /**
             * @description Why the balance is corrected.
             * @example Granted twice
             */
            reason: string;
            /**
             * @description The type of entry to make.
             * @enum {string}
             */
            type: "adjustment";
        };
        AdjustmentRequest: {
            /**
             * Format: int64
             * @description The credits to add, or if negative to take. A reversal takes all that is left, unless this says less.
             * @example -250
             */
            delta?: number;
            /**
             * Format: uuid
             * @description The top-up to reverse, because its payment was taken back.
             */
            entry_id?: string;
            /** @description Up to 50 text values of your own. They can never be erased. */
            metadata?: {
                [key: string]: string;
            };
            /**
             * Format: date-time
             * @description Places the entry in reports. By default now; at most 5 minutes ahead.
             */
            occurred_at?: string;
            /**
             * @description Why the balance is corrected.
             * @example Granted twice
             */
            reason: string;
        };
        AgentnetAgent: {
            /** @description The agent. */
            agent_id: string;
            /**
             * Format: int64
             * @description Credits consumed, before refunds.
             */
            credits_used: number | bigint;
            /** @description Its latest `agent_name`, else its id. */
            name: string;
            /**
             * Format: int64
             * @description How many consumptions.
             */
            query_count: number;
        };
        AgentnetAllocated: {
            /** @description The new allocation. */
            data: components["schemas"]["AgentnetAllocation"];
        };
        AgentnetAllocation: {
            /**
             * Format: date-time
             * @description Now for a member who had no cap, and otherwise the next period's start.
             */
            effective_from: string;
            /**
             * Format: int64
             * @description As asked for.
             */
            monthly_limit: number;
            /** @description As asked for. */
            rollover_enabled: boolean;
            /**
             * Format: date-time
             * @description When this was recorded.
             */
            updated_at: string;
            /** @description The member's `external_id`, else its UUID. */
            user_id: string;
        };
        AgentnetAllocationRequest: {
            /**
             * Format: int64
             * @description The most the member may spend in a period. 0 blocks the member.
             * @example 1000
             */
            monthly_limit: number;
            /**
             * @description Whether what is left of a period carries into the next.
             * @default false
             */
            rollover_enabled?: boolean;
        };
        AgentnetBillingPeriod: {
            /**
             * Format: date-time
             * @description Its last second.
             */
            end: string;
            /**
             * Format: date-time
             * @description The period's start.
             */
            start: string;
        };
        AgentnetDateRange: {
            /**
             * Format: date
             * @description The day asked for, else that of the first match.
             */
            from: string | null;
            /**
             * Format: date
             * @description The day asked for, else that of the last match.
             */
            to: string | null;
        };
        AgentnetModelShare: {
            /**
             * Format: int64
             * @description Credits consumed, before refunds.
             */
            credits: number | bigint;
            /**
             * Format: int64
             * @description How many consumptions.
             */
            queries: number;
        };
        AgentnetPeriodUsage: {
            /**
             * Format: int64
             * @description How many different members spent.
             */
            active_users: number;
            /** @description The account's current period. */
            billing_period: components["schemas"]["AgentnetBillingPeriod"];
            /** @description By model. Consumptions with none count under `unknown`, and all but the 1,000 largest under `other`. */
            model_distribution: {
                [key: string]: components["schemas"]["AgentnetModelShare"];
            };
            /** @description The ten largest by credits. */
            most_used_agents: components["schemas"]["AgentnetAgent"][];
            /**
             * Format: int64
             * @description The consumptions that occurred in it, before refunds.
             */
            total_credits_used: number | bigint;
            /**
             * Format: int64
             * @description How many they are.
             */
            total_queries: number;
        };
        AgentnetPool: {
            /**
             * Format: int64
             * @description The sum of the capped members' allowances, from 0 to the balance.
             */
            allocated: number;
            /** @description Whether the account tops itself up. */
            auto_replenish: boolean;
            /**
             * Format: int64
             * @description What is available: the balance less what is held.
             */
            balance: number;
            /** @description The account's `external_id`, else its UUID. */
            organization_id: string;
            /**
             * Format: int64
             * @description The size of such a top-up.
             */
            replenish_amount: number | null;
            /**
             * Format: int64
             * @description Below this it tops up.
             */
            replenish_threshold: number | null;
            /**
             * Format: int64
             * @description The balance less what is allocated.
             */
            unallocated: number;
            /**
             * Format: date-time
             * @description When the account last changed.
             */
            updated_at: string;
        };
        AgentnetSummary: {
            /** @description The summary. */
            data: components["schemas"]["AgentnetPeriodUsage"];
        };
        AgentnetUsage: {
            /** @description Consumptions, newest first. With `group_by`: dates oldest first, or users or agents largest first. */
            data: (components["schemas"]["AgentnetUsageRecord"] | components["schemas"]["AgentnetUsageGroup"])[];
            /** @description About the whole filter. */
            meta: components["schemas"]["AgentnetUsageMeta"];
        };
        AgentnetUsageGroup: {
            /** @description By agent: the agent, or null for none. */
            agent_id?: string | null;
            /** @description Credits by model. Consumptions with none count under `unknown`, and all but the 1,000 largest under `other`. */
            breakdown_by_model: {
                [key: string]: number | bigint;
            };
            /**
             * Format: date
             * @description By time: the day, the week's Monday or the month's first day.
             */
            date?: string;
            /**
             * Format: int64
             * @description How many consumptions.
             */
            query_count: number;
            /**
             * Format: int64
             * @description Credits consumed, before refunds.
             */
            total_credits: number | bigint;
            /**
             * Format: int64
             * @description How many different members spent.
             */
            unique_users: number;
            /** @description By user: the member, or null for none. */
            user_id?: string | null;
        };
        AgentnetUsageMeta: {
            /** @description The days that the report covers. */
            date_range: components["schemas"]["AgentnetDateRange"];
            /** @description The `cursor` of the next page, or null on the last. */
            next_cursor: string | null;
            /**
             * Format: int64
             * @description Of all pages.
             */
            total_credits: number | bigint;
            /**
             * Format: int64
             * @description Of all pages.
             */
            total_queries: number;
        };
        AgentnetUsageRecord: {
            /** @description As given. */
            agent_id: string | null;
            /** @description As given. */
            conversation_id: string | null;
            /**
             * Format: int64
             * @description Before any refund.
             */
            credits_consumed: number;
            /**
             * Format: uuid
             * @description The consumption's id.
             */
            id: string;
            /** @description As given. */
            model: string | null;
            /** @description The consumption's `description`. */
            query_summary: string | null;
            /**
             * Format: date-time
             * @description The consumption's `occurred_at`.
             */
            timestamp: string;
            /** @description The member who spent: its `external_id`, else its UUID. */
            user_id: string | null;
        };
        AgentnetUser: {
            /**
             * Format: int64
             * @description The lesser of the member's allowance and what the pool has, at least 0.
             */
            balance: number;
            /**
             * Format: int64
             * @description The cap in force, or null for none.
             */
            monthly_limit: number | null;
            /** @description Whether what is left of this period carries into the next. */
            rollover_enabled: boolean;
            /**
             * Format: date-time
             * @description When the member's allocation or use last changed.
             */
            updated_at: string;
            /**
             * Format: int64
             * @description The member's use in the organization's period, net of refunds.
             */
            used_this_month: number | bigint;
            /** @description The member's `external_id`, else its UUID. */
            user_id: string;
        };
        AgentnetUserBalance: {
            /** @description The member's balance. */
            data: components["schemas"]["AgentnetUser"];
        };
        Alerts: {
            /**
             * Format: int64
             * @description How long before a grant's end `grant.expiring` is sent.
             */
            days_before_expiry: number | null;
            /** @description Where `grant.used` and `member.used` are sent. */
            used_percents: number[] | null;
        };
        AlertsRequest: {
            /**
             * Format: int64
             * @description Sends `grant.expiring` this many days before a grant's end.
             */
            days_before_expiry?: number;
            /** @description Sends `grant.used` and `member.used` when this much of a grant, or of a member's allowance, is used. */
            used_percents?: number[];
        };
        Allotment: {
            /**
             * Format: int64
             * @description The most that the plan has given for this day, or this week.
             */
            credits: number;
            /**
             * Format: int64
             * @description What is free of it.
             */
            left: number;
            /**
             * Format: date-time
             * @description When it is next topped up.
             */
            resets_at: string;
        };
        AutoReplenish: {
            /**
             * Format: int64
             * @description The credits of each top-up.
             */
            amount: number;
            /**
             * Format: int64
             * @description The most top-ups for one command.
             */
            max_at_once: number;
            /**
             * Format: int64
             * @description The most top-ups in one period.
             */
            max_per_period: number;
            /** @description What is paid for each top-up. */
            paid: components["schemas"]["Money"] | null;
            /**
             * Format: int64
             * @description Spending that would leave less than this is preceded by a top-up.
             */
            threshold: number;
        };
        AutoReplenishRequest: {
            /**
             * Format: int64
             * @description The credits of each top-up.
             */
            amount: number;
            /**
             * Format: int64
             * @description The most top-ups for one large command. By default 1.
             */
            max_at_once?: number;
            /**
             * Format: int64
             * @description The most top-ups in one period. By default 10.
             */
            max_per_period?: number;
            /** @description What is paid for each top-up, for the revenue report. */
            paid?: components["schemas"]["Money"];
            /**
             * Format: int64
             * @description Spending that would leave less than this available is preceded by a top-up.
             */
            threshold: number;
        };
        Balance: {
            /**
             * Format: uuid
             * @description The account.
             */
            account_id: string;
            /**
             * Format: int64
             * @description `balance` less `held` and `scheduled`.
             */
            available: number;
            /**
             * Format: int64
             * @description The sum of the account's entries. Below zero it is debt.
             */
            balance: number;
            /** @description The plan's daily credits. */
            daily: components["schemas"]["Allotment"] | null;
            /** @description The part of a credit that is used and not yet charged, as a decimal. */
            fraction: string;
            /**
             * Format: int64
             * @description Reserved by open holds.
             */
            held: number;
            /** @description The current monthly period. */
            period: components["schemas"]["Period"];
            /**
             * Format: int64
             * @description The part of `available` that pays only for some prices or models.
             */
            restricted: number;
            /**
             * Format: int64
             * @description In grants that have not started.
             */
            scheduled: number;
            /**
             * Format: int64
             * @description Consumed on this UTC day, less the refunds of those consumptions.
             */
            used_today: number | bigint;
            /** @description The plan's weekly credits. */
            weekly: components["schemas"]["Allotment"] | null;
        };
        BatchRequest: {
            /**
             * @description The commands. One account's are applied in this order.
             * @example [
             *       {
             *         "type": "consume",
             *         "account": "acme",
             *         "idempotency_key": "job-42",
             *         "amount": 10
             *       }
             *     ]
             */
            items: (components["schemas"]["TopupItem"] | components["schemas"]["ConsumptionItem"] | components["schemas"]["RefundItem"] | components["schemas"]["AdjustmentItem"] | components["schemas"]["ExpiryItem"])[];
        };
        BatchResult: {
            /** @description With 201, unless `Prefer: return=minimal`. */
            entry?: components["schemas"]["Entry"];
            /** @description With any other status. */
            error?: components["schemas"]["Problem"];
            /**
             * Format: uuid
             * @description With 201 and `Prefer: return=minimal`: the entry's id.
             */
            id?: string;
            /** @description With 201: whether it had been booked before. */
            replayed?: boolean;
            /**
             * Format: int64
             * @description The status that the command would have had alone.
             */
            status: number;
        };
        BatchResults: {
            /** @description One for each item, in the same order. */
            results: components["schemas"]["BatchResult"][];
        };
        CaptureRequest: {
            /** @description The agent that did the work. */
            agent_id?: string;
            /** @description The agent's display name. */
            agent_name?: string;
            /**
             * @description The agent's role.
             * @enum {string}
             */
            agent_type?: "main" | "subagent";
            /**
             * Format: int64
             * @description The credits to charge. With no `amount`, `cost` or `price`, the hold's.
             */
            amount?: number;
            /**
             * Format: uuid
             * @description The asset that was made or used.
             */
            asset_id?: string;
            /**
             * Format: int64
             * @description Those of `cache_write_tokens` that are kept for an hour.
             */
            cache_write_1h_tokens?: number;
            /**
             * Format: int64
             * @description Input tokens that were written to a cache.
             */
            cache_write_tokens?: number;
            /**
             * Format: int64
             * @description Input tokens that were served from a cache.
             */
            cached_input_tokens?: number;
            /** @description The conversation that the work belongs to. */
            conversation_id?: string;
            /** @description Exact credits, such as `"0.0375"`. What is short of a whole credit is carried. */
            cost?: string;
            /** @description The work, in words. */
            description?: string;
            /** @description The counts are an estimate, not what the provider reported. */
            estimated?: boolean;
            /**
             * Format: int64
             * @description Tokens sent to the model, those read from or written to a cache included.
             */
            input_tokens?: number;
            /** @description Up to 5 values for reports to go by. A key is up to 40 of `a-z`, `0-9` and `_`. They can never be erased. */
            labels?: {
                [key: string]: string;
            };
            /** @description Up to 50 text values of your own. They can never be erased. */
            metadata?: {
                [key: string]: string;
            };
            /** @description The model that was called. */
            model?: string;
            /**
             * Format: date-time
             * @description Places the entry in reports. By default now; at most 5 minutes ahead.
             */
            occurred_at?: string;
            /**
             * Format: int64
             * @description Tokens that the model produced.
             */
            output_tokens?: number;
            /** @description For work that is already done: books it whatever the balance, a limit or the status. Not for a bound key. */
            overdraw?: boolean;
            /** @description The name of the price that works the cost out. */
            price?: string;
            /**
             * Format: int64
             * @description The version of the price, for usage that arrives late. Not for a bound key.
             */
            price_version?: number;
            /** @description The model's provider. */
            provider?: string;
            /** @description Your own counts, for the price to put its rates on. */
            quantities?: {
                [key: string]: number;
            };
            /** @description Why the entry was made. */
            reason?: string;
            /**
             * @description Where the request came from.
             * @enum {string}
             */
            source?: "web" | "api";
            /**
             * Format: int64
             * @description Tool calls that the model made.
             */
            tool_call_count?: number;
        };
        Change: {
            /** @description The id of the key that did it, or `system`. */
            actor: string;
            /** @description The plan, price, key or webhook. It depends on `type`. */
            data: {
                [key: string]: unknown;
            };
            /** @description Hex SHA-256 of the RFC 8785 form of the change without `hash`. */
            hash: string;
            /**
             * Format: int64
             * @description Runs 1, 2, 3… with no gap.
             */
            number: number;
            /** @description The hash of the change before it. */
            previous_hash: string | null;
            /**
             * Format: date-time
             * @description When it was done.
             */
            recorded_at: string;
            /** @description What was done. */
            type: components["schemas"]["ChangeType"];
        };
        ChangePage: {
            /** @description Empty once the reader has caught up. */
            data: components["schemas"]["Change"][];
        };
        ChangesHead: {
            /** @description Its hash, or 64 zeros. */
            hash: string;
            /**
             * Format: int64
             * @description The number of the last change, or 0.
             */
            number: number;
        };
        /**
         * @description What was done.
         * @enum {string}
         */
        ChangeType: "plan_set" | "price_set" | "key_created" | "key_revoked" | "webhook_created" | "webhook_changed" | "webhook_deleted";
        Checkpoint: {
            /** @description How far the change log had come. */
            changes: components["schemas"]["ChangesHead"];
            /** @description Hex SHA-256 of the digest before it and the hash of the event at `position`. */
            digest: string;
            /**
             * Format: int64
             * @description The last position that the digest covers.
             */
            position: number;
        };
        CloudEvent: {
            /** @description The consumption. */
            data: components["schemas"]["ConsumptionRequest"];
            /** @description With `source`, makes the event idempotent. */
            id: string;
            /** @description The system that sent the event. */
            source: string;
            /**
             * @description The version of CloudEvents.
             * @enum {string}
             */
            specversion: "1.0";
            /** @description The account's UUID or `external_id`. */
            subject: string;
            /**
             * Format: date-time
             * @description The entry's `occurred_at`.
             */
            time?: string;
            /** @description Any type will do. */
            type: string;
        };
        ConsumptionItem: {
            /** @description The account's UUID or `external_id`. */
            account: string;
            /** @description The agent that did the work. */
            agent_id?: string;
            /** @description The agent's display name. */
            agent_name?: string;
            /**
             * @description The agent's role.
             * @enum {string}
             */
            agent_type?: "main" | "subagent";
            /**
             * Format: int64
             * @description The credits to spend; 0 records a free call. Give exactly one of `amount`, `cost` and `price`.
             * @example 1800
             */
            amount?: number;
            /**
             * Format: uuid
             * @description The asset that was made or used.
             */
            asset_id?: string;
            /**
             * Format: int64
             * @description Those of `cache_write_tokens` that are kept for an hour.
             */
            cache_write_1h_tokens?: number;
            /**
             * Format: int64
             * @description Input tokens that were written to a cache.
             */
            cache_write_tokens?: number;
            /**
             * Format: int64
             * @description Input tokens that were served from a cache.
             */
            cached_input_tokens?: number;
            /** @description The conversation that the work belongs to. */
            conversation_id?: string;
            /** @description Exact credits, such as `"0.0375"`. What is short of a whole credit is carried. */
            cost?: string;
            /** @description The work, in words. */
            description?: string;
            /** @description The counts are an estimate, not what the provider reported. */
            estimated?: boolean;
            /** @description Works as the `Idempotency-Key` header does, and shares its keys. */
            idempotency_key: string;
            /**
             * Format: int64
             * @description Tokens sent to the model, those read from or written to a cache included.
             */
            input_tokens?: number;
            /** @description Up to 5 values for reports to go by. A key is up to 40 of `a-z`, `0-9` and `_`. They can never be erased. */
            labels?: {
                [key: string]: string;
            };
            /** @description The member who spends from an organization's pool: a UUID or `external_id`. */
            member?: string;
            /** @description Up to 50 text values of your own. They can never be erased. */
            metadata?: {
                [key: string]: string;
            };
            /** @description The model that was called. */
            model?: string;
            /**
             * Format: date-time
             * @description Places the entry in reports. By default now; at most 5 minutes ahead.
             */
            occurred_at?: string;
            /**
             * Format: int64
             * @description Tokens that the model produced.
             */
            output_tokens?: number;
            /** @description For work that is already done: books it whatever the balance, a limit or the status. Not for a bound key. */
            overdraw?: boolean;
            /** @description The name of the price that works the cost out. */
            price?: string;
            /**
             * Format: int64
             * @description The version of the price, for usage that arrives late. Not for a bound key.
             */
            price_version?: number;
            /** @description The model's provider. */
            provider?: string;
            /** @description Your own counts, for the price to put its rates on. */
            quantities?: {
                [key: string]: number;
            };
            /** @description Why the entry was made. */
            reason?: string;
            /** @description History that was paid for elsewhere: it counts as usage and moves no credits. Needs `credits:issue`. */
            settled?: boolean;
            /**
             * @description Where the request came from.
             * @enum {string}
             */
            source?: "web" | "api";
            /**
             * Format: int64
             * @description Tool calls that the model made.
             */
            tool_call_count?: number;
            /**
             * @description The type of entry to make.
             * @enum {string}
             */
            type: "consume";
        };
        ConsumptionRequest: {
            /** @description The agent that did the work. */
            agent_id?: string;
            /** @description The agent's display name. */
            agent_name?: string;
            /**
             * @description The agent's role.
             * @enum {string}
             */
            agent_type?: "main" | "subagent";
            /**
             * Format: int64
             * @description The credits to spend; 0 records a free call. Give exactly one of `amount`, `cost` and `price`.
             * @example 1800
             */
            amount?: number;
            /**
             * Format: uuid
             * @description The asset that was made or used.
             */
            asset_id?: string;
            /**
             * Format: int64
             * @description Those of `cache_write_tokens` that are kept for an hour.
             */
            cache_write_1h_tokens?: number;
            /**
             * Format: int64
             * @description Input tokens that were written to a cache.
             */
            cache_write_tokens?: number;
            /**
             * Format: int64
             * @description Input tokens that were served from a cache.
             */
            cached_input_tokens?: number;
            /** @description The conversation that the work belongs to. */
            conversation_id?: string;
            /** @description Exact credits, such as `"0.0375"`. What is short of a whole credit is carried. */
            cost?: string;
            /** @description The work, in words. */
            description?: string;
            /** @description The counts are an estimate, not what the provider reported. */
            estimated?: boolean;
            /**
             * Format: int64
             * @description Tokens sent to the model, those read from or written to a cache included.
             */
            input_tokens?: number;
            /** @description Up to 5 values for reports to go by. A key is up to 40 of `a-z`, `0-9` and `_`. They can never be erased. */
            labels?: {
                [key: string]: string;
            };
            /** @description The member who spends from an organization's pool: a UUID or `external_id`. */
            member?: string;
            /** @description Up to 50 text values of your own. They can never be erased. */
            metadata?: {
                [key: string]: string;
            };
            /** @description The model that was called. */
            model?: string;
            /**
             * Format: date-time
             * @description Places the entry in reports. By default now; at most 5 minutes ahead.
             */
            occurred_at?: string;
            /**
             * Format: int64
             * @description Tokens that the model produced.
             */
            output_tokens?: number;
            /** @description For work that is already done: books it whatever the balance, a limit or the status. Not for a bound key. */
            overdraw?: boolean;
            /** @description The name of the price that works the cost out. */
            price?: string;
            /**
             * Format: int64
             * @description The version of the price, for usage that arrives late. Not for a bound key.
             */
            price_version?: number;
            /** @description The model's provider. */
            provider?: string;
            /** @description Your own counts, for the price to put its rates on. */
            quantities?: {
                [key: string]: number;
            };
            /** @description Why the entry was made. */
            reason?: string;
            /** @description History that was paid for elsewhere: it counts as usage and moves no credits. Needs `credits:issue`. */
            settled?: boolean;
            /**
             * @description Where the request came from.
             * @enum {string}
             */
            source?: "web" | "api";
            /**
             * Format: int64
             * @description Tool calls that the model made.
             */
            tool_call_count?: number;
        };
        CreatedKey: {
            /**
             * Format: uuid
             * @description The one account that a bound key reaches.
             */
            account_id: string | null;
            /**
             * Format: date-time
             * @description Null for the configured admin key.
             */
            created_at: string | null;
            /**
             * Format: date-time
             * @description When the key stops working.
             */
            expires_at: string | null;
            /**
             * Format: uuid
             * @description The `actor` of the entries that this key makes.
             */
            id: string;
            /**
             * Format: uuid
             * @description The one member of that account whom it spends as.
             */
            member_id: string | null;
            /** @description What the key is for. */
            name: string;
            /**
             * Format: int64
             * @description Requests a second, on each replica.
             */
            rate_limit: number | null;
            /**
             * Format: date-time
             * @description When it was revoked.
             */
            revoked_at: string | null;
            /** @description What the key may do. */
            scopes: components["schemas"]["Scope"][];
            /** @description Shown this once: only its hash is stored. */
            secret: string;
        };
        CreatedWebhook: {
            /**
             * Format: date-time
             * @description By the ledger's clock.
             */
            created_at: string;
            /** @description False once it is paused, or has answered 410. Its deliveries then wait. */
            enabled: boolean;
            /** @description What it sends. */
            events: components["schemas"]["WebhookEventType"][];
            /** @description What has not reached its receiver. */
            health: components["schemas"]["WebhookHealth"];
            /**
             * Format: uuid
             * @description The webhook's id.
             */
            id: string;
            /** @description Verifies its signatures, as Standard Webhooks specifies. Shown this once. */
            secret: string;
            /** @description Where it posts. */
            url: string;
        };
        CreditsBalance: {
            /**
             * Format: int64
             * @description What is available, where Roughy has it.
             */
            balance: number;
            /** @description The balance as agent.net.ai has it. */
            data: components["schemas"]["AgentnetPool"];
        };
        CreditsError: {
            /** @description The error. */
            error: components["schemas"]["CreditsErrorDetail"];
        };
        CreditsErrorDetail: {
            /** @description Such as `unauthenticated`, `forbidden`, `not_found`, `invalid_request` or `validation_error`. */
            code: string;
            /** @description What went wrong. */
            message: string;
            /** @description The same as the `x-request-id` header. */
            request_id: string;
        };
        Delivery: {
            /**
             * Format: uuid
             * @description The account that it is about.
             */
            account_id: string;
            /**
             * Format: int64
             * @description How many attempts have ended.
             */
            attempts: number;
            /**
             * Format: date-time
             * @description When it was queued, in real time.
             */
            created_at: string;
            /**
             * Format: uuid
             * @description The id of its event in the journal, which for an entry is the entry's.
             */
            event_id: string;
            /**
             * Format: uuid
             * @description The `webhook-id` header of every attempt, and of the same message at any other webhook.
             */
            id: string;
            /**
             * Format: date-time
             * @description When the last attempt began.
             */
            last_attempt_at: string | null;
            /** @description Why the last attempt got no status. */
            last_error: string | null;
            /**
             * Format: int64
             * @description The HTTP status that the last attempt got.
             */
            last_status: number | null;
            /**
             * Format: date-time
             * @description When the next attempt is due.
             */
            next_attempt_at: string | null;
            /** @description `failed` once the last retry has failed. */
            status: components["schemas"]["DeliveryStatus"];
            /** @description What is sent. */
            type: components["schemas"]["WebhookEventType"];
        };
        DeliveryPage: {
            /** @description The rows of this page. */
            data: components["schemas"]["Delivery"][];
            /** @description The `cursor` of the next page, or null on the last. */
            next_cursor: string | null;
        };
        /**
         * @description `failed` once the last retry has failed.
         * @enum {string}
         */
        DeliveryStatus: "pending" | "delivered" | "failed";
        Entry: {
            /**
             * Format: uuid
             * @description The account.
             */
            account_id: string;
            /** @description The id of the key that made it, or `system`. */
            actor: string;
            /** @description For `consume`: The agent that did the work. */
            agent_id?: string | null;
            /** @description For `consume`: The agent's display name. */
            agent_name?: string | null;
            /** @description For `consume`: The agent's role. */
            agent_type?: string | null;
            /**
             * Format: uuid
             * @description For `consume`: The asset that was made or used.
             */
            asset_id?: string | null;
            /**
             * Format: int64
             * @description The balance after this entry.
             */
            balance_after: number;
            /** @description For `consume`: What the provider charged, if the price has a markup. A bound key gets null. */
            base_cost?: string | null;
            /**
             * Format: int64
             * @description For `consume`: Those of `cache_write_tokens` that are kept for an hour.
             */
            cache_write_1h_tokens?: number | null;
            /**
             * Format: int64
             * @description For `consume`: Input tokens that were written to a cache.
             */
            cache_write_tokens?: number | null;
            /**
             * Format: int64
             * @description For `consume`: Input tokens that were served from a cache.
             */
            cached_input_tokens?: number | null;
            /**
             * @description For `topup`: Where its credits came from.
             * @enum {string}
             */
            category?: "purchased" | "promotional" | "subscription" | "plan" | "replenish" | "daily" | "weekly";
            /** @description For `consume`: The conversation that the work belongs to. */
            conversation_id?: string | null;
            /** @description For `consume`: Exact credits, such as `"0.0375"`. What is short of a whole credit is carried. */
            cost?: string | null;
            /**
             * Format: int64
             * @description The change to the balance.
             */
            delta: number;
            /** @description For `consume`: The work, in words. */
            description?: string | null;
            /**
             * Format: uuid
             * @description For `refund` and `adjustment`: The consumption that a refund gives back, or the top-up that an adjustment reverses.
             */
            entry_id?: string | null;
            /** @description For `consume`: The counts are an estimate: the caller said so, or the ledger captured a hold that had lapsed. */
            estimated?: boolean | null;
            /**
             * Format: date-time
             * @description For `topup`: When what is left of the grant expires. By default never.
             */
            expires_at?: string | null;
            /** @description Only in a read with `explain=true`. */
            explanation?: components["schemas"]["Explanation"];
            /**
             * Format: uuid
             * @description For `expiry`: The grant that it was taken from.
             */
            grant_id?: string | null;
            /**
             * Format: uuid
             * @description For `consume`: The hold that was captured.
             */
            hold_id?: string | null;
            /**
             * Format: uuid
             * @description A UUIDv7. A top-up's is also the id of its grant.
             */
            id: string;
            /** @description The key it was sent with. */
            idempotency_key: string | null;
            /**
             * Format: int64
             * @description For `consume`: Tokens sent to the model, those read from or written to a cache included.
             */
            input_tokens?: number | null;
            /** @description For `consume`: Up to 5 values for reports to go by. A key is up to 40 of `a-z`, `0-9` and `_`. They can never be erased. */
            labels?: {
                [key: string]: string;
            } | null;
            /**
             * Format: uuid
             * @description For `consume`: The member who spent.
             */
            member_id?: string | null;
            /** @description Your own labels. */
            metadata: {
                [key: string]: string;
            };
            /** @description For `consume`: The model that was called. */
            model?: string | null;
            /** @description For `topup`: What the grant is called, such as "Pro, March". */
            name?: string | null;
            /**
             * Format: date-time
             * @description When it happened. Reports go by this.
             */
            occurred_at: string;
            /** @description For `topup`: The only prices, or else models, that its credits pay for. A final `*` matches any ending. */
            only_for?: string[] | null;
            /**
             * Format: int64
             * @description For `consume`: Tokens that the model produced.
             */
            output_tokens?: number | null;
            /** @description For `consume`: For work that is already done: books it whatever the balance, a limit or the status. Not for a bound key. */
            overdraw?: boolean | null;
            /** @description For `topup`: What was paid for the credits, for the revenue report. */
            paid?: components["schemas"]["Money"] | null;
            /** @description For `topup`: The payment, from any provider. It too tops an account up once in a category. */
            payment_id?: string | null;
            /** @description The two sides of the entry. */
            postings: components["schemas"]["Posting"][];
            /** @description For `consume`: The name of the price that works the cost out. */
            price?: string | null;
            /**
             * Format: int64
             * @description For `consume`: The version of the price that worked the cost out.
             */
            price_version?: number | null;
            /**
             * Format: int64
             * @description For `topup`: Grants with a lower number are spent first. By default 50.
             */
            priority?: number;
            /** @description For `consume`: The model's provider. */
            provider?: string | null;
            /** @description For `consume`: Your own counts, for the price to put its rates on. */
            quantities?: {
                [key: string]: number;
            } | null;
            /** @description Why it was made. */
            reason: string | null;
            /**
             * Format: date-time
             * @description When it was booked. Balances, limits and periods go by this.
             */
            recorded_at: string;
            /**
             * Format: int64
             * @description Counts the account's entries from 1, with no gap.
             */
            sequence: number;
            /** @description For `consume`: History that was paid for elsewhere: it counts as usage and moves no credits. Needs `credits:issue`. */
            settled?: boolean | null;
            /**
             * Format: int64
             * @description For `consume`: What it counts as in usage reports, if it was settled elsewhere.
             */
            settled_amount?: number | null;
            /** @description For `consume`: Where the request came from. */
            source?: string | null;
            /**
             * Format: date-time
             * @description For `topup`: When its credits can first be spent. By default at once.
             */
            starts_at?: string | null;
            /** @description For `topup`: The invoice paid. An invoice tops an account up once in each category. */
            stripe_invoice_id?: string | null;
            /**
             * Format: int64
             * @description For `consume`: Tool calls that the model made.
             */
            tool_call_count?: number | null;
            /** @description The command that made it. */
            type: components["schemas"]["EntryType"];
        };
        EntryPage: {
            /** @description The rows of this page. */
            data: components["schemas"]["Entry"][];
            /** @description The `cursor` of the next page, or null on the last. */
            next_cursor: string | null;
        };
        /**
         * @description The command that made it.
         * @enum {string}
         */
        EntryType: "topup" | "consume" | "refund" | "adjustment" | "expiry";
        /**
         * @description The name to branch on.
         * @enum {string}
         */
        ErrorCode: "validation_failed" | "unauthenticated" | "insufficient_credits" | "member_limit_reached" | "daily_limit_reached" | "forbidden" | "not_found" | "request_timeout" | "account_exists" | "balance_limit" | "refund_exceeds_consumption" | "nothing_to_expire" | "hold_closed" | "invoice_conflict" | "not_a_member" | "account_frozen" | "account_closed" | "reversal_exceeds_topup" | "grant_ended" | "unpriced" | "too_many" | "clock_backwards" | "version_conflict" | "too_large" | "idempotency_key_reused" | "rate_limited" | "internal_error" | "unavailable";
        ExpiryItem: {
            /** @description The account's UUID or `external_id`. */
            account: string;
            /**
             * Format: int64
             * @description By default, all of the grant that is not held.
             * @example 100
             */
            amount?: number;
            /**
             * Format: uuid
             * @description The grant to take from; else in burn order. Give this, `amount`, or both.
             */
            grant_id?: string;
            /** @description Works as the `Idempotency-Key` header does, and shares its keys. */
            idempotency_key: string;
            /** @description Up to 50 text values of your own. They can never be erased. */
            metadata?: {
                [key: string]: string;
            };
            /**
             * Format: date-time
             * @description Places the entry in reports. By default now; at most 5 minutes ahead.
             */
            occurred_at?: string;
            /** @description Why the entry was made. */
            reason?: string;
            /**
             * @description The type of entry to make.
             * @enum {string}
             */
            type: "expiry";
        };
        ExpiryRequest: {
            /**
             * Format: int64
             * @description By default, all of the grant that is not held.
             * @example 100
             */
            amount?: number;
            /**
             * Format: uuid
             * @description The grant to take from; else in burn order. Give this, `amount`, or both.
             */
            grant_id?: string;
            /** @description Up to 50 text values of your own. They can never be erased. */
            metadata?: {
                [key: string]: string;
            };
            /**
             * Format: date-time
             * @description Places the entry in reports. By default now; at most 5 minutes ahead.
             */
            occurred_at?: string;
            /** @description Why the entry was made. */
            reason?: string;
        };
        Explanation: {
            /** @description Expiry: the category of its grant, unless it took from several. */
            category?: string;
            /**
             * @description Expiry: why the credits went.
             * @enum {string}
             */
            cause?: "requested" | "grant_ended" | "returned_late" | "period_ended" | "week_ended" | "day_ended" | "account_closed";
            /**
             * Format: int64
             * @description Consumption: the part of `left` that came from grants which have ended.
             */
            ended?: number;
            /**
             * Format: int64
             * @description Consumption, top-up: how much of it still can be.
             */
            left?: number;
            /** @description Refund, reversal: the entry that `entry_id` names. */
            undoes?: components["schemas"]["UndoneEntry"];
            /**
             * Format: int64
             * @description Consumption, top-up: how much of it was refunded or reversed.
             */
            undone?: number;
        };
        Grant: {
            /**
             * Format: int64
             * @description The credits it began with.
             */
            amount: number;
            /**
             * @description Its origin.
             * @enum {string}
             */
            category: "purchased" | "promotional" | "subscription" | "plan" | "replenish" | "daily" | "weekly" | "refund" | "adjustment";
            /**
             * Format: date-time
             * @description When it was opened.
             */
            created_at: string;
            /**
             * Format: date-time
             * @description When what is left of the grant expires. By default never.
             */
            expires_at: string | null;
            /**
             * Format: int64
             * @description The part that open holds have pinned.
             */
            held: number;
            /**
             * Format: uuid
             * @description The id of the entry that opened it.
             */
            id: string;
            /** @description What the grant is called, such as "Pro, March". */
            name: string | null;
            /** @description The only prices, or else models, that its credits pay for. A final `*` matches any ending. */
            only_for: string[] | null;
            /** @description What was paid for the credits, for the revenue report. */
            paid: components["schemas"]["Money"] | null;
            /**
             * Format: int64
             * @description Grants with a lower number are spent first. By default 50.
             */
            priority: number;
            /**
             * Format: int64
             * @description The credits left, `held` included.
             */
            remaining: number;
            /** @description Whether its credits wait for `starts_at`. */
            scheduled: boolean;
            /**
             * Format: date-time
             * @description When its credits can first be spent. By default at once.
             */
            starts_at: string | null;
            /**
             * Format: int64
             * @description What `remaining` is worth, in the minor units of `paid`.
             */
            value: number | null;
        };
        GrantPage: {
            /** @description The rows of this page. */
            data: components["schemas"]["Grant"][];
            /** @description The `cursor` of the next page, or null on the last. */
            next_cursor: string | null;
        };
        GrantPatch: {
            /**
             * Format: date-time
             * @description Required: a time in the future, or null for never.
             * @example null
             */
            expires_at?: string | null;
        };
        Health: {
            /**
             * @description Any other state is a 503.
             * @enum {string}
             */
            status: "ok";
        };
        Hold: {
            /**
             * Format: uuid
             * @description The account.
             */
            account_id: string;
            /**
             * Format: int64
             * @description The credits reserved.
             */
            amount: number;
            /**
             * Format: date-time
             * @description When it was placed.
             */
            created_at: string;
            /**
             * Format: uuid
             * @description The entry that captured it.
             */
            entry_id: string | null;
            /**
             * Format: date-time
             * @description When it lapses, if it is still open.
             */
            expires_at: string;
            /**
             * Format: uuid
             * @description Names it in a capture or a release.
             */
            id: string;
            /**
             * Format: uuid
             * @description The member who spends.
             */
            member_id: string | null;
            /** @description What is charged if it lapses. */
            so_far: components["schemas"]["SoFar"] | null;
            /**
             * @description Only an open hold can be captured or released.
             * @enum {string}
             */
            status: "open" | "captured" | "released" | "expired";
        };
        HoldPage: {
            /** @description The rows of this page. */
            data: components["schemas"]["Hold"][];
            /** @description The `cursor` of the next page, or null on the last. */
            next_cursor: string | null;
        };
        HoldPatch: {
            /**
             * Format: int64
             * @description The credits to reserve in all. It may not fall.
             */
            amount?: number;
            /**
             * Format: date-time
             * @description In the future, and within 30 days of the hold's creation.
             */
            expires_at?: string;
            /** @description What to charge if the hold lapses: an `amount`, a `cost`, or counts for the hold's price. With null, nothing. */
            so_far?: components["schemas"]["SoFarRequest"] | null;
        };
        HoldRequest: {
            /** @description The agent that did the work. */
            agent_id?: string;
            /** @description The agent's display name. */
            agent_name?: string;
            /**
             * @description The agent's role.
             * @enum {string}
             */
            agent_type?: "main" | "subagent";
            /**
             * Format: int64
             * @description The credits to reserve. Or give a `cost` or a `price`, which reserve the cost rounded up.
             * @example 500
             */
            amount?: number;
            /**
             * Format: uuid
             * @description The asset that was made or used.
             */
            asset_id?: string;
            /**
             * Format: int64
             * @description Those of `cache_write_tokens` that are kept for an hour.
             */
            cache_write_1h_tokens?: number;
            /**
             * Format: int64
             * @description Input tokens that were written to a cache.
             */
            cache_write_tokens?: number;
            /**
             * Format: int64
             * @description Input tokens that were served from a cache.
             */
            cached_input_tokens?: number;
            /** @description The conversation that the work belongs to. */
            conversation_id?: string;
            /** @description Exact credits, such as `"0.0375"`. What is short of a whole credit is carried. */
            cost?: string;
            /** @description The work, in words. */
            description?: string;
            /**
             * Format: date-time
             * @description When the hold lapses. By default in an hour; at most in 30 days.
             */
            expires_at?: string;
            /**
             * Format: int64
             * @description Tokens sent to the model, those read from or written to a cache included.
             */
            input_tokens?: number;
            /** @description Up to 5 values for reports to go by. A key is up to 40 of `a-z`, `0-9` and `_`. They can never be erased. */
            labels?: {
                [key: string]: string;
            };
            /** @description The member who spends from an organization's pool: a UUID or `external_id`. */
            member?: string;
            /** @description Up to 50 text values of your own. They can never be erased. */
            metadata?: {
                [key: string]: string;
            };
            /** @description The model that was called. */
            model?: string;
            /**
             * Format: int64
             * @description Tokens that the model produced.
             */
            output_tokens?: number;
            /** @description The name of the price that works the cost out. */
            price?: string;
            /** @description The model's provider. */
            provider?: string;
            /** @description Your own counts, for the price to put its rates on. */
            quantities?: {
                [key: string]: number;
            };
            /** @description What to charge if the hold lapses: an `amount`, a `cost`, or counts for the hold's price. */
            so_far?: components["schemas"]["SoFarRequest"];
            /**
             * @description Where the request came from.
             * @enum {string}
             */
            source?: "web" | "api";
            /**
             * Format: int64
             * @description Tool calls that the model made.
             */
            tool_call_count?: number;
        };
        InvalidField: {
            /** @description The field, parameter or header at fault. Nested names are joined with dots. */
            field: string;
            /** @description What is wrong with it. */
            message: string;
        };
        JournalEvent: {
            /**
             * Format: uuid
             * @description The account that it belongs to.
             */
            account_id: string;
            /** @description Depends on `type`. An entry has `delta` and `postings` here. */
            data: {
                [key: string]: unknown;
            };
            /** @description Hex SHA-256 of the RFC 8785 form of the event without `position` and `hash`. */
            hash: string;
            /**
             * Format: uuid
             * @description For an entry, the entry's id.
             */
            id: string;
            /**
             * Format: int64
             * @description Runs 1, 2, 3… over the whole ledger, and never changes.
             */
            position: number;
            /** @description The hash of the account's event before it. */
            previous_hash: string | null;
            /**
             * Format: date-time
             * @description When it was written.
             */
            recorded_at: string;
            /** @description An entry's type, or another such as `account_opened` or `hold_placed`. */
            type: string;
            /**
             * Format: int64
             * @description Runs 1, 2, 3… within the account.
             */
            version: number;
        };
        JournalPage: {
            /** @description Oldest first, by default. Empty once the reader has caught up. */
            data: components["schemas"]["JournalEvent"][];
        };
        Key: {
            /**
             * Format: uuid
             * @description The one account that a bound key reaches.
             */
            account_id: string | null;
            /**
             * Format: date-time
             * @description Null for the configured admin key.
             */
            created_at: string | null;
            /**
             * Format: date-time
             * @description When the key stops working.
             */
            expires_at: string | null;
            /**
             * Format: uuid
             * @description The `actor` of the entries that this key makes.
             */
            id: string;
            /**
             * Format: uuid
             * @description The one member of that account whom it spends as.
             */
            member_id: string | null;
            /** @description What the key is for. */
            name: string;
            /**
             * Format: int64
             * @description Requests a second, on each replica.
             */
            rate_limit: number | null;
            /**
             * Format: date-time
             * @description When it was revoked.
             */
            revoked_at: string | null;
            /** @description What the key may do. */
            scopes: components["schemas"]["Scope"][];
        };
        KeyPage: {
            /** @description The rows of this page. */
            data: components["schemas"]["Key"][];
            /** @description The `cursor` of the next page, or null on the last. */
            next_cursor: string | null;
        };
        KeyRequest: {
            /** @description Binds the key to this account: its UUID or `external_id`. */
            account?: string;
            /**
             * Format: date-time
             * @description When the key stops working, by the ledger's clock.
             */
            expires_at?: string;
            /** @description Binds it to this member of `account` too: its UUID or `external_id`. */
            member?: string;
            /**
             * @description What the key is for.
             * @example backend
             */
            name: string;
            /**
             * Format: int64
             * @description Requests a second, on each replica.
             */
            rate_limit?: number;
            /**
             * @description What the key may do.
             * @example [
             *       "credits:consume"
             *     ]
             */
            scopes: ("credits:read" | "credits:consume" | "credits:write" | "credits:issue" | "audit" | "admin")[];
        };
        LabelRow: {
            /**
             * @description A label's key.
             * @example feature
             */
            key: string;
        };
        LabelRowPage: {
            /** @description The rows of this page. */
            data: components["schemas"]["LabelRow"][];
            /** @description The `cursor` of the next page, or null on the last. */
            next_cursor: string | null;
        };
        Lapse: {
            /** @description What that cost, as a decimal. */
            cost: string;
            /**
             * Format: uuid
             * @description The entry that charged its `so_far`.
             */
            entry_id: string;
        };
        LedgerAccount: {
            /**
             * Format: int64
             * @description The sum of its credit postings.
             */
            credits: number | bigint;
            /**
             * Format: int64
             * @description The sum of its debit postings.
             */
            debits: number | bigint;
            /** @description Such as `issued:purchased` or `consumed`. All wallets are summed as `wallets`. */
            name: string;
        };
        LedgerTime: {
            /**
             * Format: date-time
             * @description The instant that expiries, periods and "today" go by.
             */
            now: string;
            /** @description Whether this ledger is a sandbox, whose clock can be stopped. */
            sandbox: boolean;
        };
        Member: {
            /**
             * Format: int64
             * @description What the member may still spend, or null with no cap.
             */
            allowance: number | bigint | null;
            /**
             * Format: int64
             * @description Allowance carried into this period.
             */
            carried: number | bigint;
            /**
             * Format: int64
             * @description The cap on a UTC day, or null for none.
             */
            daily_limit: number | null;
            /**
             * Format: int64
             * @description Reserved by the member's open holds.
             */
            held: number;
            /**
             * Format: uuid
             * @description The member's own account.
             */
            member_id: string;
            /**
             * Format: int64
             * @description The cap in each period, or null for none.
             */
            monthly_limit: number | null;
            /** @description The allocation that starts with the next period. */
            pending: components["schemas"]["PendingAllocation"] | null;
            /** @description Whether unused allowance is carried into the next period. */
            rollover_enabled: boolean;
            /**
             * Format: int64
             * @description Spent in this period, net of refunds.
             */
            used: number | bigint;
            /**
             * Format: int64
             * @description Spent on this UTC day, net of refunds.
             */
            used_today: number | bigint;
        };
        MemberPage: {
            /** @description The rows of this page. */
            data: components["schemas"]["Member"][];
            /** @description The `cursor` of the next page, or null on the last. */
            next_cursor: string | null;
        };
        MemberRequest: {
            /**
             * Format: int64
             * @description The cap on a UTC day, or null for none. It applies at once.
             */
            daily_limit?: number | null;
            /**
             * @description By default `now`, which also cancels a pending change. A new member's terms always apply now.
             * @enum {string}
             */
            effective?: "now" | "next_period";
            /**
             * Format: int64
             * @description The cap in each period. 0 blocks; null means no cap.
             * @example 500
             */
            monthly_limit?: number | null;
            /** @description Whether allowance left at the end of a period is carried into the next. */
            rollover_enabled?: boolean;
        };
        Money: {
            /**
             * Format: int64
             * @description The whole price, net of tax, in the currency's minor units.
             * @example 4900
             */
            amount: number;
            /**
             * @description An ISO 4217 code. It comes back in upper case.
             * @example USD
             */
            currency: string;
        };
        NewPeriod: {
            /**
             * Format: date-time
             * @description The next period's first instant.
             */
            end: string;
            /** @description The plan that it started on. */
            plan: string | null;
            /**
             * Format: date-time
             * @description When it started, which is the new `period_anchor`.
             */
            start: string;
        };
        PastBalance: {
            /**
             * Format: uuid
             * @description The account.
             */
            account_id: string;
            /**
             * Format: date-time
             * @description The instant asked for.
             */
            as_of: string;
            /**
             * Format: int64
             * @description After all that was recorded or due up to and including `as_of`.
             */
            balance: number;
        };
        PendingAllocation: {
            /**
             * Format: date-time
             * @description The next period's start.
             */
            effective_from: string;
            /**
             * Format: int64
             * @description The cap from then on.
             */
            monthly_limit: number | null;
            /** @description Whether allowance is carried from then on. */
            rollover_enabled: boolean;
        };
        PendingPlan: {
            /**
             * Format: date-time
             * @description The next period's start.
             */
            effective_from: string;
            /** @description The plan's code, or null for no plan. */
            plan: string | null;
        };
        Period: {
            /**
             * Format: date-time
             * @description The next period's first instant.
             */
            end: string;
            /**
             * Format: date-time
             * @description Its first instant.
             */
            start: string;
            /**
             * Format: int64
             * @description Consumed in this period, less the refunds of those consumptions.
             */
            used: number | bigint;
        };
        PeriodRequest: {
            /** @description The plan from now on, or null for none. Left out, a pending plan applies. */
            plan?: string | null;
        };
        Plan: {
            /** @description The name by which accounts are put on it. */
            code: string;
            /**
             * Format: int64
             * @description The credits that an account is topped up to at 00:00 UTC.
             */
            daily_credits: number;
            /** @description Whether it counts as a paid plan. */
            is_pro: boolean;
            /**
             * Format: int64
             * @description The credits given at the start of each period.
             */
            monthly_credits: number;
            /** @description Its display name. */
            name: string | null;
            /** @description The only prices, or else models, that its credits pay for. */
            only_for: string[] | null;
            /**
             * Format: int64
             * @description The most unused plan credits that carry into a new period.
             */
            rollover_limit: number;
            /**
             * Format: int64
             * @description Counts its versions from 1.
             */
            version: number;
            /**
             * Format: int64
             * @description The credits that an account is topped up to at 00:00 UTC on Monday.
             */
            weekly_credits: number;
        };
        PlanPage: {
            /** @description The rows of this page. */
            data: components["schemas"]["Plan"][];
            /** @description The `cursor` of the next page, or null on the last. */
            next_cursor: string | null;
        };
        PlanRequest: {
            /**
             * Format: int64
             * @description The credits that an account is topped up to at 00:00 UTC.
             */
            daily_credits?: number;
            /** @description Whether it counts as a paid plan. By default false. */
            is_pro?: boolean;
            /**
             * Format: int64
             * @description The credits given at the start of each period. Give at least one of the three allotments.
             * @example 1000
             */
            monthly_credits?: number;
            /** @description Its display name. */
            name?: string;
            /** @description The only prices, or else models, that the plan's credits pay for. A final `*` matches any ending. */
            only_for?: string[];
            /**
             * Format: int64
             * @description The most unused plan credits that carry into a new period. By default 0.
             */
            rollover_limit?: number;
            /**
             * Format: int64
             * @description The credits that an account is topped up to at 00:00 UTC on Monday.
             */
            weekly_credits?: number;
        };
        Posting: {
            /**
             * Format: int64
             * @description The credits moved.
             */
            amount: number;
            /** @description The account in the books, such as `wallet:<id>` or `consumed`. */
            ledger_account: string;
            /**
             * @description Debits equal credits in every entry.
             * @enum {string}
             */
            side: "debit" | "credit";
        };
        Price: {
            /** @description Added to what the rates give, which an entry then keeps as `base_cost`. */
            markup_percent: string | null;
            /** @description The name by which a command asks for it. */
            name: string;
            /** @description A rate for each of `calls`, `input_tokens`, `cached_input_tokens`, `cache_write_tokens`, `cache_write_1h_tokens`, `output_tokens`, `tool_call_count` or a quantity of your own. */
            rates: {
                [key: string]: {
                    /**
                     * Format: int64
                     * @description What `per` of the quantity cost.
                     */
                    credits: number;
                    /**
                     * Format: int64
                     * @description By default 1.
                     */
                    per: number;
                };
            };
            /** @description The highest that a call's `input_tokens` is above prices the whole call. A rate that it lacks is the price's own. */
            tiers: components["schemas"]["Tier"][] | null;
            /**
             * Format: int64
             * @description Counts its versions from 1.
             */
            version: number;
        };
        PricePage: {
            /** @description The rows of this page. */
            data: components["schemas"]["Price"][];
            /** @description The `cursor` of the next page, or null on the last. */
            next_cursor: string | null;
        };
        PriceRequest: {
            /** @description Added to what the rates give, which an entry then keeps as `base_cost`. */
            markup_percent?: number | string;
            /**
             * @description A rate for each of `calls`, `input_tokens`, `cached_input_tokens`, `cache_write_tokens`, `cache_write_1h_tokens`, `output_tokens`, `tool_call_count` or a quantity of your own.
             * @example {
             *       "input_tokens": {
             *         "credits": 300,
             *         "per": 1000000
             *       }
             *     }
             */
            rates: {
                [key: string]: {
                    /**
                     * Format: int64
                     * @description What `per` of the quantity cost.
                     */
                    credits: number;
                    /**
                     * Format: int64
                     * @description By default 1.
                     */
                    per?: number;
                };
            };
            /** @description The highest that a call's `input_tokens` is above prices the whole call. A rate that it lacks is the price's own. */
            tiers?: components["schemas"]["TierRequest"][];
        };
        Problem: {
            /**
             * Format: int64
             * @description With a 402: what could be spent.
             */
            available?: number;
            /** @description The name to branch on. */
            code: components["schemas"]["ErrorCode"];
            /** @description What went wrong with this request. */
            detail: string;
            /** @description With `validation_failed`. */
            errors?: components["schemas"]["InvalidField"][];
            /**
             * @description With `hold_closed`: how it ended.
             * @enum {string}
             */
            hold_status?: "captured" | "released" | "expired";
            /** @description With `hold_closed`: if the ledger captured the hold itself. */
            lapsed?: components["schemas"]["Lapse"];
            /**
             * Format: int64
             * @description With a 402: what was needed.
             */
            required?: number;
            /**
             * Format: date-time
             * @description With `daily_limit_reached`: when the next day starts.
             */
            resets_at?: string;
            /**
             * Format: int64
             * @description The HTTP status.
             */
            status: number;
            /** @description The kind of problem in words. */
            title: string;
            /** @description A URI for the kind of problem. */
            type: string;
        };
        Quote: {
            /** @description Whether it would be booked now. */
            allowed: boolean;
            /**
             * Format: int64
             * @description The whole credits that it would charge now.
             */
            amount: number;
            /** @description Why not: the `code` of the 402 or 409 that it would get. */
            code: string | null;
            /** @description Its exact cost, if it gave a cost or a price. */
            cost: string | null;
        };
        Readiness: {
            /**
             * @description Any other state is a 503.
             * @enum {string}
             */
            status: "ok";
            /** @description Whether an upgrade is still filling new read models. The ledger serves meanwhile. */
            upgrading: boolean;
        };
        RecoupCredits: {
            /**
             * Format: uuid
             * @description The account.
             */
            account_id: string;
            /** @description Whether its plan, or that of an organization it belongs to, is a pro plan. */
            is_pro: boolean;
            /**
             * Format: int64
             * @description What is available, at least 0.
             */
            remaining_credits: number;
            /**
             * Format: date-time
             * @description When its latest entry was recorded. Null with none but its first plan top-up.
             */
            timestamp: string | null;
            /**
             * Format: int64
             * @description Remaining plus used.
             */
            total_credits: number | bigint;
            /**
             * Format: int64
             * @description The period's use, net of refunds, plus what is held.
             */
            used_credits: number | bigint;
        };
        RecoupError: {
            /** @description The same text: some clients read this field. */
            error: string;
            /** @description What went wrong. */
            message: string;
            /**
             * @description Always `error`.
             * @enum {string}
             */
            status: "error";
        };
        RecoupEvent: {
            /**
             * Format: uuid
             * @description The account.
             */
            account_id: string;
            /**
             * @description `main` unless given.
             * @enum {string}
             */
            agent_type: "main" | "subagent";
            /**
             * Format: int64
             * @description 0 unless given.
             */
            cached_input_tokens: number;
            /**
             * Format: date-time
             * @description The consumption's `occurred_at`.
             */
            created_at: string;
            /**
             * Format: int64
             * @description The credits consumed.
             */
            credits_deducted: number;
            /**
             * Format: int64
             * @description The same, under its older name.
             */
            credits_deducted_cents: number;
            /**
             * Format: uuid
             * @description The consumption's id.
             */
            id: string;
            /**
             * Format: int64
             * @description 0 unless given.
             */
            input_tokens: number;
            /** @description The consumption's `model`. */
            model_id: string | null;
            /**
             * Format: int64
             * @description 0 unless given.
             */
            output_tokens: number;
            /** @description The model's provider. */
            provider: string | null;
            /**
             * @description `api` unless given.
             * @enum {string}
             */
            source: "web" | "api";
            /**
             * Format: int64
             * @description 0 unless given.
             */
            tool_call_count: number;
        };
        RecoupEvents: {
            /**
             * Format: uuid
             * @description As asked for.
             */
            account_id: string;
            /** @description Consumptions, by `created_at` then `id`, descending. */
            events: components["schemas"]["RecoupEvent"][];
            /** @description The period's newest 500 adjustments, on every page. */
            grants: components["schemas"]["RecoupGrant"][];
            /**
             * Format: int64
             * @description As asked for.
             */
            limit: number;
            /**
             * Format: int64
             * @description As asked for.
             */
            page: number;
            /**
             * @description As asked for.
             * @enum {string}
             */
            period: "all" | "daily" | "weekly" | "monthly";
            /**
             * @description Always `success`.
             * @enum {string}
             */
            status: "success";
            /**
             * Format: int64
             * @description The rows of all pages.
             */
            total_count: number;
        };
        RecoupGrant: {
            /**
             * Format: uuid
             * @description The account.
             */
            account_id: string;
            /**
             * Format: date-time
             * @description The adjustment's `occurred_at`.
             */
            created_at: string;
            /** @description The id of the key that made it. */
            granted_by: string;
            /**
             * Format: uuid
             * @description The adjustment's id.
             */
            id: string;
            /**
             * Format: int64
             * @description The balance before.
             */
            previous_credits: number;
            /** @description Why it was made. */
            reason: string | null;
            /**
             * Format: int64
             * @description The balance after.
             */
            remaining_credits: number;
        };
        RecoupRollup: {
            /**
             * Format: int64
             * @description As asked for.
             */
            limit: number;
            /**
             * Format: int64
             * @description As asked for.
             */
            page: number;
            /**
             * @description As asked for.
             * @enum {string}
             */
            period: "all" | "daily" | "weekly" | "monthly";
            /** @description Largest first, then by `account_id`. */
            rows: components["schemas"]["RecoupRollupRow"][];
            /**
             * @description Always `success`.
             * @enum {string}
             */
            status: "success";
            /**
             * Format: int64
             * @description The rows of all pages.
             */
            total_count: number;
        };
        RecoupRollupRow: {
            /** @description Its email address. */
            account_email: string | null;
            /**
             * Format: uuid
             * @description The account.
             */
            account_id: string;
            /** @description Its display name. */
            account_name: string | null;
            /**
             * Format: int64
             * @description How many consumptions.
             */
            event_count: number;
            /**
             * Format: int64
             * @description Its consumptions in the period, before refunds.
             */
            total_credits_deducted: number | bigint;
            /**
             * Format: int64
             * @description The same, under its older name.
             */
            total_credits_deducted_cents: number | bigint;
        };
        RefundItem: {
            /** @description The account's UUID or `external_id`. */
            account: string;
            /**
             * Format: int64
             * @description By default, all of the consumption that is not yet refunded.
             * @example 100
             */
            amount?: number;
            /**
             * Format: uuid
             * @description The consumption to refund. Give this, `amount`, or both.
             */
            entry_id?: string;
            /** @description Works as the `Idempotency-Key` header does, and shares its keys. */
            idempotency_key: string;
            /** @description Up to 50 text values of your own. They can never be erased. */
            metadata?: {
                [key: string]: string;
            };
            /**
             * Format: date-time
             * @description Places the entry in reports. By default now; at most 5 minutes ahead.
             */
            occurred_at?: string;
            /** @description Why the entry was made. */
            reason?: string;
            /**
             * @description The type of entry to make.
             * @enum {string}
             */
            type: "refund";
        };
        RefundRequest: {
            /**
             * Format: int64
             * @description By default, all of the consumption that is not yet refunded.
             * @example 100
             */
            amount?: number;
            /**
             * Format: uuid
             * @description The consumption to refund. Give this, `amount`, or both.
             */
            entry_id?: string;
            /** @description Up to 50 text values of your own. They can never be erased. */
            metadata?: {
                [key: string]: string;
            };
            /**
             * Format: date-time
             * @description Places the entry in reports. By default now; at most 5 minutes ahead.
             */
            occurred_at?: string;
            /** @description Why the entry was made. */
            reason?: string;
        };
        RevenueRow: {
            /**
             * Format: int64
             * @description The worth lost to other adjustments.
             */
            adjusted: number | bigint;
            /**
             * Format: int64
             * @description opening + paid − earned − expired − reversed − adjusted.
             */
            closing: number | bigint;
            /**
             * @description An ISO 4217 code. The figures are in its minor units.
             * @example USD
             */
            currency: string;
            /**
             * Format: int64
             * @description The worth of what was spent, less refunds and less spending that was reversed.
             */
            earned: number | bigint;
            /**
             * Format: int64
             * @description The worth lost to expiries.
             */
            expired: number | bigint;
            /** @description By account: the caller's own name for it. */
            external_id?: string | null;
            /** @description The month's first day, the day, or the account's UUID. */
            key: string;
            /** @description By account: its name. */
            name?: string | null;
            /**
             * Format: int64
             * @description What the paid grants were worth at the start.
             */
            opening: number | bigint;
            /**
             * Format: int64
             * @description What was paid for new grants.
             */
            paid: number | bigint;
            /**
             * Format: int64
             * @description The money that reversals of top-ups stand for.
             */
            reversed: number | bigint;
        };
        RevenueRowPage: {
            /** @description The rows of this page. */
            data: components["schemas"]["RevenueRow"][];
            /** @description The `cursor` of the next page, or null on the last. */
            next_cursor: string | null;
        };
        RollupRow: {
            /**
             * Format: uuid
             * @description The account.
             */
            account_id: string;
            /**
             * Format: int64
             * @description Its consumptions in the range, before refunds.
             */
            consumed: number | bigint;
            /** @description Its email address. */
            email: string | null;
            /**
             * Format: int64
             * @description How many consumptions, free ones included.
             */
            event_count: number;
            /** @description Your own name for it. */
            external_id: string | null;
            /** @description Its display name. */
            name: string | null;
            /**
             * Format: int64
             * @description Its refunds in the range.
             */
            refunded: number | bigint;
        };
        RollupRowPage: {
            /** @description The rows of this page. */
            data: components["schemas"]["RollupRow"][];
            /** @description The `cursor` of the next page, or null on the last. */
            next_cursor: string | null;
        };
        RoughyEntry: {
            /**
             * Format: uuid
             * @description What a consumption paid for.
             */
            asset_id: string | null;
            /**
             * Format: date-time
             * @description The entry's `recorded_at`.
             */
            created_at: string;
            /**
             * Format: int64
             * @description The change to the balance.
             */
            delta: number;
            /**
             * Format: uuid
             * @description The entry's id.
             */
            id: string;
            /** @description The invoice behind a top-up. */
            stripe_invoice_id: string | null;
            /**
             * @description A consumption is `consume_asset`.
             * @enum {string}
             */
            type: "topup" | "refund" | "adjustment" | "expiry" | "consume_asset";
        };
        RoughyHistory: {
            /** @description Last recorded first. */
            items: components["schemas"]["RoughyEntry"][];
            /**
             * Format: int64
             * @description As asked for.
             */
            limit: number;
            /**
             * Format: int64
             * @description As asked for.
             */
            offset: number;
            /**
             * Format: int64
             * @description The entries of all pages.
             */
            total: number;
        };
        SandboxClock: {
            /**
             * Format: date-time
             * @description The ledger's present instant.
             * @example 2026-05-02T08:00:00Z
             */
            now: string;
        };
        /**
         * @description What the key may do.
         * @enum {string}
         */
        Scope: "credits:read" | "credits:consume" | "credits:write" | "credits:issue" | "audit" | "admin";
        SoFar: {
            /**
             * Format: int64
             * @description Whole credits, if that was given, or a cost was cut to the hold's amount.
             */
            amount: number | null;
            /** @description Otherwise the exact cost. */
            cost: string | null;
        };
        SoFarRequest: {
            /**
             * Format: int64
             * @description Whole credits.
             */
            amount?: number;
            /**
             * Format: int64
             * @description Those of `cache_write_tokens` that are kept for an hour.
             */
            cache_write_1h_tokens?: number;
            /**
             * Format: int64
             * @description Input tokens that were written to a cache.
             */
            cache_write_tokens?: number;
            /**
             * Format: int64
             * @description Input tokens that were served from a cache.
             */
            cached_input_tokens?: number;
            /** @description Exact credits, such as `"0.0375"`. What is short of a whole credit is carried. */
            cost?: string;
            /**
             * Format: int64
             * @description Tokens sent to the model, those read from or written to a cache included.
             */
            input_tokens?: number;
            /**
             * Format: int64
             * @description Tokens that the model produced.
             */
            output_tokens?: number;
            /** @description Your own counts, for the price to put its rates on. */
            quantities?: {
                [key: string]: number;
            };
            /**
             * Format: int64
             * @description Tool calls that the model made.
             */
            tool_call_count?: number;
        };
        Statement: {
            /**
             * Format: uuid
             * @description The account.
             */
            account_id: string;
            /**
             * Format: int64
             * @description The balance as the last day ended, or now if it has not.
             */
            closing: number;
            /**
             * Format: int64
             * @description The balance as the first day began.
             */
            opening: number;
            /** @description What took effect on those days. `opening` and these add up to `closing`. */
            totals: components["schemas"]["StatementTotals"];
        };
        StatementTotals: {
            /**
             * Format: int64
             * @description Corrections and reversals, added up with their signs.
             */
            adjustment: number | bigint;
            /**
             * Format: int64
             * @description Credits spent, as 0 or less.
             */
            consume: number | bigint;
            /**
             * Format: int64
             * @description Credits that expired, as 0 or less.
             */
            expiry: number | bigint;
            /**
             * Format: int64
             * @description Credits given back.
             */
            refund: number | bigint;
            /**
             * Format: int64
             * @description Credits added.
             */
            topup: number | bigint;
        };
        Tier: {
            /**
             * Format: int64
             * @description It applies to a call with more input tokens than this.
             */
            above_input_tokens: number;
            /** @description A rate for each of `calls`, `input_tokens`, `cached_input_tokens`, `cache_write_tokens`, `cache_write_1h_tokens`, `output_tokens`, `tool_call_count` or a quantity of your own. */
            rates: {
                [key: string]: {
                    /**
                     * Format: int64
                     * @description What `per` of the quantity cost.
                     */
                    credits: number;
                    /**
                     * Format: int64
                     * @description By default 1.
                     */
                    per: number;
                };
            };
        };
        TierRequest: {
            /**
             * Format: int64
             * @description It applies to a call with more input tokens than this.
             * @example 200000
             */
            above_input_tokens: number;
            /**
             * @description A rate for each of `calls`, `input_tokens`, `cached_input_tokens`, `cache_write_tokens`, `cache_write_1h_tokens`, `output_tokens`, `tool_call_count` or a quantity of your own.
             * @example {
             *       "input_tokens": {
             *         "credits": 300,
             *         "per": 1000000
             *       }
             *     }
             */
            rates: {
                [key: string]: {
                    /**
                     * Format: int64
                     * @description What `per` of the quantity cost.
                     */
                    credits: number;
                    /**
                     * Format: int64
                     * @description By default 1.
                     */
                    per?: number;
                };
            };
        };
        TopupItem: {
            /** @description The account's UUID or `external_id`. */
            account: string;
            /**
             * Format: int64
             * @description The credits to add.
             * @example 5000
             */
            amount: number;
            /**
             * @description By default `purchased`.
             * @enum {string}
             */
            category?: "purchased" | "promotional" | "subscription";
            /**
             * Format: date-time
             * @description When what is left of the grant expires. By default never.
             */
            expires_at?: string;
            /** @description Works as the `Idempotency-Key` header does, and shares its keys. */
            idempotency_key: string;
            /** @description Up to 50 text values of your own. They can never be erased. */
            metadata?: {
                [key: string]: string;
            };
            /** @description What the grant is called, such as "Pro, March". */
            name?: string;
            /**
             * Format: date-time
             * @description Places the entry in reports. By default now; at most 5 minutes ahead.
             */
            occurred_at?: string;
            /** @description The only prices, or else models, that its credits pay for. A final `*` matches any ending. */
            only_for?: string[];
            /** @description What was paid for the credits, for the revenue report. */
            paid?: components["schemas"]["Money"];
            /** @description The payment, from any provider. It too tops an account up once in a category. */
            payment_id?: string;
            /**
             * Format: int64
             * @description Grants with a lower number are spent first. By default 50.
             */
            priority?: number;
            /** @description Why the entry was made. */
            reason?: string;
            /**
             * Format: date-time
             * @description When its credits can first be spent. By default at once.
             */
            starts_at?: string;
            /** @description The invoice paid. An invoice tops an account up once in each category. */
            stripe_invoice_id?: string;
            /**
             * @description The type of entry to make.
             * @enum {string}
             */
            type: "topup";
        };
        TopupRequest: {
            /**
             * Format: int64
             * @description The credits to add.
             * @example 5000
             */
            amount: number;
            /**
             * @description By default `purchased`.
             * @enum {string}
             */
            category?: "purchased" | "promotional" | "subscription";
            /**
             * Format: date-time
             * @description When what is left of the grant expires. By default never.
             */
            expires_at?: string;
            /** @description Up to 50 text values of your own. They can never be erased. */
            metadata?: {
                [key: string]: string;
            };
            /** @description What the grant is called, such as "Pro, March". */
            name?: string;
            /**
             * Format: date-time
             * @description Places the entry in reports. By default now; at most 5 minutes ahead.
             */
            occurred_at?: string;
            /** @description The only prices, or else models, that its credits pay for. A final `*` matches any ending. */
            only_for?: string[];
            /** @description What was paid for the credits, for the revenue report. */
            paid?: components["schemas"]["Money"];
            /** @description The payment, from any provider. It too tops an account up once in a category. */
            payment_id?: string;
            /**
             * Format: int64
             * @description Grants with a lower number are spent first. By default 50.
             */
            priority?: number;
            /** @description Why the entry was made. */
            reason?: string;
            /**
             * Format: date-time
             * @description When its credits can first be spent. By default at once.
             */
            starts_at?: string;
            /** @description The invoice paid. An invoice tops an account up once in each category. */
            stripe_invoice_id?: string;
        };
        TrialBalance: {
            /** @description Those that credits have moved through, by name. */
            ledger_accounts: components["schemas"]["LedgerAccount"][];
            /**
             * Format: int64
             * @description Always equal to `total_debits`.
             */
            total_credits: number | bigint;
            /**
             * Format: int64
             * @description Of all ledger accounts.
             */
            total_debits: number | bigint;
        };
        UndoneEntry: {
            /**
             * Format: int64
             * @description Its change to the balance.
             */
            delta: number;
            /**
             * Format: date-time
             * @description When it happened.
             */
            occurred_at: string;
            /**
             * Format: int64
             * @description Its number in the account.
             */
            sequence: number;
        };
        UsageRow: {
            /** @description The exact sum over those that have a `base_cost`. Null if none has, and for a bound key. */
            base_cost: string | null;
            /**
             * Format: int64
             * @description Their sum. Null only while an upgrade fills it in.
             */
            cached_input_tokens: number | bigint | null;
            /**
             * Format: int64
             * @description Credits consumed, before refunds.
             */
            consumed: number | bigint;
            /**
             * @description The exact sum of each one's `cost`, or else its amount. Null only while an upgrade fills it in.
             * @example 12.0375
             */
            cost: string | null;
            /**
             * Format: int64
             * @description How many consumptions, free ones included.
             */
            event_count: number;
            /**
             * Format: int64
             * @description Their sum. Null only while an upgrade fills it in.
             */
            input_tokens: number | bigint | null;
            /** @description The day, the week's Monday, the month's first day, the model, the `agent_id`, the price, the member's UUID or the label's value. Null for none. */
            key: string | null;
            /** @description The `cost` of those, less `base_cost`. It may be negative, and is null with `base_cost`. */
            margin: string | null;
            /**
             * Format: int64
             * @description Their sum. Null only while an upgrade fills it in.
             */
            output_tokens: number | bigint | null;
        };
        UsageRowPage: {
            /** @description The rows of this page. */
            data: components["schemas"]["UsageRow"][];
            /** @description The `cursor` of the next page, or null on the last. */
            next_cursor: string | null;
        };
        Webhook: {
            /**
             * Format: date-time
             * @description By the ledger's clock.
             */
            created_at: string;
            /** @description False once it is paused, or has answered 410. Its deliveries then wait. */
            enabled: boolean;
            /** @description What it sends. */
            events: components["schemas"]["WebhookEventType"][];
            /** @description What has not reached its receiver. */
            health: components["schemas"]["WebhookHealth"];
            /**
             * Format: uuid
             * @description The webhook's id.
             */
            id: string;
            /** @description Where it posts. */
            url: string;
        };
        WebhookChange: {
            /**
             * @description False pauses it. True resumes it, and all that waits is sent now.
             * @example true
             */
            enabled: boolean;
        };
        /**
         * @description What it sends.
         * @enum {string}
         */
        WebhookEventType: "entry.created" | "balance.low" | "balance.depleted" | "account.replenished" | "grant.used" | "grant.expiring" | "member.used";
        WebhookFailure: {
            /**
             * Format: date-time
             * @description When that message was last tried, in real time.
             */
            at: string;
            /** @description Why it got no status. */
            error: string | null;
            /**
             * Format: int64
             * @description The HTTP status that it got.
             */
            status: number | null;
        };
        WebhookHealth: {
            /**
             * Format: int64
             * @description How many have had their last retry. Counted up to 10,000.
             */
            failed: number;
            /** @description The latest failure of a message that has still not arrived. */
            last_failure: components["schemas"]["WebhookFailure"] | null;
            /**
             * Format: int64
             * @description How many messages wait to be sent, or sent again. Counted up to 10,000.
             */
            pending: number;
            /**
             * Format: date-time
             * @description When the oldest of them was queued, in real time.
             */
            pending_since: string | null;
        };
        WebhookPage: {
            /** @description The rows of this page. */
            data: components["schemas"]["Webhook"][];
            /** @description The `cursor` of the next page, or null on the last. */
            next_cursor: string | null;
        };
        WebhookRequest: {
            /**
             * @description What to send.
             * @example [
             *       "balance.low"
             *     ]
             */
            events: ("entry.created" | "balance.low" | "balance.depleted" | "account.replenished" | "grant.used" | "grant.expiring" | "member.used")[];
            /**
             * @description Where to post: http or https.
             * @example https://example.com/hooks/ledger
             */
            url: string;
        };
    };
    responses: never;
    parameters: never;
    requestBodies: never;
    headers: never;
    pathItems: never;
}
export type $defs = Record<string, never>;
export interface operations {
    getRecoupCredits: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The account's UUID. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecoupCredits"];
                };
            };
            /** @description The request is not valid. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecoupError"];
                };
            };
            /** @description A valid API key is required. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecoupError"];
                };
            };
            /** @description The key may not do this. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecoupError"];
                };
            };
            /** @description Not found. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecoupError"];
                };
            };
            /** @description The key's rate limit is reached. */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecoupError"];
                };
            };
            /** @description The service is unavailable. */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecoupError"];
                };
            };
        };
    };
    getRecoupEvents: {
        parameters: {
            query: {
                /** @description Whose events. An unknown account has none. */
                account_id: string;
                /** @description The size of a page. */
                limit?: number;
                /** @description Which page, counted from 1. */
                page?: number;
                /** @description All time, or from 00:00 UTC today, 6 days ago or 29 days ago. */
                period?: "all" | "daily" | "weekly" | "monthly";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecoupEvents"];
                };
            };
            /** @description The request is not valid. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecoupError"];
                };
            };
            /** @description A valid API key is required. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecoupError"];
                };
            };
            /** @description The key may not do this. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecoupError"];
                };
            };
            /** @description The key's rate limit is reached. */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecoupError"];
                };
            };
            /** @description The service is unavailable. */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecoupError"];
                };
            };
        };
    };
    getRecoupRollup: {
        parameters: {
            query?: {
                /** @description The size of a page. */
                limit?: number;
                /** @description Which page, counted from 1. */
                page?: number;
                /** @description All time, or from 00:00 UTC today, 6 days ago or 29 days ago. */
                period?: "all" | "daily" | "weekly" | "monthly";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecoupRollup"];
                };
            };
            /** @description The request is not valid. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecoupError"];
                };
            };
            /** @description A valid API key is required. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecoupError"];
                };
            };
            /** @description The key may not do this. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecoupError"];
                };
            };
            /** @description The key's rate limit is reached. */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecoupError"];
                };
            };
            /** @description The service is unavailable. */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RecoupError"];
                };
            };
        };
    };
    checkLive: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Health"];
                };
            };
        };
    };
    checkReady: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Readiness"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getMetrics: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/plain": string;
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    listAccounts: {
        parameters: {
            query?: {
                /** @description The `next_cursor` of the page before. */
                cursor?: string;
                /** @description The most rows to return. */
                limit?: number;
                /** @description Text to find in the name, the email or either id. */
                q?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AccountPage"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    createAccount: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["AccountRequest"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Account"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The account already exists (`account_exists`). */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getAccount: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Account"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    updateAccount: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["AccountPatch"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Account"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The account is closed (`account_closed`). The balance would pass its limit (`balance_limit`). */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    adjust: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes a retry safe: the same key with the same command gets the first answer and writes nothing. */
                "Idempotency-Key"?: string;
            };
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["AdjustmentRequest"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    /** @description `true` if this repeats an earlier answer. */
                    "Idempotent-Replayed"?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Entry"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The account has too few credits (`insufficient_credits`). */
            402: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The reversal exceeds what is left of the top-up (`reversal_exceeds_topup`). The balance would pass its limit (`balance_limit`). */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The idempotency key belongs to another command (`idempotency_key_reused`). */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getBalance: {
        parameters: {
            query?: {
                /** @description The balance as it stood at this past instant. */
                as_of?: string;
            };
            header?: never;
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Balance"] | components["schemas"]["PastBalance"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    consume: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes a retry safe: the same key with the same command gets the first answer and writes nothing. */
                "Idempotency-Key"?: string;
            };
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["ConsumptionRequest"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    /** @description `true` if this repeats an earlier answer. */
                    "Idempotent-Replayed"?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Entry"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The account has too few credits (`insufficient_credits`). The member's allowance is too small (`member_limit_reached`). A daily limit is reached (`daily_limit_reached`). */
            402: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The spender is not a member (`not_a_member`). The account is frozen (`account_frozen`). The account is closed (`account_closed`). The price has no rate for a quantity (`unpriced`). The balance would pass its limit (`balance_limit`). */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The idempotency key belongs to another command (`idempotency_key_reused`). */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    listEntries: {
        parameters: {
            query?: {
                /** @description Whether `from` and `to` go by `occurred_at`, or by when an entry took effect, as a statement does. */
                by?: "occurred" | "effective";
                /** @description Only the consumptions of this conversation. */
                conversation_id?: string;
                /** @description The `next_cursor` of the page before. */
                cursor?: string;
                /** @description Adds an `explanation` to each. A page then has at most 100. */
                explain?: boolean;
                /** @description The earliest entry: a date or a time, inclusive. */
                from?: string;
                /** @description Only the entry that a command with this key made. A bound key finds only what bound keys sent. */
                idempotency_key?: string;
                /** @description The most rows to return. */
                limit?: number;
                /** @description By `sequence`. */
                order?: "desc" | "asc";
                /** @description The latest entry: a date or a time, inclusive. */
                to?: string;
                /** @description Only entries of this type. */
                type?: "topup" | "consume" | "refund" | "adjustment" | "expiry";
            };
            header?: never;
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["EntryPage"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getEntry: {
        parameters: {
            query?: {
                /** @description Adds its `explanation`. */
                explain?: boolean;
            };
            header?: never;
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
                /** @description The entry's id. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Entry"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    expire: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes a retry safe: the same key with the same command gets the first answer and writes nothing. */
                "Idempotency-Key"?: string;
            };
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["ExpiryRequest"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    /** @description `true` if this repeats an earlier answer. */
                    "Idempotent-Replayed"?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Entry"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description There are too few credits to expire (`nothing_to_expire`). */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The idempotency key belongs to another command (`idempotency_key_reused`). */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    listGrants: {
        parameters: {
            query?: {
                /** @description The `next_cursor` of the page before. */
                cursor?: string;
                /** @description The most rows to return. */
                limit?: number;
                /** @description Those with credits left, in burn order, or else used-up and ended ones too, newest first. */
                status?: "live" | "all";
            };
            header?: never;
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["GrantPage"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    changeGrant: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
                /** @description The grant's id. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["GrantPatch"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Grant"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The grant has ended (`grant_ended`). */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    listHolds: {
        parameters: {
            query?: {
                /** @description The `next_cursor` of the page before. */
                cursor?: string;
                /** @description The most rows to return. */
                limit?: number;
                /** @description Only holds in this state. */
                status?: "open" | "captured" | "released" | "expired";
            };
            header?: never;
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["HoldPage"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    placeHold: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes a retry safe: the same key with the same command gets the first answer and writes nothing. */
                "Idempotency-Key"?: string;
            };
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["HoldRequest"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    /** @description With a replay: `true` if the ledger has captured the hold itself. */
                    "Hold-Lapsed"?: string;
                    /** @description With a replay, whose body is the first answer's: the status now. */
                    "Hold-Status"?: string;
                    /** @description `true` if this repeats an earlier answer. */
                    "Idempotent-Replayed"?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Hold"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The account has too few credits (`insufficient_credits`). The member's allowance is too small (`member_limit_reached`). A daily limit is reached (`daily_limit_reached`). */
            402: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The spender is not a member (`not_a_member`). The account is frozen (`account_frozen`). The account is closed (`account_closed`). The price has no rate for a quantity (`unpriced`). The balance would pass its limit (`balance_limit`). The account has too many holds or grants (`too_many`). */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The idempotency key belongs to another command (`idempotency_key_reused`). */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getHold: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
                /** @description The hold's id. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Hold"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    changeHold: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
                /** @description The hold's id. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["HoldPatch"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Hold"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The account has too few credits (`insufficient_credits`). The member's allowance is too small (`member_limit_reached`). A daily limit is reached (`daily_limit_reached`). */
            402: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The hold is no longer open (`hold_closed`). The spender is not a member (`not_a_member`). The account is frozen (`account_frozen`). The account is closed (`account_closed`). The price has no rate for a quantity (`unpriced`). The balance would pass its limit (`balance_limit`). */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    captureHold: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes a retry safe: the same key with the same command gets the first answer and writes nothing. */
                "Idempotency-Key"?: string;
            };
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
                /** @description The hold's id. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["CaptureRequest"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    /** @description `true` if this repeats an earlier answer. */
                    "Idempotent-Replayed"?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Entry"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The account has too few credits (`insufficient_credits`). The member's allowance is too small (`member_limit_reached`). A daily limit is reached (`daily_limit_reached`). */
            402: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The hold is no longer open (`hold_closed`). The spender is not a member (`not_a_member`). The account is frozen (`account_frozen`). The account is closed (`account_closed`). The price has no rate for a quantity (`unpriced`). The balance would pass its limit (`balance_limit`). */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The idempotency key belongs to another command (`idempotency_key_reused`). */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    releaseHold: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes a retry safe: the same key with the same command gets the first answer and writes nothing. */
                "Idempotency-Key"?: string;
            };
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
                /** @description The hold's id. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    /** @description `true` if this repeats an earlier answer. */
                    "Idempotent-Replayed"?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Hold"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The hold is no longer open (`hold_closed`). */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The idempotency key belongs to another command (`idempotency_key_reused`). */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    listMembers: {
        parameters: {
            query?: {
                /** @description The `next_cursor` of the page before. */
                cursor?: string;
                /** @description The most rows to return. */
                limit?: number;
                /** @description Only this member: its UUID or `external_id`. Anyone else gives no rows. */
                member?: string;
            };
            header?: never;
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["MemberPage"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    putMember: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
                /** @description The user's UUID or `external_id`. */
                member: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["MemberRequest"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Member"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    removeMember: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
                /** @description The user's UUID or `external_id`. */
                member: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    startPeriod: {
        parameters: {
            query?: never;
            header: {
                /** @description Makes a retry safe: the same key with the same command gets the first answer and writes nothing. */
                "Idempotency-Key": string;
            };
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["PeriodRequest"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    /** @description `true` if this repeats an earlier answer. */
                    "Idempotent-Replayed"?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["NewPeriod"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The account is closed (`account_closed`). */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The idempotency key belongs to another command (`idempotency_key_reused`). */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    quote: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["ConsumptionRequest"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Quote"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The price has no rate for a quantity (`unpriced`). */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    refund: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes a retry safe: the same key with the same command gets the first answer and writes nothing. */
                "Idempotency-Key"?: string;
            };
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["RefundRequest"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    /** @description `true` if this repeats an earlier answer. */
                    "Idempotent-Replayed"?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Entry"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The refund exceeds the consumption (`refund_exceeds_consumption`). The balance would pass its limit (`balance_limit`). */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The idempotency key belongs to another command (`idempotency_key_reused`). */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getStatement: {
        parameters: {
            query: {
                /** @description The first UTC day. */
                from: string;
                /** @description The last UTC day, which is included. */
                to: string;
            };
            header?: never;
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Statement"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    topUp: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes a retry safe: the same key with the same command gets the first answer and writes nothing. */
                "Idempotency-Key"?: string;
            };
            path: {
                /** @description Its UUID or `external_id`. */
                account: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["TopupRequest"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    /** @description `true` if this repeats an earlier answer. */
                    "Idempotent-Replayed"?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Entry"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The balance would pass its limit (`balance_limit`). The invoice was booked with another amount (`invoice_conflict`). The account is closed (`account_closed`). The account has too many holds or grants (`too_many`). */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The idempotency key belongs to another command (`idempotency_key_reused`). */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    postBatch: {
        parameters: {
            query?: never;
            header?: {
                /** @description `return=minimal`: a batch gives only entries' ids. */
                Prefer?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["BatchRequest"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BatchResults"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    readChanges: {
        parameters: {
            query?: {
                /** @description The last number already read. */
                after?: number;
                /** @description The most changes to return. */
                limit?: number;
                /** @description With `desc` the newest come first, and `until` turns the page. */
                order?: "asc" | "desc";
                /** @description Only changes to this: a plan's code, a price's name, or a key's or webhook's id. */
                subject?: string;
                /** @description Only changes of this type. */
                type?: "plan_set" | "price_set" | "key_created" | "key_revoked" | "webhook_created" | "webhook_changed" | "webhook_deleted";
                /** @description The last number wanted. */
                until?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ChangePage"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getLedgerTime: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["LedgerTime"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getCreditsBalance: {
        parameters: {
            query?: {
                /** @description The account's UUID or `external_id`. A key bound to an account needs none. */
                account_id?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsBalance"];
                };
            };
            /** @description The request is not valid. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description A valid API key is required. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The key may not do this. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description Not found. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The key's rate limit is reached. */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The service is unavailable. */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
        };
    };
    getRoughyHistory: {
        parameters: {
            query?: {
                /** @description The account's UUID or `external_id`. A key bound to an account needs none. */
                account_id?: string;
                /** @description The most entries to return. */
                limit?: number;
                /** @description How many of the newest entries to skip. */
                offset?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RoughyHistory"];
                };
            };
            /** @description A valid API key is required. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The key may not do this. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description Not found. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The request is not valid. */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The key's rate limit is reached. */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The service is unavailable. */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
        };
    };
    getAgentnetSummary: {
        parameters: {
            query?: {
                /** @description The account's UUID or `external_id`. A key bound to an account needs none. */
                account_id?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AgentnetSummary"];
                };
            };
            /** @description The request is not valid. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description A valid API key is required. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The key may not do this. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description Not found. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The key's rate limit is reached. */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The service is unavailable. */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
        };
    };
    getAgentnetUsage: {
        parameters: {
            query?: {
                /** @description The account's UUID or `external_id`. A key bound to an account needs none. */
                account_id?: string;
                /** @description Only this agent's usage. */
                agent_id?: string;
                /** @description The `meta.next_cursor` of the page before. */
                cursor?: string;
                /** @description From this UTC day or this time on, by `occurred_at`. */
                date_from?: string;
                /** @description Up to and including this UTC day or this time. */
                date_to?: string;
                /** @description Adds the consumptions up. Without it each is a row. */
                group_by?: "day" | "week" | "month" | "user" | "agent";
                /** @description The most rows to return. */
                limit?: number;
                /** @description Only this member's usage: its `external_id` or UUID. */
                user_id?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AgentnetUsage"];
                };
            };
            /** @description The request is not valid. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description A valid API key is required. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The key may not do this. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description Not found. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The key's rate limit is reached. */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The service is unavailable. */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
        };
    };
    putAgentnetAllocation: {
        parameters: {
            query?: {
                /** @description The account's UUID or `external_id`. A key bound to an account needs none. */
                account_id?: string;
            };
            header?: never;
            path: {
                /** @description The member's `external_id` or UUID. */
                user_id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["AgentnetAllocationRequest"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AgentnetAllocated"];
                };
            };
            /** @description The request is not valid. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description A valid API key is required. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The key may not do this. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description Not found. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The request is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The key's rate limit is reached. */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The service is unavailable. */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
        };
    };
    getAgentnetUserBalance: {
        parameters: {
            query?: {
                /** @description The account's UUID or `external_id`. A key bound to an account needs none. */
                account_id?: string;
            };
            header?: never;
            path: {
                /** @description The member's `external_id` or UUID. */
                user_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AgentnetUserBalance"];
                };
            };
            /** @description The request is not valid. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description A valid API key is required. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The key may not do this. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description Not found. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The key's rate limit is reached. */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
            /** @description The service is unavailable. */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditsError"];
                };
            };
        };
    };
    findEntries: {
        parameters: {
            query: {
                /** @description The `conversation_id` that the consumptions were given. */
                conversation_id: string;
                /** @description The `next_cursor` of the page before. */
                cursor?: string;
                /** @description The most rows to return. */
                limit?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["EntryPage"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    postEvents: {
        parameters: {
            query?: {
                /** @description For a broker, which reads only the status: 204 if every event is in, 503 if any may be retried, and otherwise the first refusal. */
                reply?: "none";
            };
            header?: {
                /** @description In binary mode. */
                "ce-id"?: string;
                /** @description In binary mode. */
                "ce-source"?: string;
                /** @description In binary mode. */
                "ce-specversion"?: string;
                /** @description In binary mode. */
                "ce-subject"?: string;
                /** @description In binary mode. */
                "ce-time"?: string;
                /** @description In binary mode. */
                "ce-type"?: string;
                /** @description `return=minimal`: a batch gives only entries' ids. */
                Prefer?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/cloudevents-batch+json": components["schemas"]["CloudEvent"][];
                "application/cloudevents+json": components["schemas"]["CloudEvent"];
                "application/json": components["schemas"]["ConsumptionRequest"];
            };
        };
        responses: {
            /** @description In batch mode: a result for each event. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BatchResults"];
                };
            };
            /** @description Success. */
            201: {
                headers: {
                    /** @description `true` if this repeats an earlier answer. */
                    "Idempotent-Replayed"?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Entry"];
                };
            };
            /** @description With `reply=none`: every event is in. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The account has too few credits (`insufficient_credits`). The member's allowance is too small (`member_limit_reached`). A daily limit is reached (`daily_limit_reached`). */
            402: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The spender is not a member (`not_a_member`). The account is frozen (`account_frozen`). The account is closed (`account_closed`). The price has no rate for a quantity (`unpriced`). The balance would pass its limit (`balance_limit`). */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The idempotency key belongs to another command (`idempotency_key_reused`). */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    readJournal: {
        parameters: {
            query?: {
                /** @description Only this account's events: its UUID or `external_id`. */
                account?: string;
                /** @description The last position already read. */
                after?: number;
                /** @description The most events to return. */
                limit?: number;
                /** @description With `desc` the newest come first, and `until` turns the page. */
                order?: "asc" | "desc";
                /** @description The last position wanted. */
                until?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["JournalPage"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getCheckpoint: {
        parameters: {
            query?: {
                /** @description Waits until the checkpoint covers every write acknowledged before this request: 503 after 5 seconds. */
                wait?: boolean;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Checkpoint"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    listKeys: {
        parameters: {
            query?: {
                /** @description The `next_cursor` of the page before. */
                cursor?: string;
                /** @description The most rows to return. */
                limit?: number;
                /** @description Lists the revoked keys too. */
                revoked?: boolean;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["KeyPage"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    createKey: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes a retry safe: the same key with the same command gets the first answer and writes nothing. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["KeyRequest"];
            };
        };
        responses: {
            /** @description An earlier request with this `Idempotency-Key` created the key. Its secret cannot be shown again. */
            200: {
                headers: {
                    /** @description `true` if this repeats an earlier answer. */
                    "Idempotent-Replayed"?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Key"];
                };
            };
            /** @description Success. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreatedKey"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The spender is not a member (`not_a_member`). */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The idempotency key belongs to another command (`idempotency_key_reused`). */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getKey: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The key's id. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Key"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    revokeKey: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The key's id. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getCurrentKey: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Key"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    listPlans: {
        parameters: {
            query?: {
                /** @description The `next_cursor` of the page before. */
                cursor?: string;
                /** @description The most rows to return. */
                limit?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PlanPage"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    putPlan: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes the change only if this is the latest `version`, as in `"3"`. `"0"` means that there is none. */
                "If-Match"?: string;
            };
            path: {
                /** @description The plan's code. */
                code: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["PlanRequest"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Plan"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The version is not the latest (`version_conflict`). */
            412: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    listPrices: {
        parameters: {
            query?: {
                /** @description The `next_cursor` of the page before. */
                cursor?: string;
                /** @description The most rows to return. */
                limit?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PricePage"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    putPrice: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes the change only if this is the latest `version`, as in `"3"`. `"0"` means that there is none. */
                "If-Match"?: string;
            };
            path: {
                /** @description The price's name. */
                name: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["PriceRequest"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Price"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The version is not the latest (`version_conflict`). */
            412: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    listLabels: {
        parameters: {
            query?: {
                /** @description Only this account's labels: its UUID or `external_id`. */
                account?: string;
                /** @description The `next_cursor` of the page before. */
                cursor?: string;
                /** @description The most rows to return. */
                limit?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["LabelRowPage"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getRevenue: {
        parameters: {
            query?: {
                /** @description Only the rows in this currency, such as `USD`. */
                currency?: string;
                /** @description The `next_cursor` of the page before. */
                cursor?: string;
                /** @description The first UTC day, by effective time. */
                from?: string;
                /** @description What a row stands for. */
                group_by?: "month" | "day" | "account";
                /** @description The most rows to return. */
                limit?: number;
                /** @description The last UTC day, which is included. The report never goes past today. */
                to?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RevenueRowPage"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getRollup: {
        parameters: {
            query?: {
                /** @description The `next_cursor` of the page before. */
                cursor?: string;
                /** @description The first UTC day, by `occurred_at`. */
                from?: string;
                /** @description The most rows to return. */
                limit?: number;
                /** @description The last UTC day, which is included. */
                to?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RollupRowPage"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getTrialBalance: {
        parameters: {
            query?: {
                /** @description The books after all that was recorded or due by this past instant. */
                as_of?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["TrialBalance"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getUsage: {
        parameters: {
            query?: {
                /** @description Only this account's usage: its UUID or `external_id`. */
                account?: string;
                /** @description Only those of this agent. */
                agent_id?: string;
                /** @description The `next_cursor` of the page before. */
                cursor?: string;
                /** @description The first UTC day, by `occurred_at`. */
                from?: string;
                /** @description What a row stands for. `label:<key>` groups by the values of that label. */
                group_by?: string & (("day" | "week" | "month" | "model" | "agent" | "member" | "price") | string);
                /** @description Only those with this label, as `<key>:<value>`. */
                label?: string;
                /** @description The most rows to return. */
                limit?: number;
                /** @description Only the consumptions of this model. */
                model?: string;
                /** @description What ranks the rows. Days, weeks and months are not ranked. */
                order?: "consumed" | "cost";
                /** @description Only those with this price. */
                price?: string;
                /** @description The last UTC day, which is included. */
                to?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["UsageRowPage"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    getClock: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SandboxClock"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    setClock: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["SandboxClock"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SandboxClock"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The clock only moves forward (`clock_backwards`). */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    findTopups: {
        parameters: {
            query: {
                /** @description The `next_cursor` of the page before. */
                cursor?: string;
                /** @description The most rows to return. */
                limit?: number;
                /** @description The `payment_id` that the top-ups were given. */
                payment_id: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["EntryPage"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    listWebhooks: {
        parameters: {
            query?: {
                /** @description The `next_cursor` of the page before. */
                cursor?: string;
                /** @description The most rows to return. */
                limit?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["WebhookPage"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    createWebhook: {
        parameters: {
            query?: never;
            header?: {
                /** @description Makes a retry safe: the same key with the same command gets the first answer and writes nothing. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["WebhookRequest"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    /** @description `true` if this repeats an earlier answer. */
                    "Idempotent-Replayed"?: string;
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreatedWebhook"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The idempotency key belongs to another command (`idempotency_key_reused`). */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    deleteWebhook: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The webhook's id. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Done. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    updateWebhook: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The webhook's id. */
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["WebhookChange"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Webhook"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The request is too large (`too_large`). */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    listDeliveries: {
        parameters: {
            query?: {
                /** @description The `next_cursor` of the page before. */
                cursor?: string;
                /** @description The most rows to return. */
                limit?: number;
                /** @description Only the deliveries with this status. */
                status?: "pending" | "delivered" | "failed";
            };
            header?: never;
            path: {
                /** @description The webhook's id. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DeliveryPage"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    retryDelivery: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The delivery's id. */
                delivery: string;
                /** @description The webhook's id. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Delivery"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    sendWebhookNow: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The webhook's id. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Webhook"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    changeWebhookSecret: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                /** @description The webhook's id. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreatedWebhook"];
                };
            };
            /** @description The request is not valid (`validation_failed`). */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description A valid API key is required (`unauthenticated`). */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key may not do this (`forbidden`). */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description Not found (`not_found`). */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The key's rate limit is reached (`rate_limited`). */
            429: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
            /** @description The service is unavailable (`unavailable`). */
            503: {
                headers: {
                    /** @description Seconds to wait. */
                    "Retry-After"?: number;
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
}
