#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <shellapi.h>

#include "os/os.h"
#include "text/output.h"

/* A pipe cannot be waited on, so once os_wait() wants standard input a thread reads it. */
static struct {
    HANDLE full, emptied;
    char bytes[64];
    DWORD size;
} input;

static volatile LONG signalled;
static UINT code_page;

static void restore_code_page(void)
{
    SetConsoleOutputCP(code_page);
}

static void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count, size);

    if (!memory)
        exit(complain(EXIT_DEVICE, "out of memory"));
    return memory;
}

/* The C runtime's arguments are in the ANSI code page, which may have no 元. */
char **os_start(int *argc, char **argv)
{
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), argc);

    code_page = GetConsoleOutputCP();
    if (SetConsoleOutputCP(CP_UTF8))
        atexit(restore_code_page);
    _setmode(_fileno(stdin), _O_BINARY);
    if (!wide)
        return argv;
    argv = allocate((size_t)*argc + 1, sizeof(*argv));
    for (int i = 0; i < *argc; i++) {
        int size = WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, NULL, 0, NULL, NULL);

        argv[i] = allocate((size_t)size, 1);
        WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, argv[i], size, NULL, NULL);
    }
    LocalFree(wide);
    return argv;
}

uint64_t os_microseconds(void)
{
    LARGE_INTEGER count;
    LARGE_INTEGER rate;

    QueryPerformanceCounter(&count);
    QueryPerformanceFrequency(&rate);
    return (uint64_t)((double)count.QuadPart * 1e6 / (double)rate.QuadPart);
}

const char *os_error_text(int error)
{
    return text_of("Windows error %d", error);
}

FILE *os_open(const char *path, const char *mode)
{
    int size = MultiByteToWideChar(CP_UTF8, 0, path, -1, NULL, 0);
    wchar_t *wide = allocate((size_t)size + 1, sizeof(*wide));

    MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, size);
    FILE *file = _wfopen(wide, mode[0] == 'w' ? L"wb" : L"rb");
    free(wide);
    return file;
}

long os_read(FILE *file, void *bytes, size_t capacity)
{
    if (file != stdin || !input.full || capacity < sizeof(input.bytes))
        return _read(_fileno(file), bytes, (unsigned)capacity);
    long size = (long)input.size;
    memcpy(bytes, input.bytes, input.size);
    SetEvent(input.emptied);
    return size;
}

static bool is_console(DWORD which)
{
    DWORD mode;

    return GetConsoleMode(GetStdHandle(which), &mode);
}

bool os_is_terminal(void)
{
    return is_console(STD_INPUT_HANDLE) && is_console(STD_OUTPUT_HANDLE);
}

void os_raw_terminal(bool raw)
{
    static DWORD input_mode;
    static DWORD output_mode;
    HANDLE keyboard = GetStdHandle(STD_INPUT_HANDLE);
    HANDLE output = GetStdHandle(STD_OUTPUT_HANDLE);

    if (raw) {
        GetConsoleMode(keyboard, &input_mode);
        GetConsoleMode(output, &output_mode);
    }
    SetConsoleMode(keyboard,
                   raw ? ENABLE_PROCESSED_INPUT | ENABLE_VIRTUAL_TERMINAL_INPUT : input_mode);
    SetConsoleMode(output, raw ? output_mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING : output_mode);
}

static DWORD WINAPI read_input(void *unused)
{
    (void)unused;
    do {
        if (!ReadFile(GetStdHandle(STD_INPUT_HANDLE), input.bytes, sizeof(input.bytes), &input.size,
                      NULL))
            input.size = 0;
        SignalObjectAndWait(input.full, input.emptied, INFINITE, FALSE);
    } while (input.size);
    return 0;
}

bool os_wait(const struct kbdpanel_watch *watch, bool with_input)
{
    HANDLE handles[3];
    DWORD count = 0;

    if (with_input && !input.full) {
        input.full = CreateEventW(NULL, FALSE, FALSE, NULL);
        input.emptied = CreateEventW(NULL, FALSE, FALSE, NULL);
        CloseHandle(CreateThread(NULL, 0, read_input, NULL, 0, NULL));
    }
    if (with_input)
        handles[count++] = input.full;
    for (int i = 0; i < watch->count; i++)
        handles[count++] = (HANDLE)watch->handles[i];
    DWORD timeout = watch->timeout_ms < 0 ? INFINITE : (DWORD)watch->timeout_ms;
    return WaitForMultipleObjects(count, handles, FALSE, timeout) == WAIT_OBJECT_0 && with_input;
}

static BOOL WINAPI on_signal(DWORD kind)
{
    (void)kind;
    InterlockedExchange(&signalled, 1);
    return TRUE;
}

void os_catch_signals(void)
{
    SetConsoleCtrlHandler(on_signal, TRUE);
}

bool os_signalled(void)
{
    return signalled;
}

void os_pass_signal_on(void)
{
    if (signalled)
        _exit((int)STATUS_CONTROL_C_EXIT);
}
