#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stddef.h>

#include "commands/options.h"
#include "text/names.h"
#include "text/output.h"

static int set_icon(struct options *options, const char *value)
{
    const char *name = *value && !value[1] ? text_of("%c", tolower((uint8_t)*value)) : value;

    for (int icon = 0; icon <= KBDPANEL_ICON_USB; icon++) {
        if (icon_name(icon) && !strcmp(icon_name(icon), name)) {
            options->icons |= 1U << icon;
            return 0;
        }
    }
    return complain(EXIT_INPUT,
                    "--icon takes g or w, or the sign plus, minus, times, divide, equals, tick, "
                    "cross, bluetooth or usb; not %s",
                    typed(value));
}

static int set_keypad(struct options *options, const char *value)
{
    const char *known = "";

    for (options->keypad = 0; kbdpanel_keypad_name(options->keypad); options->keypad++) {
        if (!strcmp(kbdpanel_keypad_name(options->keypad), value))
            return 0;
        known = text_of("%s%s, ", known, kbdpanel_keypad_name(options->keypad));
    }
    return complain(EXIT_INPUT, "--keypad takes one of %snot %s", known, typed(value));
}

static int set_limit(struct options *options, const char *value)
{
    int err = kbdpanel_amount_parse(value, &options->limit);

    if (err || options->limit <= 0)
        return complain(EXIT_INPUT, "--limit %s: %s", typed(value),
                        err ? kbdpanel_strerror(err) : "must be above zero");
    return 0;
}

#define AT(member) offsetof(struct options, member)

static const struct option {
    const char *name;
    enum {
        FLAG,
        TEXT,
        NUMBER,
        SPECIAL
    } type;
    int max, base;
    bool common;
    size_t offset;
    int (*set)(struct options *options, const char *value);
} table[] = {
    {"--help", FLAG, .offset = AT(help), .common = true},
    {"-h", FLAG, .offset = AT(help), .common = true},
    {"--version", FLAG, .offset = AT(version), .common = true},
    {"--port", TEXT, .offset = AT(port), .common = true},
    {"--trace", FLAG, .offset = AT(trace), .common = true},
    {"--json", FLAG, .offset = AT(json), .common = true},
    {"--signal", NUMBER, .offset = AT(signal), .max = 4, .base = 10},
    {"--icon", SPECIAL, .set = set_icon},
    {"--yuan", FLAG, .offset = AT(yuan)},
    {"--count", NUMBER, .offset = AT(count), .max = INT_MAX, .base = 10},
    {"--limit", SPECIAL, .set = set_limit},
    {"--control", FLAG, .offset = AT(control)},
    {"--learn", FLAG, .offset = AT(learn)},
    {"--keypad", SPECIAL, .set = set_keypad},
    {"--format", TEXT, .offset = AT(format)},
    {"--key-down", NUMBER, .offset = AT(key_down), .max = 0xFF, .base = 16},
    {"--tcp", NUMBER, .offset = AT(tcp), .max = 65535, .base = 10},
    {"--link", TEXT, .offset = AT(link)},
    {"--set", TEXT, .offset = AT(settings)},
    {"--firmware", TEXT, .offset = AT(firmware)},
    {"--svg", TEXT, .offset = AT(svg)},
    {"--draw", FLAG, .offset = AT(draw)},
};

static int set_number(const struct option *option, const char *value, int *member)
{
    char *end;

    errno = 0;
    long number = strtol(value, &end, option->base);
    if (end == value || *end || errno || number < 0 || number > option->max)
        return complain(EXIT_INPUT, "%s takes a number from 0 to %s, not %s", option->name,
                        text_of(option->base == 16 ? "%X" : "%d", option->max), typed(value));
    *member = (int)number;
    return 0;
}

/* Takes the option at **args, and its value, which may be the next argument. */
static int take_option(struct options *options, char ***args)
{
    const char *arg = **args;
    size_t length = strcspn(arg, "=");
    const char *value = arg[length] ? arg + length + 1 : NULL;
    const struct option *option = table;

    while (strlen(option->name) != length || strncmp(option->name, arg, length) != 0)
        if (++option == table + COUNT(table))
            return complain(EXIT_INPUT, "unknown option %s; try --help", typed(arg));
    options->given |= 1U << (option - table);
    void *member = (char *)options + option->offset;
    if (option->type == FLAG) {
        *(bool *)member = true;
        return value ? complain(EXIT_INPUT, "%s takes no value", option->name) : 0;
    }
    if (!value && !(*args)[1])
        return complain(EXIT_INPUT, "%s needs a value", option->name);
    if (!value)
        value = *++*args;

    if (option->type == TEXT) {
        *(const char **)member = value;
        return 0;
    }
    return option->set ? option->set(options, value) : set_number(option, value, member);
}

int options_read(struct options *options, char **args)
{
    bool only_operands = false;
    int status = 0;

    *options =
        (struct options){.port = getenv("KBDPANEL_PORT"), .count = -1, .tcp = -1, .key_down = 1};
    for (; *args && !status; args++) {
        /* After the command, one dash starts text or a negative amount. */
        bool is_option = !only_operands &&
                         (!strncmp(*args, "--", options->command ? 2 : 1) || !strcmp(*args, "-h"));

        if (is_option && !strcmp(*args, "--"))
            only_operands = true;
        else if (is_option)
            status = take_option(options, &args);
        else if (!options->command)
            options->command = *args;
        else if (!options->operand)
            options->operand = *args;
        else
            status = complain(EXIT_INPUT, "one argument too many: %s; quote text with spaces",
                              typed(*args));
    }
    return status;
}

const char *options_beyond(const struct options *options, const char *allowed)
{
    for (size_t i = 0; i < COUNT(table); i++)
        if (options->given >> i & 1 && !table[i].common &&
            !strstr(allowed, text_of(table[i].type == FLAG ? "[%s]" : "[%s ", table[i].name)))
            return table[i].name;
    return NULL;
}
