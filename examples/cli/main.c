/* Chooses a command, and runs it. */
#include "commands/commands.h"
#include "os/os.h"
#include "text/output.h"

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
    int (*run)(const struct options *options);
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

static int run(const struct options *options)
{
    const char *name = options->command;
    const struct command *command = commands;

    if (!name)
        return complain(EXIT_INPUT, "no command given\n\n%s", help);
    while (strcmp(command->name, name) != 0)
        if (++command == commands + COUNT(commands))
            return complain(EXIT_INPUT, "unknown command %s; try --help", typed(name));
    const char *stray = options_beyond(options, command->options);
    if (stray)
        return complain(EXIT_INPUT, "%s does not take %s", name, stray);
    if (options->operand && !command->operand)
        return complain(EXIT_INPUT, "%s takes no argument, but got %s", name,
                        typed(options->operand));
    if (!options->operand && command->operand && command->operand[0] != '[')
        return complain(EXIT_INPUT, "%s needs %s", name, command->operand);
    return command->run(options);
}

int main(int argc, char **argv)
{
    struct options options;

    argv = os_start(&argc, argv);
    int status = options_read(&options, argv + (argc > 0));

    if (status)
        return status;
    if (options.help)
        print_line("%s", help);
    else if (options.version)
        print_line("kbdpanel %s", kbdpanel_library_version());
    else
        status = run(&options);
    return status;
}
