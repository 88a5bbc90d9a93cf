#include "dns/lookup.h"

#include "base/text.h"

void answer_add_alias(struct dns_answer *answer, const char *target, uint32_t ttl)
{
    VECTOR_PUSH(&answer->aliases, target);
    answer->ttl = ttl < answer->ttl ? ttl : answer->ttl;
}

void answer_add_value(struct dns_answer *answer, struct answer_value value)
{
    VECTOR_PUSH(&answer->values, value);
    answer->ttl = value.ttl < answer->ttl ? value.ttl : answer->ttl;
    answer->status = ANSWER_FOUND;
}

size_t answer_choose(struct dns_answer *answer, size_t count)
{
    struct choices *choices = answer->choices;
    if (!choices || count < 2)
        return 0;
    choices->forks[choices->count].count = count;
    return choices->forks[choices->count++].taken;
}

bool choices_advance(struct choices *choices)
{
    for (; choices->count; choices->forks[--choices->count].taken = 0) {
        if (++choices->forks[choices->count - 1].taken < choices->forks[choices->count - 1].count) {
            choices->count = 0;
            return true;
        }
    }
    return false;
}

/* Route 53 puts "dualstack." before the name of a load balancer that an alias points at. */
static const char *without_dualstack(const char *name)
{
    bool amazon = text_ends(name, ".amazonaws.com") || text_ends(name, ".amazonaws.com.cn");
    return amazon && text_starts(name, "dualstack.") ? name + strlen("dualstack.") : name;
}

static bool reach_goal(struct dns_answer *answer, const string_vector *goals)
{
    for (size_t i = 0; goals && i < answer->aliases.count; i++) {
        for (size_t goal = 0; goal < goals->count; goal++) {
            if (text_equal(without_dualstack(answer->aliases.items[i]), without_dualstack(goals->items[goal]))) {
                answer->aliases.items[i] = goals->items[goal];
                answer->aliases.count = i + 1;
                answer->values.count = 0;
                answer->status = ANSWER_FOUND;
                return true;
            }
        }
    }
    return false;
}

struct dns_answer dns_lookup(struct dns_source *source, struct arena *arena, const char *name, enum record_type type,
                             const string_vector *goals, struct choices *choices)
{
    struct dns_answer answer = {.ttl = UINT32_MAX, .choices = choices};
    for (bool again = true; again;) {
        again = source->ask(source, arena, name, type, &answer);
        if (answer.status != ANSWER_BROKEN && reach_goal(&answer, goals))
            break;
        if (answer.aliases.count > ALIASES_MAX) {
            answer.status = ANSWER_BROKEN;
            answer.problem = "its CNAMEs form a loop, or a chain of more than 16 names";
            break;
        }
        if (again)
            name = answer.aliases.items[answer.aliases.count - 1];
    }
    VECTOR_FINISH(&answer.values, arena);
    VECTOR_FINISH(&answer.aliases, arena);
    return answer;
}

void dns_source_close(struct dns_source *source)
{
    if (source && source->close)
        source->close(source);
}
