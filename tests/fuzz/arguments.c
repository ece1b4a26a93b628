/* A command line, split at NULs, is refused as bad usage or leaves every option in range. */
#include "commands/options.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct options options;
    char *args[17] = {0};
    size_t count = 0;

    for (size_t at = 0; at < size && count < COUNT(args) - 1; count++) {
        args[count] = as_text(data + at, size - at);
        at += strlen(args[count]) + 1;
    }
    int status = options_read(&options, args);
    CHECK(!status || status == EXIT_INPUT);
    CHECK(status || (options.signal >= 0 && options.signal <= 4 && options.count >= -1 &&
                     options.tcp <= 65535 && options.limit >= 0));
    CHECK(options.command || !options.operand);
    CHECK(!options.yuan || options_beyond(&options, ""));
    while (count)
        free(args[--count]);
    return 0;
}
