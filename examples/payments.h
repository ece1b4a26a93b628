/* A client for the examples' payment service, which is a stand-in: see doc/payments.md. Put the
 * client of your own service here. No call may wait, or the till would stop. */
#ifndef PAYMENTS_H
#define PAYMENTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum answer {
    ANSWER_NOT_YET,
    ANSWER_UNCLEAR, /* None came, or it was "retry", or a word that we do not know. */
    ANSWER_PAID,
    ANSWER_WAITING,
    ANSWER_DECLINED,
    ANSWER_CLOSED,
    ANSWER_MISSING
};

struct request {
    bool under_way;
    int socket;
    char line[64], answer[16];
    size_t sent, received;
};

/* Reads $PAYMENTS_PORT. Returns false, and says why, if that is not a port number. */
bool payments_init(void);

/* Returns milliseconds that only count up. */
int64_t payments_now(void);

/* Starts a request: "charge", "open", "query", "reverse" or "close". */
void payments_ask(struct request *request, const char *verb, const char *number, int64_t fen);

/* Carries the request on. Any answer but ANSWER_NOT_YET ends it, and so does `timed_out`. */
enum answer payments_answer(struct request *request, bool timed_out);

#endif
