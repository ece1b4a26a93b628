/* The decode command: a file, through capture.c, to explain.c. */
#include <errno.h>

#include "capture/capture.h"
#include "capture/explain.h"
#include "commands/commands.h"
#include "os/os.h"
#include "text/output.h"

struct job {
    FILE *file;
    struct explainer explainer;
    bool has_data;
    int status, read_error;
};

static long read_file(void *context, void *bytes, size_t capacity)
{
    struct job *job = context;
    long count = os_read(job->file, bytes, capacity);

    job->read_error = errno;
    return count;
}

static void take_byte(void *context, enum direction direction, uint8_t byte)
{
    struct job *job = context;

    job->has_data = true;
    explain_byte(&job->explainer, direction, byte);
}

static void take_unreadable(void *context, unsigned long line, const char *cause)
{
    struct job *job = context;

    if (!cause)
        complain(0, "line %lu: not hex; taken for a title", line);
    else
        job->status = complain(EXIT_INPUT, "line %lu: %s", line, cause);
}

int run_decode(const struct options *options)
{
    struct job job = {.file = stdin};
    struct capture_io io = {&job, read_file, take_byte, take_unreadable};
    enum capture_format format = GUESS;

    if (options->format && strcmp(options->format, "raw") != 0 &&
        strcmp(options->format, "hex") != 0)
        return complain(EXIT_INPUT, "--format takes raw or hex, not %s", typed(options->format));
    if (options->format)
        format = options->format[0] == 'r' ? RAW : HEX;
    if (options->operand && strcmp(options->operand, "-") != 0)
        job.file = os_open(options->operand, "rb");
    if (!job.file)
        return complain(EXIT_DEVICE, "cannot open %s: %s", typed(options->operand),
                        strerror(errno));

    int err = explain_start(&job.explainer, options->json, options->key_down, options->keypad);
    if (err)
        job.status = complain(EXIT_DEVICE, "%s", kbdpanel_strerror(err));
    else if (!capture_read(&io, format))
        job.status = complain(EXIT_DEVICE, "cannot read the capture: %s", strerror(job.read_error));
    else if (!job.has_data)
        job.status = complain(EXIT_INPUT, "the capture holds no bytes");
    explain_end(&job.explainer);
    fclose(job.file);
    return job.status;
}
