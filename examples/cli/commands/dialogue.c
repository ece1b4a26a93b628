#include "commands/dialogue.h"

#define SPACES " \t"

static int finish(struct dialogue *dialogue, int outcome)
{
    int err =
        dialogue->pending ? kbdpanel_till_finish(dialogue->till, outcome) : KBDPANEL_ERR_NO_SALE;

    dialogue->pending = false;
    return err;
}

static int offer(struct dialogue *dialogue, const char *amount)
{
    int64_t fen;
    int err = kbdpanel_amount_parse(amount, &fen);

    if (!err)
        err = kbdpanel_till_offer(dialogue->till, fen);
    dialogue->offered |= !err;
    return err;
}

static int withdraw(struct dialogue *dialogue)
{
    int err = kbdpanel_till_withdraw(dialogue->till);

    dialogue->offered &= err != 0;
    return err;
}

/* If the text starts with that word, returns what follows it and its spaces. */
static const char *after(const char *text, const char *word)
{
    size_t length = strcspn(text, SPACES);

    if (length != strlen(word) || strncmp(text, word, length) != 0)
        return NULL;
    return text + length + strspn(text + length, SPACES);
}

static bool is_only(const char *text, const char *word)
{
    const char *rest = after(text, word);

    return rest && !*rest;
}

const char *dialogue_obey(struct dialogue *dialogue, const char *line)
{
    const char *text = line + strspn(line, SPACES);
    const char *amount = after(text, "offer");
    const char *bars = after(text, "signal");
    int err = 0;

    if (is_only(text, "paid"))
        err = finish(dialogue, KBDPANEL_PAID);
    else if (is_only(text, "failed"))
        err = finish(dialogue, KBDPANEL_FAILED);
    else if (is_only(text, "cancelled"))
        err = finish(dialogue, KBDPANEL_CANCELLED);
    else if (is_only(text, "withdraw"))
        err = withdraw(dialogue);
    else if (amount)
        err = offer(dialogue, amount);
    else if (bars && *bars >= '0' && *bars <= '4' && is_only(bars, (char[]){*bars, '\0'}))
        err = kbdpanel_till_set_signal(dialogue->till, *bars - '0');
    else if (*text)
        return "give paid, failed, cancelled, offer AMOUNT, withdraw or signal 0..4";
    return err ? kbdpanel_strerror(err) : NULL;
}
