/* Tries a keypad, and settles what the vendor's document leaves open. */
#include "commands/commands.h"
#include "commands/session.h"
#include "os/os.h"
#include "text/output.h"

enum {
    KEY_WAIT_MS = 30000,
    ROUND_TRIPS = 10
};

struct visit {
    struct session session;
    struct kbdpanel_sim *sim; /* on sim: the doctor presses and looks for itself */
    int failures;
    bool saw_ack;
    int key_command;
    int reports;
    struct kbdpanel_event first, second;
};

enum verdict {
    OK,
    FAILED,
    SKIPPED
};

static void report(struct visit *visit, const char *check, enum verdict verdict, const char *found)
{
    static const char *const verdicts[] = {"ok", "FAILED", "skipped"};

    visit->failures += verdict == FAILED;
    if (visit->session.options->json)
        print_line("{\"check\":\"%s\",\"ok\":%s,\"found\":%s}", check,
                   verdict == SKIPPED ? "null" : json_bool(verdict == OK), json_of(found));
    else
        print_line("%-15s %-8s %s", check, verdicts[verdict], inert(found));
}

static bool report_result(struct visit *visit, const char *check, int err, const char *found)
{
    report(visit, check, err ? FAILED : OK, err ? session_error(&visit->session, err) : found);
    return !err;
}

static void on_trace(void *context, int type, const uint8_t *bytes, size_t size)
{
    struct visit *visit = context;

    if (visit->session.options->trace)
        print_trace(NULL, type, bytes, size);
    if (type == KBDPANEL_TRACE_RECEIVED && size == 1)
        visit->saw_ack = true;
    if (type == KBDPANEL_TRACE_RECEIVED && size == 11)
        visit->key_command = bytes[4];
}

static void on_event(void *context, struct kbdpanel *panel, const struct kbdpanel_event *event)
{
    struct visit *visit = context;

    (void)panel;
    if (event->state >= 0 && visit->reports < 2)
        *(visit->reports++ ? &visit->second : &visit->first) = *event;
}

static int explain_silence(struct visit *visit)
{
    uint64_t heard = kbdpanel_count(visit->session.panel, KBDPANEL_COUNT_BYTES_RECEIVED);

    if (kbdpanel_count(visit->session.panel, KBDPANEL_COUNT_STRAY_REPLIES))
        return complain(EXIT_DEVICE, "the replies come, but too late: try PORT?margin=2000");
    if (kbdpanel_count(visit->session.panel, KBDPANEL_COUNT_FRAMES_RECEIVED))
        return complain(EXIT_DEVICE, "the keypad is heard, but gives no good answer; see --trace");
    if (heard)
        return complain(EXIT_DEVICE,
                        "%llu bytes came, but no good answer. Likely causes:\n"
                        "  - another speed: try PORT?baud=19200, 38400 or 115200\n"
                        "  - another device on this port, or TX wired to RX\n"
                        "  - TTL levels on an RS-232 adapter, or no common ground",
                        (unsigned long long)heard);
    return complain(EXIT_DEVICE, "the port opens, but nothing answers. Likely causes:\n"
                                 "  - the wrong port: see 'kbdpanel ports'\n"
                                 "  - the keypad has no power, or no common ground\n"
                                 "  - TX and RX are not crossed\n"
                                 "  - TTL levels on an RS-232 adapter, or the reverse\n"
                                 "  - another speed: try PORT?baud=19200, 38400 or 115200");
}

static int check_echo(struct visit *visit)
{
    static const size_t sizes[] = {1, 16, 64, KBDPANEL_PAYLOAD_MAX};
    uint8_t bytes[KBDPANEL_PAYLOAD_MAX];
    int err = 0;

    /* Among the first 32 are the bytes that flow control or a cooked tty would eat. */
    for (size_t i = 0; i < sizeof(bytes); i++)
        bytes[i] = (uint8_t)(i < 32 ? i : 0xFF - i);
    for (size_t i = 0; i < COUNT(sizes); i++) {
        err = kbdpanel_echo(visit->session.panel, bytes, sizes[i]);
        if (!report_result(visit, text_of("echo-%zu", sizes[i]), err, "returned intact"))
            return i ? 0 : err;
    }
    return 0;
}

static void check_round_trip(struct visit *visit)
{
    uint64_t start = os_microseconds();
    int err = 0;

    for (int i = 0; i < ROUND_TRIPS && !err; i++)
        err = kbdpanel_echo(visit->session.panel, (const uint8_t *)"U", 1);
    report_result(visit, "round-trip", err,
                  text_of("%.1f ms on average; the wire takes 20 at 9600 baud",
                          (double)(os_microseconds() - start) / 1000 / ROUND_TRIPS));
}

/* Returns 1 if the glass shows `text`, 0 if not, and -1 if nobody can look. */
static int look(const struct visit *visit, const char *text)
{
    struct kbdpanel_sim_view view;
    char answer[64];

    if (visit->sim && !kbdpanel_sim_look(visit->sim, &view))
        return !strcmp(view.text, text);
    if (!os_is_terminal())
        return -1;
    do {
        fprintf(stderr, "Does the glass show %s? [y/n] ", text);
        fflush(stderr);
        if (!fgets(answer, sizeof(answer), stdin))
            return -1;
    } while ((answer[0] | 0x20) != 'y' && (answer[0] | 0x20) != 'n');
    return (answer[0] | 0x20) == 'y';
}

static bool check_update(struct visit *visit, const char *check, const char *text)
{
    struct kbdpanel_display display = {0};

    kbdpanel_display_set_text(&display, text, KBDPANEL_ALIGN_RIGHT);
    kbdpanel_show(visit->session.panel, &display);
    int err = kbdpanel_flush(visit->session.panel);
    if (err)
        return report_result(visit, check, err, NULL);
    int seen = look(visit, text);
    report(visit, check, seen ? OK : FAILED,
           seen < 0 ? "confirmed; nobody looked at the glass"
                    : text_of("confirmed, %s the glass", seen ? "and seen on" : "but not on"));
    return seen;
}

/* Writes an 8 into the first cell without the data command, which only works in write mode. */
static void check_key_scan(struct visit *visit)
{
    static const uint8_t steps[] = {0x29, 0x02, 0xC1, 0x7F, 0x27, 0x01, 0x01};
    int err =
        kbdpanel_run_script(visit->session.panel, steps, sizeof(steps), KBDPANEL_MAY_RETRY, NULL);
    int seen = err ? 0 : look(visit, "8123456700");

    if (seen < 0)
        report(visit, "key-scan", SKIPPED, "needs a terminal");
    else
        report_result(visit, "key-scan", err,
                      seen ? "the chip stays in write mode between scripts"
                           : "leaves the chip in read mode; every update allows for it");
}

static void check_read_form(struct visit *visit)
{
    static const uint8_t steps[] = {0x29, 0x01, 0x42, 0x2A, 0x01, 0x0A,
                                    0x28, 0x01, 0x03, 0x27, 0x01, 0x01};
    struct kbdpanel_reply reply;
    uint8_t keys[3];
    int err =
        kbdpanel_run_script(visit->session.panel, steps, sizeof(steps), KBDPANEL_MAY_RETRY, &reply);

    /* The keypad's own job needs no reads, so this cannot fail the visit. */
    if (err)
        report(visit, "read-form", SKIPPED, kbdpanel_strerror(err));
    else if (kbdpanel_script_unpack(steps, sizeof(steps), &reply, keys, sizeof(keys)) < 0)
        report(visit, "read-form", SKIPPED,
               text_of("unknown layout [%s]", hex_of(reply.data, reply.size)));
    else if (reply.data[0] == KBDPANEL_STEP_READ)
        report(visit, "read-form", OK, "bare: 28 n data");
    else
        report(visit, "read-form", OK,
               reply.size == 5 ? "flat: 8F n data" : "nested: 8F len 28 n data");
}

static const char *check_key(struct visit *visit)
{
    if (!visit->sim && !os_is_terminal()) {
        report(visit, "key", SKIPPED, "needs a terminal");
        return NULL;
    }
    kbdpanel_poll(visit->session.panel, 0); /* drops earlier presses */
    kbdpanel_on_event(visit->session.panel, on_event, visit);
    if (visit->sim)
        kbdpanel_sim_press(visit->sim, KBDPANEL_KEY_5);
    else
        complain(0, "press and release the 5 on the keypad");
    uint64_t end = os_microseconds() + (uint64_t)KEY_WAIT_MS * 1000;
    while (visit->reports < 2 && os_microseconds() < end &&
           kbdpanel_poll(visit->session.panel, 100) >= 0)
        ;
    if (visit->reports < 2) {
        report(visit, "key", FAILED, text_of("%d of the two reports came in 30 s", visit->reports));
        return NULL;
    }

    report(visit, "key", visit->first.key == KBDPANEL_KEY_5 ? OK : FAILED,
           text_of("%s, code %02X", kbdpanel_key_name(visit->first.key), visit->first.code));
    report(visit, "key-report", OK, text_of("command %02X", visit->key_command));
    report(visit, "key-polarity", visit->first.state != visit->second.state ? OK : FAILED,
           text_of("down is %02X, up is %02X", visit->first.state, visit->second.state));
    return visit->first.type == KBDPANEL_EVENT_KEY_DOWN
               ? NULL
               : text_of("key-down=%02X", visit->first.state);
}

static void check_line(struct visit *visit)
{
    unsigned long long timeouts = kbdpanel_count(visit->session.panel, KBDPANEL_COUNT_TIMEOUTS);
    unsigned long long skipped = kbdpanel_count(visit->session.panel, KBDPANEL_COUNT_BYTES_SKIPPED);

    report(visit, "ack", OK, visit->saw_ack ? "replies start with 06" : "no 06 before replies");
    report(visit, "line", timeouts || skipped ? FAILED : OK,
           text_of("%llu timeouts, %llu bytes of noise", timeouts, skipped));
}

static void add_setting(char *port, size_t capacity, const char *setting)
{
    size_t length = strlen(port);

    if (setting)
        snprintf(port + length, capacity - length, "%c%s", strchr(port, '?') ? '&' : '?', setting);
}

int run_doctor(const struct options *options)
{
    static struct visit visit;
    char version[KBDPANEL_FIRMWARE_TEXT_SIZE] = "";
    char port[1024];

    visit.session = session_open(options);
    visit.sim = kbdpanel_get_sim(visit.session.panel);
    snprintf(port, sizeof(port), "%s", options->port);
    kbdpanel_configure(visit.session.panel,
                       "refresh=0"); /* it would hide a failed partial update */
    kbdpanel_on_trace(visit.session.panel, on_trace, &visit);

    bool has_version = report_result(
        &visit, "version", kbdpanel_firmware_version(visit.session.panel, version, sizeof(version)),
        version);
    int echo = check_echo(&visit);
    if (!has_version && echo)
        return explain_silence(&visit);
    if (!has_version) {
        /* The codes are undocumented, so they are only ever sent when the user asks. */
        add_setting(port, sizeof(port), "version-cmd=10&script-cmd=12");
        return complain(EXIT_DEVICE,
                        "echo works and version does not. This may be older firmware "
                        "with commands 10 and 12; try --port %s",
                        typed(port));
    }
    check_round_trip(&visit);
    if (check_update(&visit, "full-update", "0123456789")) {
        if (check_update(&visit, "partial-update", "0123456700"))
            check_key_scan(&visit);
        else
            add_setting(port, sizeof(port), "full-refresh=1");
    }
    check_read_form(&visit);
    add_setting(port, sizeof(port), check_key(&visit));
    check_line(&visit);
    if (options->json)
        print_line("{\"port\":%s}", json_of(port));
    else
        print_line("use this port: %s", port);
    return visit.failures ? EXIT_DEVICE : 0;
}
