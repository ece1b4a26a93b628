/* show, amount, clear and lamp-test. */
#include "os.h"

static void add_icons(struct kbdpanel_display *display)
{
    kbdpanel_display_set_signal(display, options.signal);
    kbdpanel_display_set_icon(display, KBDPANEL_ICON_G, options.g);
    kbdpanel_display_set_icon(display, KBDPANEL_ICON_W, options.w);
    if (options.yuan)
        kbdpanel_display_set_icon(display, KBDPANEL_ICON_YUAN, true);
}

static const char *character_of(uint32_t code)
{
    char utf8[5] = {(char)code};
    int extra = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

    for (int i = extra; i > 0; i--, code >>= 6)
        utf8[i] = (char)(0x80 | (code & 0x3F));
    if (extra)
        utf8[0] = (char)(0xFF80U >> extra | code);
    return typed(utf8);
}

static int refuse(const char *where, const char *text, int err)
{
    uint32_t missing = kbdpanel_missing_glyph(text);

    if (err == KBDPANEL_ERR_NO_GLYPH)
        return complain(EXIT_INPUT, "%s%s (U+%04X) has no seven-segment glyph", where,
                        character_of(missing), (unsigned)missing);
    return complain(EXIT_INPUT, "%s%s: %s%s", where,
                    typed(err == KBDPANEL_ERR_UTF8 ? inert(text) : text), kbdpanel_strerror(err),
                    err == KBDPANEL_ERR_NO_FIT ? " (ten cells, the last without a point)" : "");
}

static int draw_text(struct kbdpanel_display *display, const char *where, const char *text)
{
    int err = kbdpanel_display_set_text(display, text, KBDPANEL_ALIGN_RIGHT);

    add_icons(display);
    return err ? refuse(where, text, err) : 0;
}

static int show(const struct kbdpanel_display *display)
{
    struct kbdpanel *panel = open_panel();

    kbdpanel_show(panel, display);
    return panel_status(kbdpanel_flush(panel));
}

struct feed {
    struct kbdpanel *panel;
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
        feed->status = complain(EXIT_INPUT, "%stoo long, or not UTF-8 text", where);
    } else if (draw_text(&display, where, line)) {
        feed->status = EXIT_INPUT;
    } else {
        /* While the keypad is away, lines do not queue up behind timeouts: the newest wins. */
        feed->failing = feed->failing && !kbdpanel_is_flushed(feed->panel);
        kbdpanel_show(feed->panel, &display);
        feed->failing = feed->failing || kbdpanel_flush(feed->panel);
    }
}

static void on_event(void *context, struct kbdpanel *panel, const struct kbdpanel_event *event)
{
    (void)panel;
    (void)context;
    if (event->type != KBDPANEL_EVENT_INPUT_LOST)
        print_trouble(event);
}

static int show_lines(void)
{
    struct feed feed = {.panel = open_panel()};
    struct kbdpanel_watch watch;
    int err = 0;

    kbdpanel_on_event(feed.panel, on_event, NULL);
    while (!feed.lines.ended && (err = kbdpanel_poll(feed.panel, 0)) >= 0) {
        kbdpanel_get_watch(feed.panel, &watch);
        if (os_wait(&watch, true))
            lines_read(&feed.lines, show_line, &feed);
    }
    if (err >= 0)
        err = kbdpanel_flush(feed.panel);
    return err ? panel_status(err) : feed.status;
}

int run_show(void)
{
    struct kbdpanel_display display = {0};

    if (!strcmp(options.operand, "-"))
        return show_lines();
    return draw_text(&display, "", options.operand) ? EXIT_INPUT : show(&display);
}

int run_amount(void)
{
    struct kbdpanel_display display = {0};
    int64_t fen;
    int err = kbdpanel_amount_parse(options.operand, &fen);

    if (!err)
        err = kbdpanel_display_set_amount(&display, fen);
    add_icons(&display);
    return err ? refuse("", options.operand, err) : show(&display);
}

int run_clear(void)
{
    return show(&(struct kbdpanel_display){0});
}

int run_lamp_test(void)
{
    struct kbdpanel_display display = {0};

    kbdpanel_display_set_all(&display, true);
    return show(&display);
}
