#include "doctor/visit.h"
#include "text/output.h"

static void report(const struct visit *visit, const char *check, const char *verdict,
                   const char *json_verdict, const char *found)
{
    if (visit->session.options->json)
        print_line("{\"check\":\"%s\",\"ok\":%s,\"found\":%s}", check, json_verdict,
                   json_of(found));
    else
        print_line("%-15s %-8s %s", check, verdict, inert(found));
}

void visit_passes(const struct visit *visit, const char *check, const char *found)
{
    report(visit, check, "ok", "true", found);
}

void visit_skips(const struct visit *visit, const char *check, const char *why)
{
    report(visit, check, "skipped", "null", why);
}

void visit_fails(struct visit *visit, const char *check, const char *found, const char *cause,
                 bool harmless)
{
    size_t length = strlen(visit->causes);

    snprintf(visit->causes + length, sizeof(visit->causes) - length, "\n%s: %s", check,
             strstr(visit->causes, cause) ? "the same cause" : cause);
    visit->failed = true;
    visit->unusable |= !harmless;
    report(visit, check, "FAILED", "false", found);
}

bool visit_result(struct visit *visit, const char *check, int err, const char *found)
{
    if (err)
        visit_fails(visit, check, session_error(&visit->session, err),
                    evidence_cause(&visit->evidence, err), false);
    else
        visit_passes(visit, check, found);
    return !err;
}

void visit_needs(struct visit *visit, const char *setting)
{
    size_t length = strlen(visit->port);

    snprintf(visit->port + length, sizeof(visit->port) - length, "%c%s",
             strchr(visit->port, '?') ? '&' : '?', setting);
    kbdpanel_configure(visit->session.panel, setting);
}

int visit_end(const struct visit *visit)
{
    if (visit->failed)
        complain(0, "why checks failed:%s", visit->causes);
    if (visit->unusable)
        return EXIT_DEVICE;
    if (visit->session.options->json)
        print_line("{\"port\":%s}", json_of(visit->port));
    else
        print_line("use this port: %s", visit->port);
    return visit->failed ? EXIT_DEVICE : 0;
}
