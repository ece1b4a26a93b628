#include "commands/table.h"
#include "os/os.h"
#include "text/output.h"

int main(int argc, char **argv)
{
    struct options options;

    argv = os_start(&argc, argv);
    int status = options_read(&options, argv + (argc > 0));
    if (status)
        return status;
    if (options.help || !options.version)
        return table_run(&options);
    print_line("kbdpanel %s", kbdpanel_library_version());
    return 0;
}
