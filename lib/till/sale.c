#include "till/untaken.h"
#include "wire/wire.h"

enum {
    SECOND_MS = 1000,
    SECONDS_UNTIL_SEEN = 3, /* after so many, an end has been seen */
    KEYSTROKE_MS = 1000     /* the longest pause inside an amount that is typed without looking */
};

/* The states, and after them two more rows of the table. */
enum row {
    TYPING = KBDPANEL_STATE_TYPING,
    OFFERED = KBDPANEL_STATE_OFFERED,
    CONFIRMING = KBDPANEL_STATE_CONFIRMING,
    PENDING = KBDPANEL_STATE_PENDING,
    FINISHED = KBDPANEL_STATE_FINISHED,
    PAUSED = KBDPANEL_STATE_PAUSED,
    STUCK,   /* finished, but inside an amount that was not taken, or with an unknown outcome */
    NOT_LIVE /* in any state, a key that was not pressed at a live glass */
};

enum column {
    AMOUNT, /* a digit, the point or an operator */
    EDIT,   /* Backspace or Enter */
    PAY,    /* or Refund */
    CANCEL,
    OTHER,
    COLUMNS
};

enum action {
    NONE,
    TYPE,    /* the entry gets it */
    ACCEPT,  /* the offer, unless this Pay ends an amount from before it */
    DECLINE, /* the offer */
    NEXT,    /* the end makes way, and the key is taken again */
    MARK,    /* the end stays, and says whose it is */
    BEGIN,   /* an amount is under way that the till will not take */
    SPOIL,   /* the same, if one is under way at all */
    MISS,    /* that amount has had its Pay */
    FORGET   /* it has been taken back */
};

/* clang-format off */
static const uint8_t actions[][COLUMNS] = {
    /*            AMOUNT  EDIT   PAY     CANCEL   OTHER */
    [TYPING]   = {TYPE,   TYPE,  TYPE,   TYPE,    NONE},
    [OFFERED]  = {TYPE,   NONE,  ACCEPT, DECLINE, NONE},
    [PENDING]  = {TYPE,   TYPE,  MISS,   FORGET,  NONE},
    [FINISHED] = {NEXT,   NEXT,  MARK,   NEXT,    NEXT},
    [STUCK]    = {BEGIN,  NONE,  MISS,   NEXT,    NONE},
    [PAUSED]   = {BEGIN,  NONE,  MISS,   FORGET,  NONE},
    [NOT_LIVE] = {BEGIN,  SPOIL, MISS,   FORGET,  NONE},
};
/* clang-format on */

static void tell(struct kbdp_sale *sale, int type, int value)
{
    kbdp_news_add(&sale->news, type, value);
}

/* Amounts that are not taken. */

static bool is_void(const struct kbdp_sale *sale)
{
    return kbdpanel_entry_error(&sale->entry) == KBDPANEL_ERR_INPUT_LOST;
}

static void spoil(struct kbdp_sale *sale)
{
    if (kbdp_untaken_is_begun(sale))
        kbdp_untaken_void(sale, KBDPANEL_ERR_INPUT_LOST);
}

/* Where the glass shows that the amount is void, it goes on showing that until Cancel. */
static void miss(struct kbdp_sale *sale, enum row row)
{
    if (sale->state == TYPING) {
        spoil(sale);
        if (kbdp_untaken_is_begun(sale))
            kbdp_untaken_note(sale, KBDP_AMOUNT_NOT_TAKEN);
    } else if (kbdp_untaken_is_begun(sale)) {
        kbdp_untaken_refuse(sale);
        if (row != STUCK)
            kbdp_entry_clear(&sale->entry);
    }
}

/* Changes of state. */

/* An end starts with its word, and starts again for a cashier who has been looking at the keys. */
static void restart_seconds_shown(struct kbdp_sale *sale)
{
    sale->seconds_shown = 0;
    sale->next_second_at = KBDP_NEVER;
}

/* An amount that straddles one is void. A mark is owed until it has been seen, or until Cancel. */
static void enter(struct kbdp_sale *sale, enum row state)
{
    bool begun = kbdp_untaken_is_begun(sale);

    if (sale->state == FINISHED && sale->seconds_shown >= SECONDS_UNTIL_SEEN)
        kbdp_untaken_note(sale, KBDP_CASHIER_MOVED_ON);
    sale->state = (uint8_t)state;
    restart_seconds_shown(sale);
    kbdp_entry_clear(&sale->entry);
    if (begun && !sale->had_pay)
        kbdp_untaken_void(sale, KBDPANEL_ERR_INPUT_LOST);
}

static void rest(struct kbdp_sale *sale)
{
    enter(sale, sale->paused ? PAUSED : TYPING);
}

static void end(struct kbdp_sale *sale, enum kbdpanel_outcome outcome)
{
    sale->outcome = (uint8_t)outcome;
    kbdp_untaken_note(sale, KBDP_RESULT_SHOWN);
    enter(sale, FINISHED);
}

static void accept(struct kbdp_sale *sale, int key, enum kbdpanel_origin origin)
{
    sale->kind = key == KBDPANEL_KEY_PAY ? KBDPANEL_TILL_PAY : KBDPANEL_TILL_REFUND;
    sale->origin = (uint8_t)origin;
    kbdp_untaken_note(sale, KBDP_CASHIER_MOVED_ON);
    kbdp_entry_clear(&sale->entry);
    enter(sale, CONFIRMING);
    if (key == KBDPANEL_KEY_PAY || sale->allows_refunds)
        return;
    end(sale, KBDPANEL_FAILED);
    tell(sale, KBDPANEL_TILL_DROPPED, KBDPANEL_ERR_NO_REFUNDS);
}

/* Events. */

static void type(struct kbdp_sale *sale, const struct kbdpanel_event *event)
{
    int before = kbdpanel_entry_error(&sale->entry);
    int action = kbdpanel_entry_feed(&sale->entry, event, &sale->fen);
    int error = kbdpanel_entry_error(&sale->entry);

    if (sale->state != TYPING)
        return;
    kbdp_untaken_note(sale, error && sale->had_pay ? KBDP_AMOUNT_NOT_TAKEN : KBDP_CASHIER_MOVED_ON);
    if (action == KBDPANEL_ACTION_PAY || action == KBDPANEL_ACTION_REFUND)
        accept(sale, event->key, KBDPANEL_ORIGIN_TYPED);
    else if (error && error != before)
        tell(sale, KBDPANEL_TILL_VOID, error);
}

static enum column column_of(int key)
{
    if (key >= KBDPANEL_KEY_0 && key <= KBDPANEL_KEY_DIVIDE)
        return AMOUNT;
    if (key == KBDPANEL_KEY_BACKSPACE || key == KBDPANEL_KEY_ENTER)
        return EDIT;
    if (key == KBDPANEL_KEY_PAY || key == KBDPANEL_KEY_REFUND)
        return PAY;
    return key == KBDPANEL_KEY_CANCEL ? CANCEL : OTHER;
}

static enum row row_of(const struct kbdp_sale *sale, bool live)
{
    if (!live)
        return NOT_LIVE;
    if (sale->state == FINISHED &&
        (kbdp_untaken_is_begun(sale) || sale->outcome == KBDPANEL_UNKNOWN))
        return STUCK;
    return (enum row)sale->state;
}

static void tell_stale(struct kbdp_sale *sale)
{
    if (!sale->told_stale)
        tell(sale, KBDPANEL_TILL_INPUT_LOST, KBDPANEL_ERR_STALE);
    sale->told_stale = true;
}

/* What the program hears of a key itself. Around a sale, keys that are not live are expected. */
static void tell_key(struct kbdp_sale *sale, const struct kbdpanel_event *event, enum row row)
{
    int key = event->key;

    if (key == KBDPANEL_KEY_UNKNOWN)
        tell(sale, KBDPANEL_TILL_KEY, event->code);
    else if (row == PAUSED)
        tell(sale, KBDPANEL_TILL_MENU_KEY, key);
    else if (sale->state != PAUSED && column_of(key) == OTHER)
        tell(sale, key == KBDPANEL_KEY_REPLAY ? KBDPANEL_TILL_REPLAY : KBDPANEL_TILL_SETTINGS, 0);
    else if (key == KBDPANEL_KEY_CANCEL && (row == OFFERED || sale->state == PENDING))
        tell(sale, KBDPANEL_TILL_CANCEL, 0);
    else if (row == NOT_LIVE && sale->state != PENDING && sale->state != FINISHED)
        tell_stale(sale);
}

static void take_key(struct kbdp_sale *sale, const struct kbdpanel_event *event)
{
    enum column column = column_of(event->key);
    bool live = !event->error;

    if (sale->gap && column != CANCEL)
        kbdp_untaken_void(sale, KBDPANEL_ERR_INPUT_LOST);
    if (live)
        sale->gap = sale->told_stale = false;
    if (column == CANCEL)
        kbdp_untaken_note(sale, live && sale->state != PENDING ? KBDP_CASHIER_MOVED_ON
                                                               : KBDP_CANCEL_LOCKED_OUT);
    if (column != OTHER)
        sale->had_pay = column == PAY;
    if (actions[row_of(sale, live)][column] == NEXT) {
        kbdp_entry_clear(&sale->entry);
        kbdp_untaken_note(sale, KBDP_CASHIER_MOVED_ON);
        rest(sale);
    }
    enum row row = row_of(sale, live);
    tell_key(sale, event, row);

    switch (actions[row][column]) {
    case TYPE:
        type(sale, event);
        break;
    case ACCEPT:
        if (is_void(sale))
            miss(sale, row);
        else
            accept(sale, event->key, KBDPANEL_ORIGIN_OFFER);
        break;
    case DECLINE:
        kbdp_entry_clear(&sale->entry);
        rest(sale);
        break;
    case MARK:
        kbdp_untaken_note(sale, KBDP_AMOUNT_NOT_TAKEN);
        break;
    case BEGIN:
        kbdp_untaken_void(sale, KBDPANEL_ERR_INPUT_LOST);
        break;
    case SPOIL:
        spoil(sale);
        break;
    case MISS:
        miss(sale, row);
        break;
    case FORGET:
        kbdp_entry_clear(&sale->entry);
        break;
    default:
        break;
    }
    if (event->error == KBDPANEL_ERR_WRONG_KEYPAD)
        kbdp_untaken_void(sale, event->error);
}

/* What is missing may be the rest of an amount, or a whole one with its Pay. */
static void take_loss(struct kbdp_sale *sale, int cause)
{
    if (cause == KBDPANEL_ERR_DISCONNECTED) {
        spoil(sale);
        if (sale->state != TYPING)
            kbdp_untaken_note(sale, KBDP_AMOUNT_NOT_TAKEN);
        sale->gap = true; /* or the start of one */
    } else {
        kbdp_untaken_void(sale, KBDPANEL_ERR_INPUT_LOST);
        kbdp_untaken_note(sale, KBDP_AMOUNT_NOT_TAKEN);
        sale->had_pay = false;
    }
}

void kbdp_sale_take(struct kbdp_sale *sale, const struct kbdpanel_event *event)
{
    switch (event->type) {
    case KBDPANEL_EVENT_KEY_DOWN:
        take_key(sale, event);
        break;
    case KBDPANEL_EVENT_INPUT_LOST:
        if (event->error == KBDPANEL_ERR_STALE)
            tell_stale(sale);
        else
            tell(sale, KBDPANEL_TILL_INPUT_LOST, event->error);
        take_loss(sale, event->error);
        break;
    case KBDP_EVENT_SILENCE:
        take_loss(sale, KBDPANEL_ERR_DISCONNECTED);
        break;
    case KBDPANEL_EVENT_SHOW_FAILED:
        tell(sale, KBDPANEL_TILL_SHOW_FAILED, event->error);
        spoil(sale);
        return;
    case KBDPANEL_EVENT_ONLINE:
        tell(sale, KBDPANEL_TILL_ONLINE, 0);
        return;
    case KBDPANEL_EVENT_OFFLINE:
        tell(sale, KBDPANEL_TILL_OFFLINE, event->error);
        return;
    case KBDPANEL_EVENT_REPLY:
        tell(sale, KBDPANEL_TILL_VERSION, 0);
        return;
    default:
        return;
    }
    sale->quiet_at = KBDP_NEVER; /* someone is typing, or may be */
    restart_seconds_shown(sale);
}

/* Time. */

void kbdp_sale_tick(struct kbdp_sale *sale, uint64_t now, bool live)
{
    if (live || !sale->gap)
        sale->quiet_at = kbdp_earlier(sale->quiet_at, now + KEYSTROKE_MS);
    if (now >= sale->quiet_at)
        sale->quiet_at = 0;
    sale->gap &= sale->quiet_at || !live;

    if (sale->state != FINISHED || !live) {
        restart_seconds_shown(sale);
        return;
    }
    for (sale->next_second_at = kbdp_earlier(sale->next_second_at, now + SECOND_MS);
         now >= sale->next_second_at; sale->next_second_at += SECOND_MS)
        sale->seconds_shown =
            sale->seconds_shown > SECONDS_UNTIL_SEEN ? SECONDS_UNTIL_SEEN : sale->seconds_shown + 1;
    if (sale->seconds_shown >= SECONDS_UNTIL_SEEN && !kbdp_untaken_marks_result(sale) &&
        (sale->outcome == KBDPANEL_PAID || sale->outcome == KBDPANEL_RECORDED))
        rest(sale);
}

bool kbdp_sale_needs_watching(const struct kbdp_sale *sale)
{
    bool tells = sale->outcome != KBDPANEL_RECORDED || kbdp_untaken_marks_result(sale);

    return sale->state == PENDING ||
           (sale->state == FINISHED && tells && sale->seconds_shown < SECONDS_UNTIL_SEEN);
}

uint64_t kbdp_sale_deadline(const struct kbdp_sale *sale)
{
    return kbdp_earlier(sale->state == FINISHED ? sale->next_second_at : KBDP_NEVER,
                        sale->gap && sale->quiet_at ? sale->quiet_at : KBDP_NEVER);
}

/* The glass's verdict. */

/* These would pass for the end of the next offer or sale. */
static bool has_old_end(const struct kbdp_sale *sale)
{
    return kbdp_news_has(&sale->news, KBDPANEL_TILL_CANCEL) ||
           kbdp_news_has(&sale->news, KBDPANEL_TILL_DROPPED);
}

static void make_pending(struct kbdp_sale *sale)
{
    sale->number = sale->number % INT32_MAX + 1;
    enter(sale, PENDING);
}

bool kbdp_sale_hand_over(struct kbdp_sale *sale)
{
    if (has_old_end(sale))
        return false;
    make_pending(sale);
    return true;
}

void kbdp_sale_drop(struct kbdp_sale *sale, int reason)
{
    kbdp_entry_clear(&sale->entry);
    rest(sale);
    kbdp_entry_void(&sale->entry);
    kbdp_untaken_note(sale, KBDP_AMOUNT_NOT_TAKEN);
    tell(sale, KBDPANEL_TILL_DROPPED, reason);
}

/* The program's calls. */

void kbdp_sale_finish(struct kbdp_sale *sale, enum kbdpanel_outcome outcome)
{
    kbdp_news_forget(&sale->news, KBDPANEL_TILL_CANCEL); /* a wish that came too late */
    end(sale, outcome);
}

static bool is_under_way(const struct kbdp_sale *sale)
{
    return sale->state == CONFIRMING || sale->state == PENDING;
}

/* Makes `fen` the amount, if it may be. */
static int propose(struct kbdp_sale *sale, int64_t fen)
{
    int err = kbdp_entry_check(&sale->entry, fen);

    if (err)
        return err == KBDPANEL_ERR_OVERFLOW ? KBDPANEL_ERR_NO_FIT : err;
    kbdp_news_forget(&sale->news, KBDPANEL_TILL_CANCEL);
    kbdp_news_forget(&sale->news, KBDPANEL_TILL_DROPPED);
    if (sale->state == CONFIRMING && (sale->origin != KBDPANEL_ORIGIN_OFFER || sale->fen != fen))
        kbdp_untaken_refuse(sale);
    sale->fen = fen;
    return 0;
}

int kbdp_sale_offer(struct kbdp_sale *sale, int64_t fen)
{
    if (sale->state == FINISHED && sale->outcome == KBDPANEL_UNKNOWN)
        return KBDPANEL_ERR_UNSURE;
    bool unchanged = sale->state == OFFERED && sale->fen == fen;
    int err = is_under_way(sale) ? KBDPANEL_ERR_SALE_PENDING : propose(sale, fen);

    if (!err && !unchanged)
        enter(sale, OFFERED);
    return err;
}

int kbdp_sale_withdraw(struct kbdp_sale *sale)
{
    if (sale->state != OFFERED)
        return is_under_way(sale) ? KBDPANEL_ERR_SALE_PENDING : KBDPANEL_ERR_NO_OFFER;
    rest(sale);
    return 0;
}

/* The program cannot know of a total that is being confirmed, so that makes way too. */
int kbdp_sale_hold(struct kbdp_sale *sale, int kind, int64_t fen)
{
    if (kind == KBDPANEL_TILL_REFUND && !sale->allows_refunds)
        return KBDPANEL_ERR_NO_REFUNDS;
    int err = sale->state == PENDING ? KBDPANEL_ERR_SALE_PENDING : propose(sale, fen);
    if (err)
        return err;
    sale->kind = (uint8_t)kind;
    sale->origin = KBDPANEL_ORIGIN_HOLD;
    make_pending(sale);
    return 0;
}

void kbdp_sale_pause(struct kbdp_sale *sale)
{
    bool typed = sale->state == CONFIRMING && sale->origin == KBDPANEL_ORIGIN_TYPED;

    sale->paused = true;
    if (typed)
        kbdp_untaken_refuse(sale);
    if (typed || sale->state == TYPING)
        rest(sale);
}

int kbdp_sale_resume(struct kbdp_sale *sale)
{
    if (!sale->paused)
        return KBDPANEL_ERR_NOT_PAUSED;
    sale->paused = false;
    if (sale->state == PAUSED)
        rest(sale);
    return 0;
}

int kbdp_sale_clear(struct kbdp_sale *sale)
{
    if (is_under_way(sale))
        return KBDPANEL_ERR_SALE_PENDING;
    sale->gap |= kbdp_untaken_is_begun(sale);
    kbdp_entry_clear(&sale->entry);
    if (sale->state == FINISHED)
        rest(sale);
    return 0;
}
