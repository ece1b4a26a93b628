/*
 * A stand-in resolver, preloaded into Wine. It makes no real look-up. Every name is the loopback
 * address, but only from the third try on, and never for the main thread, which must not block.
 */
#include <dlfcn.h>
#include <netdb.h>
#include <unistd.h>

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): glibc's are reserved */
int getaddrinfo(const char *host, const char *service, const struct addrinfo *hints,
                struct addrinfo **found)
{
    static _Atomic int tries;
    __typeof__(getaddrinfo) *real = dlsym(RTLD_NEXT, "getaddrinfo");

    (void)host;
    if (++tries < 3 || gettid() == getpid())
        return EAI_AGAIN;
    return real("127.0.0.1", service, hints, found);
}
