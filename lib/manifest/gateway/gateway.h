/* Gateway, ListenerSet and GatewayClass. */
#ifndef GWHOST_MANIFEST_GATEWAY_GATEWAY_H
#define GWHOST_MANIFEST_GATEWAY_GATEWAY_H

#include "manifest/gateway/listener.h"

/* What a Gateway and a ListenerSet have in common; each starts with it. */
struct listener_owner {
    struct object object;
    const struct listener_spec *listeners;
    size_t listener_count;
    const struct status_condition *verdict;
};

/* An address as written; the DNS plan validates it. */
struct gateway_address {
    const char *type; /* NULL if not given */
    const char *value;
    struct mark mark;
};

struct gateway_addresses {
    const struct gateway_address *items;
    size_t count;
};

/* The CAs for the certificates of clients, from spec.tls.frontend. */
struct client_validation {
    uint16_t port; /* 0 for the default */
    const struct reference *authorities;
    size_t authority_count; /* 0 if clients are not validated */
};

struct gateway {
    struct listener_owner owner;
    const char *class_name;
    struct pairs labels;
    struct namespace_rule allowed_listeners;
    struct gateway_addresses spec_addresses, status_addresses;
    const struct client_validation *validations; /* the default first */
    size_t validation_count;
    struct mark class_mark;
    bool is_default; /* defaultScope: All */
};

struct listener_set {
    struct listener_owner owner;
    struct reference parent;
};

struct gateway_class {
    struct object object;
    const char *controller;
    struct reference parameters; /* the name is NULL if there are none */
    const struct status_condition *verdict;
};

/* Each decoder returns its typed object, or NULL if the object is left out. */
struct object *gateway_decode(struct decoder *decoder);
struct object *listener_set_decode(struct decoder *decoder);
struct object *gateway_class_decode(struct decoder *decoder);

/* The values of defaultScope and useDefaultGateways; "None" is first. */
extern const char *const default_scopes[];

#endif
