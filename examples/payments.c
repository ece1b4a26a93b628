#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "payments.h"

static struct sockaddr_in service = {.sin_family = AF_INET};

bool payments_init(void)
{
    const char *text = getenv("PAYMENTS_PORT");
    char *end = NULL;
    long port = text ? strtol(text, &end, 10) : 0;

    if (port < 1 || port > UINT16_MAX || *end) {
        fputs("Set PAYMENTS_PORT to the payment service's port on 127.0.0.1.\n", stderr);
        return false;
    }
    service.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    service.sin_port = htons((uint16_t)port);
    signal(SIGPIPE, SIG_IGN);
    return true;
}

int64_t payments_now(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void payments_ask(struct request *request, const char *verb, const char *number, int64_t fen)
{
    int fd = socket(AF_INET, SOCK_STREAM, 0);

    if (fd >= 0 &&
        (fcntl(fd, F_SETFL, O_NONBLOCK) ||
         (connect(fd, (struct sockaddr *)&service, sizeof(service)) && errno != EINPROGRESS))) {
        close(fd);
        fd = -1;
    }
    *request = (struct request){.under_way = true, .socket = fd};
    snprintf(request->line, sizeof(request->line), "%s %s %lld\n", verb, number, (long long)fen);
}

/* Sends or receives what it can. Returns false once no more of the answer will come. */
static bool transfer(struct request *request)
{
    size_t unsent = strlen(request->line) - request->sent;
    size_t room = sizeof(request->answer) - 1 - request->received;
    struct pollfd ready = {.fd = request->socket, .events = unsent ? POLLOUT : POLLIN};

    if (poll(&ready, 1, 0) <= 0)
        return request->socket >= 0;
    ssize_t count = unsent ? write(ready.fd, request->line + request->sent, unsent)
                           : read(ready.fd, request->answer + request->received, room);
    if (count <= 0)
        return false;
    *(unsent ? &request->sent : &request->received) += (size_t)count;
    return !strchr(request->answer, '\n');
}

enum answer payments_answer(struct request *request, bool timed_out)
{
    static const char *const words[] = {
        [ANSWER_PAID] = "paid\n",         [ANSWER_WAITING] = "waiting\n",
        [ANSWER_DECLINED] = "declined\n", [ANSWER_CLOSED] = "closed\n",
        [ANSWER_MISSING] = "missing\n",
    };

    if (transfer(request) && !timed_out)
        return ANSWER_NOT_YET;
    if (request->socket >= 0)
        close(request->socket);
    request->under_way = false;
    for (enum answer answer = ANSWER_PAID; answer <= ANSWER_MISSING; answer++)
        if (!strcmp(request->answer, words[answer]))
            return answer;
    return ANSWER_UNCLEAR;
}
