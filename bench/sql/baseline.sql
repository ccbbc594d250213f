-- The baseline: the credit ledger a good team writes in an afternoon, one transaction a consumption.
-- It is idempotent, double-entry and never overdraws. It has no HTTP, keys, grants, reports or hash chain,
-- so it does far less than the product and pays for no network API.
CREATE TABLE wallets (id int PRIMARY KEY, balance bigint NOT NULL CHECK (balance >= 0));
CREATE TABLE entries (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  wallet_id int NOT NULL,
  idempotency_key text NOT NULL,
  delta bigint NOT NULL,
  balance_after bigint NOT NULL,
  occurred_at timestamptz NOT NULL DEFAULT now(),
  UNIQUE (wallet_id, idempotency_key)
);
CREATE INDEX ON entries (wallet_id, id);
CREATE INDEX ON entries (occurred_at);
CREATE TABLE postings (
  entry_id bigint NOT NULL,
  ledger_account text NOT NULL,
  amount bigint NOT NULL,
  PRIMARY KEY (entry_id, ledger_account)
);

CREATE FUNCTION consume(wallet int, key text, amount bigint) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE remaining bigint; entry bigint;
BEGIN
  UPDATE wallets SET balance = balance - amount WHERE id = wallet RETURNING balance INTO remaining;
  INSERT INTO entries (wallet_id, idempotency_key, delta, balance_after)
    VALUES (wallet, key, -amount, remaining) RETURNING id INTO entry;
  INSERT INTO postings VALUES (entry, 'wallet:' || wallet, amount), (entry, 'consumed', -amount);
  RETURN entry;
END $$;

INSERT INTO wallets SELECT n, 1000000000000 FROM generate_series(1, 10000) n;
ANALYZE wallets;
