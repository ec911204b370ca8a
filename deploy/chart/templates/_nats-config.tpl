{{/* The NATS server's configuration file. */}}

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
authorization {
  token: $QUOTED_TOKEN
}
jetstream {
  store_dir: "/data"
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
