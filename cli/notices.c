#include "cli/notices.h"

#include "cli/client/view.h"
#include "formats/text/time.h"
#include "util/json_writer.h"

#include <stdio.h>
#include <stdlib.h>

enum { DATE_SIZE = 10 };

static bool has(const json_t *object, const char *key) { return *text_of(object, key); }

static bool is(const json_t *object, const char *key, const char *text) {
    return strcmp(text_of(object, key), text) == 0;
}

/* As "2027-03-01 07:00-05:00", but without the date and the offset where `beside` has the same. */
static void add_time(Buffer *out, const char *time, const char *beside) {
    if (strlen(time) <= DATE_SIZE) return;
    const char *clock = time + DATE_SIZE + 1, *offset = clock + strcspn(clock, "+-Z");
    const char *other = strlen(beside) > DATE_SIZE ? beside + DATE_SIZE : NULL;
    if (!other || strncmp(time, beside, DATE_SIZE) != 0) {
        write_printable(out, (Slice){time, DATE_SIZE});
        buffer_add_char(out, ' ');
    }
    write_printable(out, (Slice){clock, (size_t)(offset - clock)});
    if (!other || strcmp(offset, other + strcspn(other, "+-Z")) != 0)
        write_printable(out, slice_of(offset));
}

/* Copies the pattern, with the object's text in place of each {key} and its time of each <key>. */
static void say_beside(Buffer *out, const char *pattern, const json_t *object, const char *beside) {
    for (const char *at = pattern; *at; at++) {
        if (*at != '{' && *at != '<') {
            buffer_add_char(out, *at);
            continue;
        }
        char key[32];
        size_t size = strcspn(at + 1, "}>");
        snprintf(key, sizeof key, "%.*s", (int)size, at + 1);
        if (*at == '{')
            write_printable(out, slice_of(text_of(object, key)));
        else
            add_time(out, text_of(object, key), beside);
        at += size + 1;
    }
}

static void say(Buffer *out, const char *pattern, const json_t *object) {
    say_beside(out, pattern, object, "");
}

static void say_number(Buffer *out, double number) {
    NumberText room;
    buffer_add_slice(out, format_decimal(number, &room));
}

/* ---- Crews ---- */

static void say_leg(Buffer *out, const json_t *news) {
    const json_t *before = json_object_get(news, "before");
    const char *departs = text_of(news, "departs");
    if (is(news, "kind", "lost")) buffer_add_text(out, "no longer ");
    buffer_add_text(out,
                    json_is_true(json_object_get(news, "deadhead")) ? "deadheads on" : "flies");
    say(out, " {flight}", news);
    if (*departs) {
        say(out, ", {from} <departs> to {to} ", news);
        add_time(out, text_of(news, "arrives"), departs);
    }
    if (is(news, "change", "retimed") || is(news, "change", "diverted")) {
        say(out, " ({change}; was ", news);
        say_beside(out, "<departs> to {to} <arrives>)", before, departs);
    } else if (!is(news, "change", "dropped")) {
        say(out, " ({change})", news);
    }
}

static void say_news(Buffer *out, const json_t *news) {
    const char *at = text_of(news, "at");
    buffer_add_text(out, "  ");
    if (has(news, "flight")) {
        say_leg(out, news);
    } else if (!*at) {
        say(out, has(news, "airport") ? "does not report at {airport}," : "does not report,", news);
        say(out, " <was>", news);
    } else {
        say(out, is(news, "kind", "report") ? "reports" : "is released", news);
        say(out, " at {airport}, <at>", news);
        if (has(news, "was")) say_beside(out, " (was <was>)", news, at);
        if (has(news, "rests_until")) say_beside(out, ", and rests until <rests_until>", news, at);
    }
    buffer_add_char(out, '\n');
}

static void say_notice(Buffer *out, const json_t *notice) {
    say(out, has(notice, "by") ? "\nBy <by>: " : "\n", notice);
    if (is(notice, "change", "called"))
        say(out, "call a fresh crew from {base} for {pairing}", notice);
    else
        say(out, has(notice, "replaces") ? "the crew of {replaces}" : "a crew", notice);
    if (has(notice, "base") && !is(notice, "change", "called")) say(out, " ({base})", notice);
    if (is(notice, "change", "changed")) say(out, " now has {pairing}", notice);
    if (is(notice, "change", "retimed")) say(out, " has new times", notice);
    if (is(notice, "change", "stood down") || is(notice, "change", "removed"))
        say(out, " is {change}", notice);
    buffer_add_char(out, '\n');
    const json_t *list = json_object_get(notice, "news");
    for (int is_lost = true; is_lost >= 0; is_lost--)
        for (size_t i = 0; i < json_array_size(list); i++)
            if (is(json_array_get(list, i), "kind", "lost") == is_lost)
                say_news(out, json_array_get(list, i));
    if (has(notice, "stranded_at")) say(out, "  is stranded at {stranded_at}\n", notice);
}

/* ---- Pairings and flights ---- */

static void say_heading(Buffer *out, const char *heading, size_t count) {
    buffer_add_text(out, heading);
    say_number(out, (double)count);
    buffer_add_char(out, '\n');
}

static void say_broken(Buffer *out, const json_t *broken) {
    json_t *holds = json_object_get(broken, "hold"), *minutes;
    const char *flight, *lead = "    to save it, hold ";
    say(out, "  {pairing} {detail}\n", broken);
    json_object_foreach(holds, flight, minutes) {
        buffer_add_text(out, lead);
        write_printable(out, slice_of(flight));
        buffer_add_text(out, " by ");
        say_number(out, json_number_value(minutes));
        buffer_add_text(out, json_number_value(minutes) == 1 ? " minute" : " minutes");
        lead = ", and ";
    }
    if (json_object_size(holds)) buffer_add_char(out, '\n');
}

/* The flights that crews have lost, as the keys of an object. NULL without memory. */
static json_t *find_lost(const json_t *notices) {
    json_t *lost = json_object();
    for (size_t i = 0; lost && i < json_array_size(notices); i++) {
        const json_t *list = json_object_get(json_array_get(notices, i), "news");
        for (size_t k = 0; lost && k < json_array_size(list); k++) {
            const json_t *news = json_array_get(list, k);
            if (!is(news, "kind", "lost") || json_is_true(json_object_get(news, "deadhead")) ||
                !json_object_set_new(lost, text_of(news, "flight"), json_null()))
                continue;
            json_decref(lost);
            lost = NULL;
        }
    }
    return lost;
}

typedef struct {
    double departs;
    size_t index;
} Departure;

static int compare_departures(const void *left, const void *right) {
    const Departure *a = left, *b = right;
    if (a->departs != b->departs) return a->departs < b->departs ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

/* One that has left is old news, unless the baseline had a crew for it. */
static void say_uncovered(Buffer *out, const json_t *flights, const json_t *lost) {
    Buffer order = {0};
    for (size_t i = 0; i < json_array_size(flights); i++) {
        const json_t *flight = json_array_get(flights, i);
        Moment departs = {0};
        Fault ignored;
        if (is(flight, "cause", "past") && !json_object_get(lost, text_of(flight, "id"))) continue;
        time_text_read((Slice){0}, slice_of(text_of(flight, "departs")), ORDER_UNKNOWN, &departs,
                       &ignored);
        buffer_add(&order, &(Departure){departs.minutes, i}, sizeof(Departure));
    }
    size_t count = BUFFER_COUNT(&order, Departure), old = json_array_size(flights) - count;
    if (count) qsort(order.data, count, sizeof(Departure), compare_departures);
    if (count) say_heading(out, "\nFlights without a crew: ", count);
    for (size_t i = 0; i < count; i++) {
        const json_t *flight = json_array_get(flights, BUFFER_ITEMS(&order, Departure)[i].index);
        say(out, "  {id}, {from} <departs> to {to}", flight);
        say(out, has(flight, "reason") ? ": {reason}\n" : "\n", flight);
    }
    if (old) say_heading(out, "\nFlights that had no crew before, and have left: ", old);
    out->failed |= order.failed;
    buffer_free(&order);
}

void describe_notices(Buffer *out, const json_t *plan) {
    const json_t *notices = json_object_get(plan, "notices");
    const json_t *broken = json_object_get(plan, "broken");
    if (!json_is_array(notices)) return;
    say_heading(out, "Crews to tell: ", json_array_size(notices));
    for (size_t i = 0; i < json_array_size(notices); i++)
        say_notice(out, json_array_get(notices, i));
    if (json_array_size(broken)) say_heading(out, "\nBroken pairings: ", json_array_size(broken));
    for (size_t i = 0; i < json_array_size(broken); i++) say_broken(out, json_array_get(broken, i));
    json_t *lost = find_lost(notices);
    if (!lost) out->failed = true;
    say_uncovered(out, json_object_get(plan, "uncovered"), lost);
    json_decref(lost);
}
