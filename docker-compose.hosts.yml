# Added on the first host, this lets workers on other hosts reach PostgreSQL and Redis.
# Neither connection is encrypted, so PRIVATE_ADDRESS must be on a network that you trust.
services:
  postgres:
    ports: ["${PRIVATE_ADDRESS:?set it in .env}:5432:5432"]
  redis:
    ports: ["${PRIVATE_ADDRESS:?set it in .env}:6379:6379"]
