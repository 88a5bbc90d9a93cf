#include "output/plan/formats.h"
#include "output/plan/object_name.h"
#include "output/yaml.h"

/* Needs certificate_orders_prepare to have run. Each Certificate is named after its Secret. */
void plan_write_certificate(struct writer *writer, const struct plan *plan, struct arena *arena)
{
    struct planned_certificate *const *certificates = plan->certificates.certificates.items;
    size_t count = plan->certificates.certificates.count;
    struct object_name *names = ARENA_NEW(arena, struct object_name, count);
    for (size_t i = 0; i < count; i++) {
        const struct reference *secret = certificates[i]->secret;
        names[i] = (struct object_name){secret->namespace, secret->name, .identity = secret->name};
    }
    object_names_assign(arena, names, count);

    struct emitter yaml;
    for (size_t i = 0; i < count; i++) {
        const struct planned_certificate *certificate = certificates[i];
        yaml_object(&yaml, "cert-manager.io/v1", "Certificate", names[i].namespace, names[i].name);
        yaml_text(&yaml, "secretName", certificate->secret->name);
        yaml_open(&yaml, "dnsNames", NODE_SEQUENCE);
        for (size_t name = 0; name < certificate->names.count; name++)
            yaml_text(&yaml, NULL, certificate->names.items[name]);
        emit_close(&yaml, NODE_SEQUENCE);
        yaml_open(&yaml, "issuerRef", NODE_MAPPING);
        yaml_text(&yaml, "group", certificate->issuer.group);
        yaml_text(&yaml, "kind", certificate->issuer.kind);
        yaml_text(&yaml, "name", certificate->issuer.name);
        emit_close(&yaml, NODE_MAPPING);
        yaml_object_end(&yaml, writer);
    }
}
