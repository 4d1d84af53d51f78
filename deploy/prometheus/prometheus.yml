# Scrapes a server on the same computer. docs/tasks/monitoring.md says how to get the two files.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: temblor
    scheme: https
    authorization:
      credentials_file: temblor.token
    tls_config:
      ca_file: temblor.pem
      # The server's own certificate has this name, whatever its address.
      server_name: temblor.invalid
    static_configs:
      - targets: ["127.0.0.1:7441"]
