# Copy example.env to .env beside this file, fill it in, then: docker compose -f infra/compose.yaml up --build
# Only the UI and S3 are published, and only on loopback. Dask has no password: keep its ports unpublished.
name: sstflow

x-sstflow: &sstflow
  build: {context: .., dockerfile: infra/Dockerfile}
  init: true
  restart: unless-stopped

x-s3: &s3
  AWS_ENDPOINT_URL: http://s3:8333
  AWS_ACCESS_KEY_ID: ${S3_KEY:?}
  AWS_SECRET_ACCESS_KEY: ${S3_SECRET:?}
  AWS_DEFAULT_REGION: us-east-1
  AWS_EC2_METADATA_DISABLED: "true"

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: prefect
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: [postgres:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, prefect]
      interval: 5s
      retries: 20

  prefect:
    <<: *sstflow
    command: [prefect, server, start, --host, 0.0.0.0, --port, "4200"]
    environment:
      PREFECT_SERVER_DATABASE_CONNECTION_URL: postgresql+asyncpg://prefect:${POSTGRES_PASSWORD:?}@postgres/prefect
      PREFECT_SERVER_API_AUTH_STRING: ${PREFECT_AUTH:?}
      PREFECT_SERVER_CORS_ALLOWED_ORIGINS: http://127.0.0.1:4200
      PREFECT_SERVER_UI_API_URL: /api
    ports: [127.0.0.1:4200:4200]
    depends_on:
      postgres: {condition: service_healthy}
    healthcheck:
      test: [CMD, python, -c, "import httpx; httpx.get('http://127.0.0.1:4200/api/health').raise_for_status()"]
      interval: 5s
      retries: 40

  s3:
    image: chrislusf/seaweedfs:4.48
    restart: unless-stopped
    command: [server, -dir=/data, -ip=s3, -ip.bind=0.0.0.0, -master.telemetry=false, -volume.max=0, -s3,
              -s3.config=/etc/s3.json, -s3.port.iceberg=0, -s3.port.lance=0]
    configs: [{source: s3, target: /etc/s3.json}]
    volumes: [s3:/data]
    ports: [127.0.0.1:8333:8333]

  dask-scheduler:
    <<: *sstflow
    command: [dask, scheduler, --port, "8786", --no-dashboard]

  dask-worker:
    <<: *sstflow
    command: [dask, worker, "tcp://dask-scheduler:8786", --nworkers, "1", --nthreads, "1", --no-dashboard]
    environment: *s3
    deploy: {replicas: 2}
    depends_on: [dask-scheduler]

  # It restarts until the bucket sst exists and level1b/ has a file in it.
  worker:
    <<: *sstflow
    command: [sstflow, serve]
    environment:
      <<: *s3
      PREFECT_API_URL: http://prefect:4200/api
      PREFECT_API_AUTH_STRING: ${PREFECT_AUTH:?}
      SSTFLOW_SOURCE: s3://sst/level1b
      SSTFLOW_ARCHIVE: s3://sst/archive
      SSTFLOW_INSITU: ${INSITU:-}
      SSTFLOW_SCHEDULER: tcp://dask-scheduler:8786
    depends_on:
      prefect: {condition: service_healthy}
      s3: {condition: service_started}
      dask-worker: {condition: service_started}

configs:
  s3:
    content: |
      {"identities": [{"name": "sstflow", "actions": ["Admin", "Read", "Write", "List"],
                       "credentials": [{"accessKey": "${S3_KEY:?}", "secretKey": "${S3_SECRET:?}"}]}]}

volumes:
  postgres:
  s3:
