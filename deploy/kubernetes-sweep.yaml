# Submits a study to the cluster of kubernetes.yaml, and writes its results to /store/results. See docs/cluster.md.
# It needs the study first: kubectl create configmap study --from-file=study.toml=examples/rod-27.toml
apiVersion: batch/v1
kind: Job
metadata: { name: sweep }
spec:
  # The sweep goes on without its client, and a new one attaches again. Bad input (status 2) would only fail again.
  backoffLimit: 3
  podFailurePolicy:
    rules:
      - { action: FailJob, onExitCodes: { operator: In, values: [2] } }
  template:
    metadata: { labels: { app: sweep, lopinf: member } }
    spec:
      restartPolicy: Never
      enableServiceLinks: false
      securityContext: { runAsNonRoot: true, fsGroup: 1654 }
      containers:
        - name: sweep
          image: lopinf:0.1.0
          imagePullPolicy: IfNotPresent
          args: [sweep, /study/study.toml, --out, /store/results]
          envFrom: [{ configMapRef: { name: lopinf } }]
          env:
            - { name: LOPINF_REDIS_PASSWORD, valueFrom: { secretKeyRef: { name: lopinf, key: redis-password } } }
            - { name: LOPINF_PATIENCE, value: "600" }
          resources:
            requests: { cpu: 500m, memory: 1Gi }
            limits: { memory: 4Gi }
          securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
          volumeMounts:
            - { name: store, mountPath: /store }
            - { name: study, mountPath: /study, readOnly: true }
            - { name: certificates, mountPath: /certificates, readOnly: true }
      volumes:
        - { name: store, persistentVolumeClaim: { claimName: store } }
        - { name: study, configMap: { name: study } }
        - { name: certificates, secret: { secretName: member } }
