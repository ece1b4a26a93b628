/* show, amount, clear and lamp-test. */
#include "commands/commands.h"
#include "commands/session.h"
#include "os/os.h"
#include "text/lines.h"
#include "text/output.h"

static void add_icons(const struct options *options, struct kbdpanel_display *display)
{
    kbdpanel_display_set_signal(display, options->signal);
    for (unsigned icon = 0; icon <= KBDPANEL_ICON_USB; icon++)
        if (options->icons >> icon & 1)
            kbdpanel_display_set_icon(display, (enum kbdpanel_icon)icon, true);
    if (options->yuan)
        kbdpanel_display_set_icon(display, KBDPANEL_ICON_YUAN, true);
}

static const char *character_of(uint32_t code)
{
    char utf8[5] = "";

    encoding_put_utf8(code, utf8);
    return typed(utf8);
}

static int refuse(const char *where, const char *text, int err)
{
    uint32_t missing = kbdpanel_missing_glyph(text);

    if (err == KBDPANEL_ERR_NO_GLYPH && missing != CODE_UNKNOWN)
        return complain(EXIT_INPUT, "%s%s (U+%04X) has no seven-segment glyph", where,
                        character_of(missing), (unsigned)missing);
    return complain(EXIT_INPUT, "%s%s: %s%s", where,
                    typed(err == KBDPANEL_ERR_UTF8 ? inert(text) : text), kbdpanel_strerror(err),
                    err == KBDPANEL_ERR_NO_FIT ? " (ten cells, the last without a point)" : "");
}

/* Returns the length of the text without a trailing 元 and the spaces around that. */
static size_t before_yuan(const char *text)
{
    const char *yuan = strstr(text, "元");

    if (!yuan || yuan[strlen("元") + strspn(yuan + strlen("元"), " ")])
        return strlen(text);
    while (yuan > text && yuan[-1] == ' ')
        yuan--;
    return (size_t)(yuan - text);
}

static int draw_text(const struct options *options, struct kbdpanel_display *display,
                     const char *where, const char *text)
{
    size_t length = before_yuan(text);
    const char *cells = text_of("%.*s", (int)length, text);
    int err = kbdpanel_display_set_text(display, cells, KBDPANEL_ALIGN_RIGHT);

    kbdpanel_display_set_icon(display, KBDPANEL_ICON_YUAN, text[length] != '\0');
    add_icons(options, display);
    return err ? refuse(where, cells, err) : 0;
}

/* Whether a picture fits shows only once the model is known. */
static int refuse_cells(const struct session *session, const char *where, const char *text)
{
    int keypad = kbdpanel_get_keypad(session->panel);

    return complain(EXIT_INPUT, "%s%s: %s (%s has %d cells)", where, typed(text),
                    kbdpanel_strerror(KBDPANEL_ERR_NO_FIT), kbdpanel_keypad_name(keypad),
                    kbdpanel_keypad_cells(keypad));
}

static int show(const struct options *options, const struct kbdpanel_display *display)
{
    struct session session = session_open(options);
    int err = kbdpanel_show(session.panel, display);

    if (!err)
        err = kbdpanel_flush(session.panel);
    return err == KBDPANEL_ERR_NO_FIT ? refuse_cells(&session, "", options->operand)
                                      : session_status(&session, err);
}

struct feed {
    struct session session;
    struct lines lines;
    bool failing;
    int status;
};

static void show_line(void *context, char *line)
{
    struct feed *feed = context;
    struct kbdpanel_display display = {0};
    const char *where = text_of("line %lu: ", feed->lines.number);

    if (!line) {
        feed->status = complain(EXIT_INPUT, "%stoo long, or not text", where);
    } else if (draw_text(feed->session.options, &display, where, line)) {
        feed->status = EXIT_INPUT;
    } else {
        /* While the keypad is away, lines do not queue up behind timeouts: the newest wins. */
        feed->failing = feed->failing && !kbdpanel_is_flushed(feed->session.panel);
        int err = kbdpanel_show(feed->session.panel, &display);
        if (!err && !feed->failing)
            err = kbdpanel_flush(feed->session.panel);
        if (err == KBDPANEL_ERR_NO_FIT)
            feed->status = refuse_cells(&feed->session, where, line);
        else if (err)
            feed->failing = true;
    }
}

static void on_event(void *context, struct kbdpanel *panel, const struct kbdpanel_event *event)
{
    (void)panel;
    if (event->type != KBDPANEL_EVENT_INPUT_LOST)
        session_report(context, event->type, event->error);
}

static int show_lines(const struct options *options)
{
    struct feed feed = {.session = session_open(options)};
    struct kbdpanel *panel = feed.session.panel;
    struct kbdpanel_watch watch;
    int err = 0;

    kbdpanel_on_event(panel, on_event, &feed.session);
    while (!feed.lines.ended && (err = kbdpanel_poll(panel, 0)) >= 0) {
        kbdpanel_get_watch(panel, &watch);
        if (os_wait(&watch, true))
            lines_read(&feed.lines, show_line, &feed);
    }
    if (err >= 0)
        err = kbdpanel_flush(panel);
    if (err == KBDPANEL_ERR_NO_FIT)
        return EXIT_INPUT;
    return err ? session_status(&feed.session, err) : feed.status;
}

int run_show(const struct options *options)
{
    struct kbdpanel_display display = {0};

    if (!strcmp(options->operand, "-"))
        return show_lines(options);
    return draw_text(options, &display, "", options->operand) ? EXIT_INPUT
                                                              : show(options, &display);
}

int run_amount(const struct options *options)
{
    struct kbdpanel_display display = {0};
    int64_t fen;
    int err = kbdpanel_amount_parse(options->operand, &fen);

    if (!err)
        err = kbdpanel_display_set_amount(&display, fen);
    add_icons(options, &display);
    return err ? refuse("", options->operand, err) : show(options, &display);
}

int run_clear(const struct options *options)
{
    return show(options, &(struct kbdpanel_display){0});
}

int run_lamp_test(const struct options *options)
{
    struct kbdpanel_display display = {0};

    kbdpanel_display_set_all(&display, true);
    return show(options, &display);
}
