{{- /* The A islands and the B islands. Where one kind has no replicas, the other's pods host both. */}}
{{- $kinds := dict "main" .Values.mainIsland "secondary" .Values.secondaryIsland }}
{{- $apart := and .Values.mainIsland.replicas .Values.secondaryIsland.replicas }}
{{- range $role, $values := $kinds }}
{{- if $values.replicas }}
{{- $pod := dict
  "root" $ "component" (print $role "-island") "values" $values "command" "island"
  "env" (dict
    "ISLENEST_METRICS" "0.0.0.0:9464"
    "ISLENEST_ROLE" (empty $apart | ternary "any" $role)
    "ISLENEST_EVALUATORS" (print (include "islenest.name" $) "-evaluator:7401"))
  "ports" (dict "metrics" 9464) "probe" "metrics" "secrets" (dict) "mounts" (dict) }}
{{- include "islenest.callsGrpc" $pod }}
{{- include "islenest.usesNats" $pod }}
---
{{ include "islenest.deployment" $pod }}
{{- end }}
{{- end }}
