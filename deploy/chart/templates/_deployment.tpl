{{/*
A Deployment of one islenest command, and its disruption budget. Takes a dict of:
root, component, values; command; env, a dict of plain variables; secrets, of variables by their key in the Secret;
ports, of numbers by name; probe, the name of the port that answers probes; mounts, of Secrets by folder; autoscaled;
data, the source of a volume at /data.
*/}}
{{- define "islenest.deployment" -}}
{{- $root := .root }}
{{- $id := list $root .component }}
{{- $image := $root.Values.image -}}
apiVersion: apps/v1
kind: Deployment
metadata: {{- include "islenest.metadata" $id | nindent 2 }}
  annotations:
    islenest/replicas: {{ quote .values.replicas }}
spec:
  {{- with include "islenest.replicas" . }}
  replicas: {{ . }}
  {{- end }}
  {{- if .data }}
  # The old pod must let go of the volume before the new one can have it.
  strategy:
    rollingUpdate: {maxSurge: 0, maxUnavailable: 1}
  {{- end }}
  selector:
    matchLabels: {{- include "islenest.selector" $id | nindent 6 }}
  template:
    metadata:
      labels: {{- include "islenest.selector" $id | nindent 8 }}
      {{- with .values.podAnnotations }}
      annotations: {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      {{- include "islenest.podSettings" . | nindent 6 }}
      # Longer than the 25 seconds that a service may take to drain.
      terminationGracePeriodSeconds: 40
      containers:
        - name: {{ .command }}
          image: "{{ $image.repository }}:{{ $image.tag | default $root.Chart.AppVersion }}"
          imagePullPolicy: {{ $image.pullPolicy }}
          args: [{{ .command }}]
          env: {{- include "islenest.env" (list (include "islenest.serviceVariables" .) .values.env) | nindent 12 }}
          ports:
            {{- range $name, $port := .ports }}
            - {name: {{ $name }}, containerPort: {{ $port }}}
            {{- end }}
          startupProbe:
            httpGet: {path: /healthz, port: {{ .probe }}}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 60
          readinessProbe:
            httpGet: {path: {{ eq .command "serve" | ternary "/healthz" "/readyz" }}, port: {{ .probe }}}
            periodSeconds: 5
            timeoutSeconds: 5
          # Patient, since an island or an evaluator that prepares a very large job can hold the event loop for a while.
          livenessProbe:
            httpGet: {path: /healthz, port: {{ .probe }}}
            periodSeconds: 15
            timeoutSeconds: 10
            failureThreshold: 8
          resources: {{- toYaml .values.resources | nindent 12 }}
          securityContext: {{- include "islenest.containerSecurity" . | nindent 12 }}
          {{- if or .mounts .data }}
          volumeMounts:
            {{- range $folder, $_ := .mounts }}
            - {name: {{ $folder }}, mountPath: /etc/islenest/{{ $folder }}, readOnly: true}
            {{- end }}
            {{- if .data }}
            - {name: data, mountPath: /data}
            {{- end }}
      volumes:
        {{- with .data }}
        - {{ toJson (merge (dict "name" "data") .) }}
        {{- end }}
        {{- range $folder, $secret := .mounts }}
        - name: {{ $folder }}
          secret: {{- toYaml $secret | nindent 12 }}
        {{- end }}
          {{- end }}
---
{{ include "islenest.disruptionBudget" $id }}
{{- end }}

{{- define "islenest.serviceVariables" -}}
{{- range $name, $value := .env }}
- name: {{ $name }}
  value: {{ quote $value }}
{{- end }}
{{- range $key, $name := .secrets }}
{{ include "islenest.secretVariable" (list $.root $name $key) }}
{{- end }}
{{- end }}

{{/* The three below add to the dict that "islenest.deployment" takes, and print nothing. */}}

{{- define "islenest.servesGrpc" -}}
{{- $_ := set .secrets "token" "ISLENEST_TOKEN" }}
{{- $_ = set .env "ISLENEST_LISTEN" (print "0.0.0.0:" .ports.grpc) }}
{{- with .root.Values.tls.existingSecret }}
{{- $_ = set $.mounts "tls" (dict "secretName" .) }}
{{- $_ = set $.env "ISLENEST_TLS_CERT" "/etc/islenest/tls/tls.crt" }}
{{- $_ = set $.env "ISLENEST_TLS_KEY" "/etc/islenest/tls/tls.key" }}
{{- end }}
{{- end }}

{{/* A caller gets the authority's certificate, and not the key that lies beside it. */}}
{{- define "islenest.callsGrpc" -}}
{{- $_ := set .secrets "token" "ISLENEST_TOKEN" }}
{{- with .root.Values.tls.existingSecret }}
{{- $_ = set $.mounts "ca" (dict "secretName" . "items" (list (dict "key" "ca.crt" "path" "ca.crt"))) }}
{{- $_ = set $.env "ISLENEST_TLS_CA" "/etc/islenest/ca/ca.crt" }}
{{- end }}
{{- end }}

{{- define "islenest.usesNats" -}}
{{- $values := .root.Values }}
{{- $external := $values.nats.external }}
{{- $url := $external.url }}
{{- $authority := $external.caSecret }}
{{- if not $url }}
{{- $url = regexReplaceAll "[^,]+" (include "islenest.natsHosts" .root) "nats://${0}:4222" }}
{{- $authority = $values.tls.existingSecret }}
{{- end }}
{{- $_ := set .env "ISLENEST_NATS" $url }}
{{- if and $external.url $external.credentialsSecret }}
{{- $_ = set .mounts "nats" (dict "secretName" $external.credentialsSecret) }}
{{- $_ = set .env "ISLENEST_NATS_CREDS" "/etc/islenest/nats/nats.creds" }}
{{- else if or (not $external.url) $values.auth.existingSecret }}
{{- $_ = set .secrets "nats-token" "ISLENEST_NATS_TOKEN" }}
{{- end }}
{{- if $authority }}
{{- $_ = set .mounts "nats-ca" (dict "secretName" $authority "items" (list (dict "key" "ca.crt" "path" "ca.crt"))) }}
{{- $_ = set .env "ISLENEST_NATS_CA" "/etc/islenest/nats-ca/ca.crt" }}
{{- end }}
{{- end }}
