# See docs/cluster.md. It needs REDIS_PASSWORD and DASHBOARD_TOKEN in .env, and the output of certificates.sh in ./certificates.
name: lopinf

x-settings: &settings
  LOPINF_CLUSTER: redis:6379
  LOPINF_REDIS_PASSWORD: ${REDIS_PASSWORD:?}
  LOPINF_STORE: /store
  LOPINF_CERTIFICATE: /certificates/tls.crt
  LOPINF_KEY: /certificates/tls.key
  LOPINF_AUTHORITY: /certificates/ca.crt

x-member: &member
  image: lopinf
  build: { context: .., dockerfile: deploy/Dockerfile }
  depends_on: [redis]
  volumes:
    - store:/store
    - ./certificates:/certificates:ro

services:
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --appendonly, "yes", --maxmemory-policy, noeviction, --requirepass, "${REDIS_PASSWORD:?}"]
    volumes: [redis:/data]

  silo:
    <<: *member
    command: [silo]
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
    restart: unless-stopped
    ports: ["127.0.0.1:8050:8050"]
    environment:
      <<: *settings
      LOPINF_LISTEN: 0.0.0.0
      LOPINF_PORT: "8050"
      LOPINF_TOKEN: ${DASHBOARD_TOKEN:?}

  client:
    <<: *member
    profiles: [client]
    environment: *settings

volumes:
  redis:
  store:
