/* The flags of ingress-nginx. One that is listed with a value is harmless only with that, its default. */
#include "manifest/ingress/nginx_settings.h"

static const struct field_row rows[] = {
    {"",
     .evaluated = "configmap, default-backend-service, default-ssl-certificate, enable-ssl-passthrough, "
                  "ingress-class, watch-ingress-without-class",
     .harmless = "annotations-prefix=nginx.ingress.kubernetes.io, bucket-factor, certificate-authority, "
                 "controller-class=k8s.io/ingress-nginx, deep-inspect=true, default-server-port, "
                 "disable-catch-all=false, disable-full-test, disable-leader-election, "
                 "disable-svc-external-name=false, disable-sync-events, dynamic-configuration-retries, "
                 "election-id, election-ttl, enable-annotation-validation=true, enable-metrics, "
                 "enable-ssl-chain-completion, enable-topology-aware-routing, exclude-socket-metrics, "
                 "health-check-path, health-check-timeout, healthz-host, healthz-port, http-port=80, "
                 "https-port=443, ingress-class-by-name=false, internal-logger-address, length-buckets, "
                 "max-buckets, maxmind-edition-ids, maxmind-license-key, maxmind-mirror, "
                 "maxmind-retries-count, maxmind-retries-timeout, metrics-per-host, "
                 "metrics-per-undefined-host, monitor-max-batch-size, post-shutdown-grace-period, "
                 "profiler-address, profiler-port, profiling, publish-service, publish-status-address, "
                 "report-node-internal-ip-address, report-status-classes, shutdown-grace-period, size-buckets, "
                 "ssl-passthrough-proxy-port, status-port, status-update-interval, stream-port, sync-period, "
                 "sync-rate-limit, time-buckets, update-status, update-status-on-shutdown, v, "
                 "validating-webhook, validating-webhook-certificate, validating-webhook-key",
     .unevaluated = "apiserver-host, kubeconfig, tcp-services-configmap, udp-services-configmap, version, "
                    "watch-namespace, watch-namespace-selector"},
    {0},
};

const struct field_table nginx_flags = {rows};
