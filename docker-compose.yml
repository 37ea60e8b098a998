# See docs/administrators/operations.md. The domain and secrets come from .env, beside this file.
name: quaketag

x-service: &service
  restart: unless-stopped
  security_opt: ["no-new-privileges:true"]
  cap_drop: [ALL]
  logging:
    driver: local

x-environment: &environment
  DATABASE_URL: postgresql://quaketag:${POSTGRES_PASSWORD:?set it in .env}@${POSTGRES_HOST:-postgres}/quaketag
  REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@${REDIS_HOST:-redis}/0
  QUAKETAG_SECRET_KEY: ${QUAKETAG_SECRET_KEY:?set it in .env}
  QUAKETAG_HOSTS: ${QUAKETAG_DOMAIN:?set it in .env}
  QUAKETAG_BEHIND_PROXY: "1"
  QUAKETAG_LOG_FORMAT: ${QUAKETAG_LOG_FORMAT:-json}
  QUAKETAG_ALIVE_FILE: /tmp/alive

# Each of these migrates the database as it starts; they take turns.
x-app: &app
  <<: *service
  build:
    context: .
    target: app
  init: true
  env_file: [.env]
  environment: *environment
  volumes: ["${DATA_VOLUME:-data}:/data"]
  stop_grace_period: 30s
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_started

x-background: &background
  <<: *app
  healthcheck:
    test: ["CMD-SHELL", 'find "$$QUAKETAG_ALIVE_FILE" -mmin -1 | grep -q .']
    interval: 15s
    start_period: 10m

services:
  postgres:
    <<: *service
    image: postgres:15-bookworm
    user: postgres
    # Keepalives free the locks of a worker whose host has lost power.
    command: [postgres, -c, max_connections=200, -c, shared_buffers=512MB, -c, tcp_keepalives_idle=30, -c, tcp_keepalives_interval=10]
    environment:
      POSTGRES_USER: quaketag
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    shm_size: 256mb
    volumes: ["database:/var/lib/postgresql/data"]
    stop_grace_period: 60s
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, quaketag]
      interval: 5s
      start_period: 5m

  # It keeps nothing that matters: jobs are rows in the database.
  redis:
    <<: *service
    image: redis:7.2-bookworm
    user: redis
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 10s

  web:
    <<: *app
    command: [quaketag, web, --host, 0.0.0.0, --port, "8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8000/healthz', timeout=10)"]
      interval: 10s
      start_period: 10m

  worker-tags:
    <<: *background
    command: [quaketag, worker, tags]
    deploy:
      replicas: ${TAG_WORKERS:-2}

  worker-aftershock:
    <<: *background
    command: [quaketag, worker, aftershock]
    deploy:
      replicas: ${AFTERSHOCK_WORKERS:-1}

  worker-bulk:
    <<: *background
    command: [quaketag, worker, bulk]
    deploy:
      replicas: ${BULK_WORKERS:-1}

  sweeper:
    <<: *background
    command: [quaketag, sweeper]

  proxy:
    <<: *service
    build:
      context: .
      target: proxy
    cap_add: [NET_BIND_SERVICE]
    environment:
      QUAKETAG_DOMAIN: ${QUAKETAG_DOMAIN:?set it in .env}
    ports: ["80:80", "443:443", "443:443/udp"]
    volumes: ["certificates:/data"]
    depends_on:
      web:
        condition: service_healthy
    healthcheck:
      test: [CMD, wget, -q, -Y, "off", -O, /dev/null, "http://127.0.0.1:2020/"]
      interval: 15s

volumes:
  certificates:
  data:
  database:
