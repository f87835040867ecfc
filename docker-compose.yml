# docker compose up --build --scale worker=4
name: batchcolor

x-python: &python
  build: .
  init: true
  restart: unless-stopped

x-timing: &timing
  interval: 5s
  timeout: 5s
  retries: 12

services:
  server:
    <<: *python
    # It needs no keys only because it is published on the host's loopback alone.
    command: [batchcolor, serve, --host, 0.0.0.0, --port, "8000", --no-keys]
    environment:
      BATCHCOLOR_DATABASE_URL: postgresql://batchcolor:${POSTGRES_PASSWORD:-batchcolor}@database/batchcolor
      BATCHCOLOR_DASK_ADDRESS: tcp://scheduler:8786
      BATCHCOLOR_ALLOWED_HOSTS: localhost
      BATCHCOLOR_BOT_NETWORKS: 172.30.1.0/24
    ports: ["127.0.0.1:8000:8000"]
    networks: [inside, bots]
    depends_on:
      database: { condition: service_healthy }
      scheduler: { condition: service_healthy }
    healthcheck:
      <<: *timing
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]

  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: batchcolor
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-batchcolor}
    volumes: ["games:/var/lib/postgresql/data"]
    networks: [inside]
    healthcheck:
      <<: *timing
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, batchcolor]

  scheduler:
    <<: *python
    command: [dask, scheduler, --host, 0.0.0.0, --port, "8786", --no-dashboard, --dashboard-address, "127.0.0.1:0"]
    networks: [inside]
    healthcheck:
      <<: *timing
      test: [CMD, python, -c, "import socket; socket.create_connection(('127.0.0.1', 8786))"]

  worker:
    <<: *python
    command: [dask, worker, "tcp://scheduler:8786", --nthreads, "1", --no-nanny, --no-dashboard, --dashboard-address, "127.0.0.1:8790"]
    deploy: { replicas: 2 }
    networks: [inside, bots]
    depends_on:
      scheduler: { condition: service_healthy }
    healthcheck:
      <<: *timing
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8790/health')"]

  bot:
    <<: *python
    command: [python, /source/examples/bot.py, "9000"]
    environment:
      HOST: 0.0.0.0
    networks: [bots]
    healthcheck:
      <<: *timing
      test: [CMD, python, -c, "import socket; socket.create_connection(('127.0.0.1', 9000))"]

networks:
  # Bots reach neither the database nor the scheduler, and no bot's URL may lead there.
  inside:
    internal: true
  bots:
    ipam:
      config: [{ subnet: 172.30.1.0/24 }]

volumes:
  games:
