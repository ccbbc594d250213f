# POSTGRES_PASSWORD=$(openssl rand -hex 16) docker compose up    (keep the password, in .env for example)
# docker compose exec ledger cat /data/admin-key
services:
  ledger:
    build: .
    init: true
    restart: unless-stopped
    stop_grace_period: 35s
    ports:
      - 127.0.0.1:3000:3000
    environment:
      DATABASE_URL: postgres://ledger@postgres/ledger
      PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for PostgreSQL}
      LEDGER_ADMIN_KEY: ${LEDGER_ADMIN_KEY:-}
    volumes:
      - ledger:/data
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:18
    restart: unless-stopped
    shm_size: 256mb
    command: postgres -c shared_buffers=512MB -c max_wal_size=4GB -c client_connection_check_interval=2s
    environment:
      POSTGRES_USER: ledger
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for PostgreSQL}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username ledger
      interval: 2s
      retries: 30

volumes:
  ledger:
  postgres:
