# Put BATCHCOLOR_API_KEYS and POSTGRES_PASSWORD in .env (see docs/server.md), then:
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
    # It needs keys, since the bots' containers can reach it.
    command: [batchcolor, serve, --host, 0.0.0.0, --port, "8000"]
    environment:
      BATCHCOLOR_DATABASE_URL: postgresql://batchcolor@database/batchcolor
      PGPASSWORD: &password ${POSTGRES_PASSWORD:?put it in .env, as docs/server.md shows}
      BATCHCOLOR_API_KEYS: ${BATCHCOLOR_API_KEYS:?put it in .env, as docs/server.md shows}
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
      POSTGRES_PASSWORD: *password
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
    # With raw sockets, it could send packets to the workers' addresses on the other network.
    cap_drop: [ALL]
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
