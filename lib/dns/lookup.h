/* Answers DNS questions from zone files or from a resolver, following CNAMEs. */
#ifndef GWHOST_DNS_LOOKUP_H
#define GWHOST_DNS_LOOKUP_H

#include "base/arena.h"
#include "dns/record.h"

enum answer_status {
    ANSWER_FOUND,
    ANSWER_NO_DATA,   /* the name exists, without records of the type */
    ANSWER_NO_NAME,   /* NXDOMAIN */
    ANSWER_BROKEN,    /* a loop of CNAMEs, or a CNAME beside other records */
    ANSWER_UNKNOWN,   /* a zone file cannot tell: the name is delegated, or its answer is computed */
    ANSWER_ELSEWHERE, /* the server refuses the name or refers to another */
    ANSWER_FAILED,    /* SERVFAIL, a time-out, a malformed reply or record */
};

struct answer_value {
    const char *text; /* an address, or the joined strings of a TXT record; may hold NUL, and ends in one */
    size_t length;
    uint32_t ttl;
};

enum { ALIASES_MAX = 16 };

/* One path through the weighted, geographic or other alternatives of a look-up. Zeroed, it is the first. */
struct choices {
    struct {
        size_t taken, count;
    } forks[ALIASES_MAX + 1];
    size_t count;
};

/* Its vectors are in the arena once dns_lookup returns. */
struct dns_answer {
    enum answer_status status;
    const char *problem; /* from ANSWER_BROKEN on */
    VECTOR(struct answer_value) values;
    string_vector aliases; /* the CNAME targets that were followed, in order */
    uint32_t ttl;          /* the lowest of all records used */
    bool outside;          /* it ends at a name that no zone file is the authority for */
    bool in_other_zone;    /* the name's own records are in the file of another zone */
    struct choices *choices;
};

/* Names are in lower case without a final dot, as name_validate normalises them under PROFILE_DNS. */
struct dns_source {
    /*
     * Makes one query, and adds its aliases and values to the answer. Returns true if the caller must query the last
     * alias, which was added but not followed.
     */
    bool (*ask)(struct dns_source *source, struct arena *arena, const char *name, enum record_type type,
                struct dns_answer *answer);
    void (*close)(struct dns_source *source); /* or NULL */
    bool live;                                /* its answers may change from one question to the next */
};

/*
 * Follows CNAMEs from `name`, taking the alternatives that `choices` selects. An alias that is among `goals` ends the
 * look-up as ANSWER_FOUND without values. Both may be NULL.
 */
struct dns_answer dns_lookup(struct dns_source *source, struct arena *arena, const char *name, enum record_type type,
                             const string_vector *goals, struct choices *choices);

/* After a look-up, moves to the next path. False if there is none. */
bool choices_advance(struct choices *choices);

/* `source` may be NULL. */
void dns_source_close(struct dns_source *source);

/* For implementations of dns_source. */
void answer_add_alias(struct dns_answer *answer, const char *target, uint32_t ttl);
void answer_add_value(struct dns_answer *answer, struct answer_value value);

/* Which of `count` alternatives to take. Call it at most once for a question. */
size_t answer_choose(struct dns_answer *answer, size_t count);

#endif
