# A cluster on one host. From the folder that holds the particles, or with DATA set to its full path:
#   export REDIS_PASSWORD=$(openssl rand -hex 16)
#   docker compose -f CHECKOUT/docker/compose.yaml up --detach --scale worker=4
#   docker compose -f CHECKOUT/docker/compose.yaml run --rm --user "$(id -u)" cli sum particles.npy -o field.npy
name: farfield

services:
  redis:
    image: redis:7-alpine
    # It publishes no port, and its network has no way out.
    networks: [cluster]
    command:
      - redis-server
      - --requirepass
      - ${REDIS_PASSWORD:?set REDIS_PASSWORD, in letters and digits}
      - --appendonly
      - "yes"
      - --maxmemory-policy
      - noeviction
    volumes: [redis:/data]
    restart: unless-stopped

  worker:
    image: farfield
    build: &build
      context: ..
      dockerfile: docker/Dockerfile
    command: [worker, --threads, "${THREADS:-1}"]
    environment: &environment
      FARFIELD_REDIS: redis://:${REDIS_PASSWORD}@redis:6379
    networks: [cluster]
    depends_on: [redis]
    init: true
    read_only: true
    cap_drop: [ALL]
    stop_grace_period: 20s
    restart: unless-stopped

  # For `docker compose run`. Its profile keeps it out of `up`.
  cli:
    image: farfield
    build: *build
    command: [status]
    environment: *environment
    networks: [cluster]
    volumes: ["${DATA:-${PWD}}:/data"]
    init: true
    profiles: [cli]

networks:
  cluster: { internal: true }

volumes:
  redis: {}
