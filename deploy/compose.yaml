# See docs/cluster.md. It needs REDIS_PASSWORD and DASHBOARD_TOKEN in .env, and the output of certificates.sh in ./certificates.
name: lopinf

x-settings: &settings
  LOPINF_CLUSTER: rediss://redis:6379
  LOPINF_REDIS_PASSWORD: ${REDIS_PASSWORD:?}
  LOPINF_STORE: /store
  LOPINF_CERTIFICATE: /run/secrets/tls.crt
  LOPINF_KEY: /run/secrets/tls.key
  LOPINF_AUTHORITY: /run/secrets/ca.crt

x-member: &member
  image: lopinf:0.1.0
  pull_policy: never
  secrets: [tls.crt, tls.key, ca.crt]
  volumes: [store:/store]

services:
  redis:
    image: redis:7
    restart: unless-stopped
    command: [
      redis-server, --appendonly, "yes", --maxmemory-policy, noeviction, --requirepass, "${REDIS_PASSWORD:?}",
      --port, "0", --tls-port, "6379",
      --tls-cert-file, /run/secrets/tls.crt, --tls-key-file, /run/secrets/tls.key, --tls-ca-cert-file, /run/secrets/ca.crt,
    ]
    secrets: [tls.crt, tls.key, ca.crt]
    volumes: [redis:/data]

  # Only this service builds the image, since builds of one tag collide.
  silo:
    <<: *member
    build: { context: .., dockerfile: deploy/Dockerfile }
    command: [silo]
    depends_on: [redis]
    restart: unless-stopped
    stop_grace_period: 40s
    deploy:
      replicas: 2
      resources:
        limits: { cpus: "2", memory: 4g }
    environment:
      <<: *settings
      LOPINF_ADDRESS: auto

  dashboard:
    <<: *member
    command: [dashboard]
    depends_on: [silo]
    restart: unless-stopped
    ports: ["127.0.0.1:8050:8050"]
    environment:
      <<: *settings
      LOPINF_LISTEN: 0.0.0.0
      LOPINF_PORT: "8050"
      LOPINF_TOKEN: ${DASHBOARD_TOKEN:?}

  # It reads studies from the folder STUDIES, and writes results to RESULTS.
  client:
    <<: *member
    profiles: [client]
    depends_on: [silo]
    working_dir: /studies
    volumes:
      - store:/store
      - ${STUDIES:-../examples}:/studies:ro
      - ${RESULTS:-./results}:/results
    environment: *settings

# The authority's private key, ca.key, stays out of every container.
secrets:
  tls.crt: { file: certificates/tls.crt }
  tls.key: { file: certificates/tls.key }
  ca.crt: { file: certificates/ca.crt }

volumes:
  redis:
  store:
