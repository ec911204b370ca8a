{{- /* NATS with JetStream on a volume for each node. It holds all of the cluster's state. */}}
{{- if not .Values.nats.external.url }}
{{- $id := list . "nats" }}
{{- $name := print (include "islenest.name" .) "-nats" }}
{{- $nats := .Values.nats }}
{{- $clustered := gt (int $nats.replicas) 1 }}
{{- include "islenest.keepNatsNodes" . }}
{{- $config := include "islenest.natsConfig" . }}
apiVersion: v1
kind: ConfigMap
metadata: {{- include "islenest.metadata" $id | nindent 2 }}
data:
  nats.conf: | {{- $config | nindent 4 }}
---
apiVersion: v1
kind: Service
metadata: {{- include "islenest.metadata" $id | nindent 2 }}
spec:
  clusterIP: None
  # Nodes must find each other before any of them can be ready.
  publishNotReadyAddresses: true
  selector: {{- include "islenest.selector" $id | nindent 4 }}
  ports:
    - {name: nats, port: 4222, targetPort: nats, appProtocol: tcp}
    - {name: routes, port: 6222, targetPort: routes, appProtocol: tcp}
---
apiVersion: apps/v1
kind: StatefulSet
metadata: {{- include "islenest.metadata" $id | nindent 2 }}
spec:
  serviceName: {{ $name }}
  replicas: {{ $nats.replicas }}
  podManagementPolicy: Parallel
  selector:
    matchLabels: {{- include "islenest.selector" $id | nindent 6 }}
  template:
    metadata:
      labels: {{- include "islenest.selector" $id | nindent 8 }}
      annotations: {{- merge (dict "checksum/config" (sha256sum $config)) ($nats.podAnnotations | default dict) | toYaml | nindent 8 }}
    spec:
      {{- include "islenest.podSettings" (dict "root" . "component" "nats" "values" $nats) | nindent 6 }}
      {{- if and $clustered (not $nats.affinity) }}
      # Two copies on one node would lose the quorum with it.
      affinity:
        podAntiAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchLabels: {{- include "islenest.selector" $id | nindent 18 }}
      {{- end }}
      terminationGracePeriodSeconds: 60
      containers:
        - name: nats
          image: {{ $nats.image | quote }}
          command: [nats-server, --config, /etc/nats/nats.conf, --name, $(POD_NAME)]
          env: {{- include "islenest.env" (list (include "islenest.natsVariables" .) $nats.env) | nindent 12 }}
          # A lame duck hands over what it leads, and sends its clients elsewhere, before it stops.
          lifecycle:
            preStop:
              exec:
                command: [nats-server, --signal, ldm=/data/nats.pid]
          ports:
            - {name: nats, containerPort: 4222}
            - {name: routes, containerPort: 6222}
            - {name: monitor, containerPort: 8222}
          # A node starts once its streams are current. After that, a lost quorum is no reason to restart it.
          startupProbe:
            httpGet: {path: /healthz, port: monitor}
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 180
          readinessProbe:
            httpGet: {path: "/healthz?js-server-only=true", port: monitor}
            timeoutSeconds: 5
          livenessProbe:
            httpGet: {path: "/healthz?js-enabled-only=true", port: monitor}
            periodSeconds: 30
            timeoutSeconds: 5
          resources: {{- toYaml $nats.resources | nindent 12 }}
          securityContext: {{- include "islenest.containerSecurity" . | nindent 12 }}
          volumeMounts:
            - {name: config, mountPath: /etc/nats, readOnly: true}
            - {name: data, mountPath: /data}
            {{- if .Values.tls.existingSecret }}
            - {name: tls, mountPath: /etc/islenest/tls, readOnly: true}
            {{- end }}
      volumes:
        - name: config
          configMap:
            name: {{ $name }}
        {{- with .Values.tls.existingSecret }}
        - name: tls
          secret:
            secretName: {{ quote . }}
        {{- end }}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        {{- with $nats.storage.className }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources:
          requests:
            storage: {{ $nats.storage.size }}
---
{{ include "islenest.disruptionBudget" $id }}
{{- end }}
