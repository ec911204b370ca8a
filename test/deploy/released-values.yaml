# The defaults: one NATS node and one replica of everything but the evaluators. docs/deploy.md explains the choices.

image:
  # Build deploy/Dockerfile and push it where your nodes can pull it.
  repository: islenest
  # Empty means the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

auth:
  # A Secret with the keys token, nats-token and, for the page, web-token. Empty means that the chart makes one.
  existingSecret: ""

tls:
  # A Secret with tls.crt, tls.key and ca.crt. It turns on TLS for gRPC and for the chart's NATS.
  existingSecret: ""

# Every component also takes nodeSelector, tolerations, affinity, priorityClassName, podAnnotations and env.
# A variable in env replaces the chart's own of that name.
coordinator:
  replicas: 1
  serviceType: ClusterIP
  resources:
    requests: { cpu: 250m, memory: 512Mi }
    limits: { cpu: 1, memory: 2Gi }

# The A islands.
mainIsland:
  replicas: 1
  resources:
    requests: { cpu: 500m, memory: 512Mi }
    limits: { cpu: 1, memory: 2Gi }

# The B islands. With no replicas, mainIsland hosts both kinds.
secondaryIsland:
  replicas: 1
  resources:
    requests: { cpu: 500m, memory: 512Mi }
    limits: { cpu: 1, memory: 2Gi }

evaluator:
  # Unused while autoscaling is on.
  replicas: 2
  # An evaluator runs one thread for each core of its CPU limit, rounded up.
  resources:
    requests: { cpu: 2, memory: 1Gi }
    limits: { cpu: 2, memory: 3Gi }
  autoscaling:
    # none, keda, or hpa with an adapter that serves the external metric islenest_evaluator_demand.
    mode: none
    # With keda it may be 0: a job's clock starts when the first evaluator is up.
    minReplicas: 1
    maxReplicas: 16
    # Seconds that demand must stay low before evaluators are removed.
    scaleDownDelay: 300
    # The Prometheus that KEDA asks.
    prometheusUrl: ""

web:
  enabled: false
  serviceType: ClusterIP
  # Host names that the page is reached by, besides localhost and IP addresses.
  allowedHosts: []
  # Holds the page's jobs and stock. With an empty size they last only as long as the pod.
  storage:
    size: 2Gi
    # Empty means the cluster's default class.
    className: ""
  resources:
    requests: { cpu: 100m, memory: 256Mi }
    limits: { cpu: 1, memory: 1Gi }

nats:
  # 1 or 3 nodes. With an outside NATS, the copies that it is to keep of each stream. It cannot change after installing.
  replicas: 1
  image: nats:2.11-alpine
  storage:
    size: 10Gi
    # What the jobs may fill. Empty means 80 % of the volume. With an outside NATS, give its max_file_store.
    limit: ""
    # Empty means the cluster's default class.
    className: ""
  resources:
    requests: { cpu: 250m, memory: 256Mi }
    limits: { cpu: 1, memory: 1Gi }
  external:
    # URLs, with commas between. With these, the chart runs no NATS.
    url: ""
    # A Secret whose key nats.creds is a NATS credentials file. It replaces the nats-token.
    credentialsSecret: ""
    # A Secret whose key ca.crt signed the server's certificate.
    caSecret: ""

networkPolicy:
  enabled: true
  # Who may call the coordinator and the page: by default, the pods of this namespace.
  clients:
    - podSelector: {}
  # Who may read metrics: by default, the pods of every namespace.
  scrapers:
    - namespaceSelector: {}

monitoring:
  # These two need the Prometheus operator.
  serviceMonitor: false
  alerts: false
  # A ConfigMap that Grafana's dashboard sidecar finds.
  dashboards: false
  # Put on all three, for a Prometheus or a Grafana that selects by label.
  labels: {}
