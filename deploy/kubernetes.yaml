# See docs/cluster.md. It needs the image lopinf:0.1.0, cert-manager, a storage class that offers ReadWriteMany,
# and the secret lopinf with the keys redis-password and dashboard-token. kubernetes-sweep.yaml submits a study.
apiVersion: v1
kind: ConfigMap
metadata: { name: lopinf }
data:
  LOPINF_CLUSTER: rediss://redis:6379
  LOPINF_STORE: /store
  LOPINF_CERTIFICATE: /certificates/tls.crt
  LOPINF_KEY: /certificates/tls.key
  LOPINF_AUTHORITY: /certificates/ca.crt
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata: { name: store }
spec:
  accessModes: [ReadWriteMany]
  resources: { requests: { storage: 100Gi } }
---
apiVersion: cert-manager.io/v1
kind: Issuer
metadata: { name: self-signed }
spec: { selfSigned: {} }
---
apiVersion: cert-manager.io/v1
kind: Certificate
metadata: { name: authority }
spec:
  isCA: true
  commonName: lopinf authority
  duration: 87600h
  secretName: authority
  issuerRef: { name: self-signed }
---
apiVersion: cert-manager.io/v1
kind: Issuer
metadata: { name: authority }
spec: { ca: { secretName: authority } }
---
apiVersion: cert-manager.io/v1
kind: Certificate
metadata: { name: member }
spec:
  commonName: lopinf
  dnsNames: [redis, dashboard, localhost]
  duration: 8760h
  usages: [digital signature, key encipherment, server auth, client auth]
  secretName: member
  issuerRef: { name: authority }
---
apiVersion: v1
kind: Service
metadata: { name: redis }
spec:
  selector: { app: redis }
  ports: [{ port: 6379 }]
---
apiVersion: apps/v1
kind: StatefulSet
metadata: { name: redis }
spec:
  serviceName: redis
  selector: { matchLabels: { app: redis } }
  template:
    metadata: { labels: { app: redis } }
    spec:
      securityContext: { runAsNonRoot: true, runAsUser: 999, fsGroup: 999 }
      containers:
        - name: redis
          image: redis:7
          args: [
            --appendonly, "yes", --maxmemory-policy, noeviction, --requirepass, $(REDIS_PASSWORD),
            --port, "0", --tls-port, "6379",
            --tls-cert-file, /certificates/tls.crt, --tls-key-file, /certificates/tls.key, --tls-ca-cert-file, /certificates/ca.crt,
          ]
          env:
            - { name: REDIS_PASSWORD, valueFrom: { secretKeyRef: { name: lopinf, key: redis-password } } }
          readinessProbe: { tcpSocket: { port: 6379 } }
          resources:
            requests: { cpu: 500m, memory: 1Gi }
            limits: { memory: 2Gi }
          volumeMounts:
            - { name: data, mountPath: /data }
            - { name: certificates, mountPath: /certificates, readOnly: true }
      volumes:
        - { name: certificates, secret: { secretName: member } }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources: { requests: { storage: 10Gi } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: silo }
spec:
  # Versions do not mix, so a rolling update would never get its first silo ready.
  strategy: { type: Recreate }
  selector: { matchLabels: { app: silo } }
  template:
    metadata: { labels: { app: silo, lopinf: member } }
    spec:
      enableServiceLinks: false
      terminationGracePeriodSeconds: 40
      securityContext: { runAsNonRoot: true, fsGroup: 1654 }
      containers:
        - name: silo
          image: lopinf:0.1.0
          imagePullPolicy: IfNotPresent
          args: [silo]
          envFrom: [{ configMapRef: { name: lopinf } }]
          env:
            - { name: LOPINF_REDIS_PASSWORD, valueFrom: { secretKeyRef: { name: lopinf, key: redis-password } } }
            - { name: LOPINF_ADDRESS, valueFrom: { fieldRef: { fieldPath: status.podIP } } }
            - { name: LOPINF_SILO_PORT, value: "11111" }
            - { name: LOPINF_GATEWAY_PORT, value: "30000" }
            - { name: LOPINF_HEALTH_PORT, value: "8080" }
          ports: [{ containerPort: 11111 }, { containerPort: 30000 }, { containerPort: 8080 }]
          startupProbe: { httpGet: { path: /healthz, port: 8080 }, periodSeconds: 5, failureThreshold: 72 }
          livenessProbe: { httpGet: { path: /healthz, port: 8080 }, timeoutSeconds: 10 }
          readinessProbe: { httpGet: { path: /readyz, port: 8080 }, timeoutSeconds: 10 }
          resources:
            requests: { cpu: "4", memory: 8Gi }
            limits: { cpu: "4", memory: 8Gi }
          securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
          volumeMounts:
            - { name: store, mountPath: /store }
            - { name: certificates, mountPath: /certificates, readOnly: true }
      volumes:
        - { name: store, persistentVolumeClaim: { claimName: store } }
        - { name: certificates, secret: { secretName: member } }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata: { name: silo }
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: silo }
  minReplicas: 2
  maxReplicas: 50
  metrics:
    - type: Resource
      resource: { name: cpu, target: { type: Utilization, averageUtilization: 70 } }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: { name: silo }
spec:
  maxUnavailable: 1
  selector: { matchLabels: { app: silo } }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: dashboard }
spec:
  selector: { matchLabels: { app: dashboard } }
  template:
    metadata: { labels: { app: dashboard, lopinf: member } }
    spec:
      enableServiceLinks: false
      securityContext: { runAsNonRoot: true, fsGroup: 1654 }
      containers:
        - name: dashboard
          image: lopinf:0.1.0
          imagePullPolicy: IfNotPresent
          args: [dashboard]
          envFrom: [{ configMapRef: { name: lopinf } }]
          env:
            - { name: LOPINF_REDIS_PASSWORD, valueFrom: { secretKeyRef: { name: lopinf, key: redis-password } } }
            - { name: LOPINF_TOKEN, valueFrom: { secretKeyRef: { name: lopinf, key: dashboard-token } } }
            - { name: LOPINF_LISTEN, value: 0.0.0.0 }
            - { name: LOPINF_PORT, value: "8050" }
            - { name: LOPINF_HTTPS_CERTIFICATE, value: /certificates/tls.crt }
            - { name: LOPINF_HTTPS_KEY, value: /certificates/tls.key }
          ports: [{ containerPort: 8050 }]
          startupProbe: { httpGet: { path: /healthz, port: 8050, scheme: HTTPS }, periodSeconds: 5, failureThreshold: 36 }
          livenessProbe: { httpGet: { path: /healthz, port: 8050, scheme: HTTPS }, timeoutSeconds: 10 }
          resources:
            requests: { cpu: 250m, memory: 1Gi }
            limits: { memory: 4Gi }
          securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
          volumeMounts:
            - { name: store, mountPath: /store }
            - { name: certificates, mountPath: /certificates, readOnly: true }
      volumes:
        - { name: store, persistentVolumeClaim: { claimName: store } }
        - { name: certificates, secret: { secretName: member } }
---
apiVersion: v1
kind: Service
metadata: { name: dashboard }
spec:
  selector: { app: dashboard }
  ports: [{ port: 8050 }]
---
# Only members reach Redis and the silos. Anyone may read the metrics, and try the dashboard's token.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: { name: lopinf }
spec:
  podSelector:
    matchExpressions: [{ key: app, operator: In, values: [redis, silo, dashboard] }]
  policyTypes: [Ingress]
  ingress:
    - from: [{ podSelector: { matchLabels: { lopinf: member } } }]
      ports: [{ port: 6379 }, { port: 11111 }, { port: 30000 }]
    - ports: [{ port: 8080 }, { port: 8050 }]
