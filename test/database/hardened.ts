/** What a careful host takes from every role, and the ledger needs only beside a synchronous standby. */
export const HARDENED = `DO $$ DECLARE emit regprocedure; BEGIN
  REVOKE SELECT ON pg_stat_activity FROM PUBLIC;
  FOR emit IN SELECT oid FROM pg_proc WHERE proname = 'pg_logical_emit_message' LOOP
    EXECUTE format('REVOKE EXECUTE ON FUNCTION %s FROM PUBLIC', emit);
  END LOOP;
END $$`;
