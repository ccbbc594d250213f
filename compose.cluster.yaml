# A ledger on a Citus cluster: a coordinator and two workers. On one machine it only shows how the parts fit.
# POSTGRES_PASSWORD=$(openssl rand -hex 16) docker compose -f compose.cluster.yaml up    (keep the password)
# docker compose -f compose.cluster.yaml exec ledger cat /data/admin-key
name: credit-ledger-cluster

x-node: &node
  image: citusdata/citus:13.2.0-pg15
  restart: unless-stopped
  shm_size: 256mb
  environment:
    POSTGRES_USER: ledger
    POSTGRES_PASSWORD: &password ${POSTGRES_PASSWORD:?choose a password for PostgreSQL}
    PGPASSFILE: /var/lib/postgresql/.pgpass
  # The nodes log in to each other with the password file.
  command:
    - sh
    - -ec
    - |
      install -m 600 -o postgres /dev/null "$$PGPASSFILE"
      echo "*:*:*:ledger:$$POSTGRES_PASSWORD" > "$$PGPASSFILE"
      exec docker-entrypoint.sh postgres -c wal_level=logical -c max_connections=300 -c shared_buffers=512MB \
        -c max_wal_size=4GB -c client_connection_check_interval=2s -c citus.recover_2pc_interval=2s \
        -c citus.node_connection_timeout=2s -c citus.enable_statistics_collection=off
  healthcheck:
    test: pg_isready --host 127.0.0.1 --username ledger
    interval: 2s
    retries: 30

x-ledger: &ledger
  build: .
  init: true
  environment:
    DATABASE_URL: postgres://ledger@coordinator/ledger
    PGPASSWORD: *password
    LEDGER_ADMIN_KEY: ${LEDGER_ADMIN_KEY:-}

services:
  coordinator:
    <<: *node
    volumes: [coordinator:/var/lib/postgresql/data]
  worker-1:
    <<: *node
    volumes: [worker-1:/var/lib/postgresql/data]
  worker-2:
    <<: *node
    volumes: [worker-2:/var/lib/postgresql/data]

  # This and `distribute` run at each start, and change nothing after the first.
  join:
    image: citusdata/citus:13.2.0-pg15
    environment:
      PGPASSWORD: *password
    command: >-
      psql --host coordinator --username ledger --set ON_ERROR_STOP=1
      --command "SELECT citus_set_coordinator_host('coordinator', 5432)"
      --command "SELECT citus_add_node('worker-1', 5432)"
      --command "SELECT citus_add_node('worker-2', 5432)"
    depends_on:
      coordinator: { condition: service_healthy }
      worker-1: { condition: service_healthy }
      worker-2: { condition: service_healthy }

  distribute:
    <<: *ledger
    command: distribute
    depends_on:
      join: { condition: service_completed_successfully }

  ledger:
    <<: *ledger
    restart: unless-stopped
    stop_grace_period: 35s
    ports:
      - 127.0.0.1:3000:3000
    volumes:
      - ledger:/data
    depends_on:
      distribute: { condition: service_completed_successfully }

volumes:
  coordinator:
  worker-1:
  worker-2:
  ledger:
