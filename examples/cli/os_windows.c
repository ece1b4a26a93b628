#include <conio.h>
#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <shellapi.h>

#include "os.h"

/* A pipe cannot be waited on together with other handles. */
enum {
    INPUT_POLL_MS = 10
};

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
    return _read(_fileno(file), bytes, (unsigned)capacity);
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
    HANDLE input = GetStdHandle(STD_INPUT_HANDLE);
    HANDLE output = GetStdHandle(STD_OUTPUT_HANDLE);

    if (raw) {
        GetConsoleMode(input, &input_mode);
        GetConsoleMode(output, &output_mode);
    }
    SetConsoleMode(input,
                   raw ? ENABLE_PROCESSED_INPUT | ENABLE_VIRTUAL_TERMINAL_INPUT : input_mode);
    SetConsoleMode(output, raw ? output_mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING : output_mode);
}

static bool has_input(void)
{
    DWORD waiting;

    if (is_console(STD_INPUT_HANDLE))
        return _kbhit();
    /* The peek fails for a file and at the end of a pipe; a read blocks on neither. */
    return !PeekNamedPipe(GetStdHandle(STD_INPUT_HANDLE), NULL, 0, NULL, &waiting, NULL) || waiting;
}

bool os_wait(const struct kbdpanel_watch *watch, bool input)
{
    HANDLE handles[2];
    DWORD timeout = watch->timeout_ms < 0 ? INFINITE : (DWORD)watch->timeout_ms;

    if (input && has_input())
        return true;
    for (int i = 0; i < watch->count; i++)
        handles[i] = (HANDLE)watch->handles[i];
    WaitForMultipleObjects((DWORD)watch->count, handles, FALSE,
                           input && timeout > INPUT_POLL_MS ? INPUT_POLL_MS : timeout);
    return false;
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
