# The API, any number of workers, PostgreSQL and an S3 store. docs/deployment.md has the three commands that start it.
x-host: &host
  environment:
    Storage__Postgres: Host=postgres;Database=likewise;Username=likewise;Password=${POSTGRES_PASSWORD:?set it in deploy/.env}
    S3__Endpoint: http://s3:7070
    S3__Bucket: likewise
    S3__AccessKey: likewise
    S3__SecretKey: ${S3_SECRET_KEY:?set it in deploy/.env}
    Api__PublicUrl: ${PUBLIC_URL:-}
    Api__CorsOrigins: ${CORS_ORIGINS:-}
    Webhooks__AllowedNetworks: ${WEBHOOK_NETWORKS:-}
    Api__FetchNetworks: ${FETCH_NETWORKS:-}
    OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
  depends_on:
    postgres:
      condition: service_healthy
    s3:
      condition: service_healthy
  init: true
  restart: unless-stopped
  # Longer than Worker__DrainSeconds, with time to give back what is still running.
  stop_grace_period: 40s

services:
  api:
    <<: *host
    build:
      context: ..
      dockerfile: deploy/Dockerfile
      target: api
    ports:
      - ${LISTEN:-127.0.0.1:8080}:8080

  worker:
    <<: *host
    build:
      context: ..
      dockerfile: deploy/Dockerfile
      target: worker
    # A worker budgets by the memory that it sees. Without a limit, each of several would count on the whole machine's.
    mem_limit: ${WORKER_MEMORY:-4g}

  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: likewise
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in deploy/.env}
    command: ["postgres", "-c", "max_connections=300"]
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "likewise"]
      interval: 2s
      retries: 30
    restart: unless-stopped

  # Versity's gateway serves each folder under /data as a bucket.
  s3:
    image: versity/versitygw:v1.7.0
    environment:
      ROOT_ACCESS_KEY_ID: likewise
      ROOT_SECRET_ACCESS_KEY: ${S3_SECRET_KEY:?set it in deploy/.env}
    command: ["--port", ":7070", "posix", "/data"]
    volumes:
      - blobs:/data/likewise
    healthcheck:
      test: ["CMD", "nc", "-z", "127.0.0.1", "7070"]
      interval: 2s
      retries: 30
    restart: unless-stopped

volumes:
  postgres:
  blobs:
