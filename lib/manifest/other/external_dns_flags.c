/*
 * The flags of external-dns. Those of other sources than Routes are harmless, as are the registry, which only adds its
 * own TXT records, and all that says how to reach a provider.
 */
#include "manifest/other/external_dns.h"

static const struct field_row rows[] = {
    {"", .evaluated = "source, gateway-listener-sets",
     .harmless = "akamai-access-token, akamai-client-secret, akamai-client-token, akamai-edgerc-path, "
                 "akamai-edgerc-section, akamai-serviceconsumerdomain, alibaba-cloud-config-file, "
                 "always-publish-not-ready-addresses, aws-api-retries, aws-assume-role, "
                 "aws-assume-role-external-id, aws-batch-change-interval, aws-batch-change-size, "
                 "aws-batch-change-size-bytes, aws-batch-change-size-values, aws-evaluate-target-health, "
                 "aws-prefer-cname=false, aws-profile, aws-sd-create-tag, aws-sd-service-cleanup, "
                 "aws-zone-match-parent=false, aws-zones-cache-duration, azure-config-file, "
                 "azure-maxretries-count, azure-resource-group, azure-subscription-id, "
                 "azure-user-assigned-identity-client-id, azure-zones-cache-duration, batch-change-interval, "
                 "batch-change-size, cf-api-endpoint, cf-password, cf-username, cloudflare-custom-hostnames, "
                 "cloudflare-custom-hostnames-certificate-authority, "
                 "cloudflare-custom-hostnames-min-tls-version, cloudflare-dns-records-per-page, "
                 "cloudflare-proxied, cloudflare-record-comment, cloudflare-region-key, "
                 "cloudflare-regional-services, combine-fqdn-annotation=false, compatibility, "
                 "connector-source-server, coredns-prefix, coredns-strictly-owned, crd-registry-namespace, "
                 "crd-source-apiversion, crd-source-kind, create-ptr=false, digitalocean-api-page-size, "
                 "dry-run=false, dynamodb-region, dynamodb-table, events, events-emit, exclude-unschedulable, "
                 "exoscale-apienv, exoscale-apikey, exoscale-apisecret, exoscale-apizone, "
                 "exoscale-zones-cache-duration, expose-internal-ipv6, force-default-targets=false, "
                 "gloo-namespace, godaddy-api-key, godaddy-api-ote, godaddy-api-secret, godaddy-api-ttl, "
                 "google-batch-change-interval, google-batch-change-size, google-project, "
                 "ibmcloud-config-file, ibmcloud-proxied, ignore-hostname-annotation=false, "
                 "ignore-ingress-rules-spec, ignore-ingress-tls-spec, ignore-non-host-network-pods, "
                 "ingress-class, interval, kube-api-burst, kube-api-qps, kube-api-request-timeout, "
                 "listen-endpoint-events, log-format, log-level, metrics-address, migrate-from-txt-owner, "
                 "min-event-sync-interval, ns1-endpoint, ns1-ignoressl, oci-auth-instance-principal, "
                 "oci-compartment-ocid, oci-config-file, oci-zones-cache-duration, once, "
                 "openshift-router-name, ovh-api-rate-limit, ovh-enable-cname-relative, ovh-endpoint, "
                 "pdns-api-key, pdns-server, pdns-server-id, pdns-skip-tls-verify, pihole-api-version, "
                 "pihole-password, pihole-server, pihole-tls-skip-verify, plural-cluster, plural-provider, "
                 "pod-source-domain, policy, prefer-alias=false, provider, provider-cache-time, "
                 "publish-host-ip, publish-internal-services, registry, request-timeout, "
                 "resolve-service-load-balancer-hostname, rfc2136-axfr, rfc2136-batch-change-size, "
                 "rfc2136-create-ptr=false, rfc2136-gss-tsig, rfc2136-host, rfc2136-insecure, "
                 "rfc2136-kerberos-password, rfc2136-kerberos-realm, rfc2136-kerberos-username, "
                 "rfc2136-load-balancing-strategy, rfc2136-port, rfc2136-skip-tls-verify, rfc2136-tsig-axfr, "
                 "rfc2136-tsig-keyname, rfc2136-tsig-secret, rfc2136-tsig-secret-alg, rfc2136-use-tls, "
                 "service-type-filter, skipper-routegroup-groupversion, tencent-cloud-config-file, tls-ca, "
                 "tls-client-cert, tls-client-cert-key, traefik-disable-legacy, traefik-disable-new, "
                 "traefik-enable-legacy, transip-account, transip-keyfile, txt-cache-interval, "
                 "txt-encrypt-aes-key, txt-encrypt-enabled, txt-new-format-only, txt-owner-id, txt-prefix, "
                 "txt-suffix, txt-wildcard-replacement, unstructured-resource, webhook-provider-idle-timeout, "
                 "webhook-provider-max-body-size, webhook-provider-read-header-timeout, "
                 "webhook-provider-read-timeout, webhook-provider-url, webhook-provider-write-timeout, "
                 "webhook-server=false",
     .unevaluated = "alibaba-cloud-zone-type, annotation-filter, annotation-prefix, aws-zone-tags, aws-zone-type, "
                    "default-targets, domain-filter, exclude-domains, exclude-record-types, exclude-target-net, "
                    "fqdn-target-template, fqdn-template, gateway-label-filter, gateway-name, gateway-namespace, "
                    "google-zone-visibility, inmemory-zone, kubeconfig, label-filter, managed-record-types, "
                    "min-ttl, namespace, nat64-networks, ns1-min-ttl, oci-zone-scope, regex-domain-exclusion, "
                    "regex-domain-filter, rfc2136-min-ttl, rfc2136-zone, server, target-net-filter, "
                    "target-template, tencent-cloud-zone-type, version, zone-id-filter, zone-name-filter"},
    {0},
};

const struct field_table external_dns_flags = {rows};
