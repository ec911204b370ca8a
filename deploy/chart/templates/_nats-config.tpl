{{/* The NATS server's variables and its configuration file. */}}

{{- define "islenest.natsVariables" -}}
- name: POD_NAME
  valueFrom:
    fieldRef:
      fieldPath: metadata.name
{{ include "islenest.secretVariable" (list . "TOKEN" "nats-token") }}
# NATS parses a variable as configuration, so a bare token that starts with a digit would fail.
- name: QUOTED_TOKEN
  value: '"$(TOKEN)"'
{{- if gt (int .Values.nats.replicas) 1 }}
- name: ROUTES
  value: '[{{ range splitList "," (include "islenest.natsHosts" .) }}"nats://route:$(TOKEN)@{{ . }}:6222",{{ end }}]'
{{- end }}
{{- end }}

{{- define "islenest.natsTls" -}}
tls {
  cert_file: "/etc/islenest/tls/tls.crt"
  key_file: "/etc/islenest/tls/tls.key"
  ca_file: "/etc/islenest/tls/ca.crt"
}
{{- end }}

{{- define "islenest.natsConfig" -}}
listen: "0.0.0.0:4222"
http: "0.0.0.0:8222"
# For the pod's preStop hook. The duration is the least that NATS takes; with few clients it is done much sooner.
pid_file: "/data/nats.pid"
lame_duck_grace_period: "2s"
lame_duck_duration: "30s"
authorization {
  token: $QUOTED_TOKEN
}
jetstream {
  store_dir: "/data"
  max_file_store: {{ include "islenest.storeLimit" . }}
  # By default, a power cut could take the last two minutes of accepted jobs.
  sync_interval: always
}
{{- if .Values.tls.existingSecret }}
{{ include "islenest.natsTls" . }}
{{- end }}
{{- if gt (int .Values.nats.replicas) 1 }}
cluster {
  name: islenest
  listen: "0.0.0.0:6222"
  routes: $ROUTES
  # Clients know every node by name. A pod's IP address would not match the certificate.
  no_advertise: true
  authorization {
    user: route
    password: $QUOTED_TOKEN
  }
  {{- if .Values.tls.existingSecret }}
  {{- include "islenest.natsTls" . | nindent 2 }}
  {{- end }}
}
{{- end }}
{{- end }}
