# Prometheus alerting rules for credit-ledger. They expect the scrape job to be named credit-ledger.
groups:
  - name: credit-ledger
    rules:
      - alert: LedgerDown
        expr: up{job="credit-ledger"} == 0 or absent(up{job="credit-ledger"})
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: A replica cannot be scraped, or there is none to scrape.
          description: A replica that has lost its database cannot check the scraper's key, so look at PostgreSQL too.

      - alert: LedgerDatabaseDown
        expr: ledger_database_up == 0
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: '{{ $labels.instance }} gets no answer from its database.'
          description: It answers 503 until the database is back, and then recovers by itself.

      # A batch answers 200 whatever becomes of its items, so this alert and the next also look at commands.
      # The sweeper's catch_up is dropped as unavailable whenever its account is busy, which no caller sees.
      - alert: LedgerUnavailable
        expr: |
          sum by (job) (increase(ledger_http_unavailable_total[5m])) > 0
          or sum by (job) (increase(ledger_commands_total{outcome="unavailable", command!="catch_up"}[5m])) > 0
        labels:
          severity: warning
        annotations:
          summary: Callers were told to retry in the last 5 minutes.
          description: The cause is overload or a database that does not answer. The log says which.

      - alert: LedgerInternalError
        expr: |
          sum by (job) (increase(ledger_http_request_duration_seconds_count{status="500"}[5m])) > 0
          or sum by (job) (increase(ledger_commands_total{outcome="internal_error"}[5m])) > 0
        labels:
          severity: critical
        annotations:
          summary: A request or a command failed inside the service in the last 5 minutes.
          description: The log has its cause, at the level error.

      - alert: LedgerJournalBehind
        expr: max by (job) (ledger_sealer_lag_seconds) > 2
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: An event has waited {{ $value | humanizeDuration }} for its position in the journal.
          description: The journal and webhooks are behind. Balances are not.

      - alert: LedgerSweeperBehind
        expr: max by (job) (ledger_sweeper_lag_seconds) > 300
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: An idle account's expiry or refill is {{ $value | humanizeDuration }} overdue.
          description: Reports across accounts miss it. A read of the account itself does not.

      - alert: LedgerWebhookBehind
        expr: max by (job) (ledger_webhook_lag_seconds) > 60
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: A webhook's next attempt is {{ $value | humanizeDuration }} overdue.
          description: A receiver takes messages more slowly than the ledger makes them.

      - alert: LedgerWebhookUndelivered
        expr: max by (job) (ledger_webhook_oldest_pending_seconds) > 120
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: A webhook message has gone undelivered for {{ $value | humanizeDuration }}.
          description: The console shows what its receiver answers, under Settings, Webhooks.

      - alert: LedgerWebhookGivenUp
        expr: max by (job) (ledger_webhook_failed_deliveries) > 0
        labels:
          severity: critical
        annotations:
          summary: 'Webhook messages that have failed their last attempt: {{ $value }}.'
          description: Mend the receiver and send them again within 7 days, from the console under Settings, Webhooks.

      - alert: LedgerWebhookPaused
        expr: max by (job) (ledger_webhooks_paused) > 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: 'Webhooks that were paused, by hand or by an answer of 410: {{ $value }}.'
          description: Their messages wait. Resume or delete them in the console, under Settings, Webhooks.
