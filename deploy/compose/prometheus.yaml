# Finds every replica of each service through Docker's DNS.
global:
  scrape_interval: 5s
  evaluation_interval: 15s
rule_files: [rules.yaml]
scrape_configs:
  - job_name: islenest-coordinator
    dns_sd_configs:
      - { names: [coordinator], type: A, port: 9464, refresh_interval: 5s }
    # The dashboards choose a cluster by this label, which Kubernetes would give.
    relabel_configs: &namespace
      - { target_label: namespace, replacement: compose }
  - job_name: islenest-island
    dns_sd_configs:
      - { names: [main-island, secondary-island], type: A, port: 9464, refresh_interval: 5s }
    relabel_configs: *namespace
  - job_name: islenest-evaluator
    dns_sd_configs:
      - { names: [evaluator], type: A, port: 9464, refresh_interval: 5s }
    relabel_configs: *namespace
