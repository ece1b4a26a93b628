/* The kbdpanel command. It uses only the public API. */
#ifndef CLI_H
#define CLI_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <kbdpanel/kbdpanel.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF(at) __attribute__((format(gnu_printf, at, (at) + 1)))
#elif defined(__GNUC__)
#define PRINTF(at) __attribute__((format(printf, at, (at) + 1)))
#else
#define PRINTF(at)
#endif

enum {
    EXIT_DEVICE = 1,
    EXIT_INPUT = 2
};

struct options {
    const char *command, *operand; /* or null */
    const char *port, *format, *link, *settings, *firmware, *svg;
    bool help, version, trace, json, yuan, g, w, draw;
    int signal, count, tcp, key_down; /* count and tcp are -1 if not given */
    int64_t limit;
    unsigned given;
};

/* options.c */
extern struct options options;
int options_read(char **args); /* returns 0, or an exit status after complaining */
const char *options_beyond(const char *allowed); /* a given option that is not in "--a --b " */

/* Each returns the exit status. */
int run_version(void);
int run_echo(void);
int run_script(void);
int run_ports(void);
int run_show(void);
int run_amount(void);
int run_clear(void);
int run_lamp_test(void);
int run_keys(void);
int run_till(void);
int run_doctor(void);
int run_decode(void);
int run_sim(void);

/* session.c: the one panel, closed when the program ends. Exits if it cannot be opened. */
struct kbdpanel *open_panel(void);
const char *panel_error(int err); /* with the keypad's status word, if that is the cause */
int panel_status(int err);        /* explains a result, and returns the exit status */
void print_trace(void *context, int type, const uint8_t *bytes, size_t size);
void print_trouble(const struct kbdpanel_event *event); /* lost input, offline, and so on */

/* output.c. The strings returned last for eight more calls. */
void print_line(const char *format, ...) PRINTF(1);
int complain(int status, const char *format, ...) PRINTF(2); /* returns status */
const char *text_of(const char *format, ...) PRINTF(1);
const char *hex_of(const uint8_t *bytes, size_t size);
const char *inert(const char *text); /* a device's bytes, safe on a terminal */
const char *json_of(const char *text);
const char *json_bool(bool value);
const char *typed(const char *text); /* the user's own text, quoted for a message */

/* hex.c: hex as people and serial terminals write it, a character at a time. */
struct hex_reader {
    int digits; /* in this group */
    bool prefixed;
    uint8_t value;
};
enum {
    HEX_NOTHING = -1,
    HEX_BAD = -2
};
int hex_take(struct hex_reader *reader, int c); /* a byte, or one of those; end with a space */

/* lines.c: standard input, without blocking the caller's loop. */
struct lines {
    char text[1024];
    size_t size;
    unsigned long number;
    bool spoilt, ended;
};
/* Reads once. `line` is null for one that is too long or holds a NUL. */
void lines_read(struct lines *lines, void (*take)(void *context, char *line), void *context);

/* screen.c and svg.c */
void print_glass_line(const struct kbdpanel_sim_view *view);
const char *glass_words(const struct kbdpanel_sim_view *view);
const char *glass_json(const struct kbdpanel_sim_view *view);
void draw_glass(const struct kbdpanel_sim_view *view);
bool save_svg(const struct kbdpanel_sim_view *view, const char *path);

/* words.c: does what a line tells the simulator, up to the word that it returns, if any. */
const char *obey_words(struct kbdpanel_sim *sim, char *line, bool *quit);

/* keyboard.c: the playable simulator. */
void draw_keypad(const struct kbdpanel_sim_view *view, const char *port, int pressed);
enum {
    KEYBOARD_QUIT = -2
};
int keyboard_key(const char *typed, size_t size, size_t *at); /* a key, -1, or KEYBOARD_QUIT */

#endif
