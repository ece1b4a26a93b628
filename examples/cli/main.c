/* Reads the command line, and runs one command. */
#include <errno.h>
#include <limits.h>

#include "os.h"

struct options options = {.count = -1, .tcp = -1, .key_down = 1};

static const char help[] =
    "Usage: kbdpanel [--port PORT] [--trace] [--json] COMMAND\n"
    "\n"
    "  version               print the firmware version\n"
    "  echo HEX              send bytes, and print them as they come back\n"
    "  script HEX            run script steps, and print what they read\n"
    "  show TEXT             show text; - shows each line of standard input\n"
    "      [--signal 0..4] [--icon g|w] [--yuan]\n"
    "  amount AMOUNT         show an amount, such as 128.50 [--signal 0..4] [--icon g|w]\n"
    "  clear, lamp-test      put out, or light, every segment\n"
    "  keys [--count N]      print 'down NAME' and 'up NAME'\n"
    "  till [--count N]      run amount entry; print 'pay 12.50' or 'refund 3.00'\n"
    "      [--limit AMOUNT]\n"
    "  ports                 list this computer's serial ports\n"
    "  doctor                check a keypad, and find its firmware's habits\n"
    "  decode [FILE]         explain a capture [--format raw|hex] [--key-down HEX]\n"
    "  sim                   play the keypad on a pty, or on a loopback TCP port\n"
    "      [--tcp PORT] [--link PATH] [--set SETTINGS] [--firmware TEXT] [--svg FILE] [--draw]\n"
    "\n"
    "  --port PORT   /dev/ttyUSB0, COM3, usb:VID:PID[:SERIAL], tcp:HOST:PORT, fd:N or sim:,\n"
    "                then any settings, as in COM3?baud=19200. The default is $KBDPANEL_PORT.\n"
    "  --trace       print every frame on standard error\n"
    "  --json        print each result as a line of JSON\n"
    "  --help, --version\n"
    "\n"
    "Exit status: 0 success, 1 device or I/O failure, 2 bad usage or input.";

static const struct command {
    const char *name;
    int (*run)(void);
    const char *operand; /* its name, in brackets if optional */
    const char *options; /* beyond those that all take */
} commands[] = {
    {"version", run_version, NULL, ""},
    {"echo", run_echo, "HEX", ""},
    {"script", run_script, "HEX", ""},
    {"show", run_show, "TEXT", "--signal --icon --yuan "},
    {"amount", run_amount, "AMOUNT", "--signal --icon "},
    {"clear", run_clear, NULL, ""},
    {"lamp-test", run_lamp_test, NULL, ""},
    {"keys", run_keys, NULL, "--count "},
    {"till", run_till, NULL, "--count --limit "},
    {"ports", run_ports, NULL, ""},
    {"doctor", run_doctor, NULL, ""},
    {"decode", run_decode, "[FILE]", "--format --key-down "},
    {"sim", run_sim, NULL, "--tcp --link --set --firmware --svg --draw "},
};

static struct option {
    const char *name;
    bool *flag;
    const char **text;
    int *number;
    int max, base;
    bool common, given;
} table[] = {
    {"--port", .text = &options.port, .common = true},
    {"--trace", .flag = &options.trace, .common = true},
    {"--json", .flag = &options.json, .common = true},
    {"--signal", .number = &options.signal, .max = 4, .base = 10},
    {"--icon", .flag = NULL},
    {"--yuan", .flag = &options.yuan},
    {"--count", .number = &options.count, .max = INT_MAX, .base = 10},
    {"--limit", .flag = NULL},
    {"--format", .text = &options.format},
    {"--key-down", .number = &options.key_down, .max = 0xFF, .base = 16},
    {"--tcp", .number = &options.tcp, .max = 65535, .base = 10},
    {"--link", .text = &options.link},
    {"--set", .text = &options.settings},
    {"--firmware", .text = &options.firmware},
    {"--svg", .text = &options.svg},
    {"--draw", .flag = &options.draw},
};

static int set_number(const struct option *option, const char *value)
{
    char *end;

    errno = 0;
    long number = strtol(value, &end, option->base);
    if (end == value || *end || errno || number < 0 || number > option->max)
        return complain(EXIT_INPUT, "%s takes a number from 0 to %s, not %s", option->name,
                        text_of(option->base == 16 ? "%X" : "%d", option->max), typed(value));
    *option->number = (int)number;
    return 0;
}

static int set_icon(const char *value)
{
    if (!strcmp(value, "g") || !strcmp(value, "G"))
        options.g = true;
    else if (!strcmp(value, "w") || !strcmp(value, "W"))
        options.w = true;
    else
        return complain(EXIT_INPUT, "--icon takes g or w, not %s", typed(value));
    return 0;
}

static int set_limit(const char *value)
{
    int err = kbdpanel_amount_parse(value, &options.limit);

    if (err || options.limit <= 0)
        return complain(EXIT_INPUT, "--limit %s: %s", typed(value),
                        err ? kbdpanel_strerror(err) : "must be above zero");
    return 0;
}

/* Takes the option at **args, and its value, which may be the next argument. */
static int take_option(char ***args)
{
    const char *arg = **args;
    size_t length = strcspn(arg, "=");
    const char *value = arg[length] ? arg + length + 1 : NULL;
    struct option *option = table;

    while (strlen(option->name) != length || strncmp(option->name, arg, length) != 0)
        if (++option == table + COUNT(table))
            return complain(EXIT_INPUT, "unknown option %s; try --help", typed(arg));
    option->given = true;
    if (option->flag) {
        *option->flag = true;
        return value ? complain(EXIT_INPUT, "%s takes no value", option->name) : 0;
    }
    if (!value && !(*args)[1])
        return complain(EXIT_INPUT, "%s needs a value", option->name);
    if (!value)
        value = *++*args;

    if (option->text) {
        *option->text = value;
        return 0;
    }
    if (option->number)
        return set_number(option, value);
    return strcmp(option->name, "--icon") ? set_limit(value) : set_icon(value);
}

static int run(const char *name)
{
    const struct command *command = commands;

    if (!name)
        return complain(EXIT_INPUT, "no command given\n\n%s", help);
    while (strcmp(command->name, name) != 0)
        if (++command == commands + COUNT(commands))
            return complain(EXIT_INPUT, "unknown command %s; try --help", typed(name));
    for (const struct option *option = table; option < table + COUNT(table); option++)
        if (option->given && !option->common &&
            !strstr(command->options, text_of("%s ", option->name)))
            return complain(EXIT_INPUT, "%s does not take %s", name, option->name);
    if (options.operand && !command->operand)
        return complain(EXIT_INPUT, "%s takes no argument, but got %s", name,
                        typed(options.operand));
    if (!options.operand && command->operand && command->operand[0] != '[')
        return complain(EXIT_INPUT, "%s needs %s", name, command->operand);
    return command->run();
}

int main(int argc, char **argv)
{
    const char *name = NULL;
    bool only_operands = false;
    int status = 0;

    argv = os_start(&argc, argv);
    options.port = getenv("KBDPANEL_PORT");
    for (char **arg = argv + (argc > 0); *arg && !status; arg++) {
        bool is_option = !only_operands && (!strncmp(*arg, "--", 2) || !strcmp(*arg, "-h"));

        if (is_option && (!strcmp(*arg, "--help") || !strcmp(*arg, "-h"))) {
            print_line("%s", help);
            return 0;
        }
        if (is_option && !strcmp(*arg, "--version")) {
            print_line("kbdpanel %s", kbdpanel_library_version());
            return 0;
        }
        if (is_option && !strcmp(*arg, "--"))
            only_operands = true;
        else if (is_option)
            status = take_option(&arg);
        else if (!name)
            name = *arg;
        else if (!options.operand)
            options.operand = *arg;
        else
            status = complain(EXIT_INPUT, "one argument too many: %s; quote text with spaces",
                              typed(*arg));
    }
    return status ? status : run(name);
}
