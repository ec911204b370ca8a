# Loads the chart's dashboards.
apiVersion: 1
providers:
  - name: islenest
    type: file
    options:
      path: /etc/grafana/dashboards
