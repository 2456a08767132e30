#include "job/schedule/cause_text.h"

#include <stdarg.h>
#include <stdio.h>

static const char *const cause_names[CAUSE_OBSTACLE] = {
    [CAUSE_SEARCH] = "search",     [CAUSE_COST] = "cost",     [CAUSE_MAX_CHANGES] = "max_changes",
    [CAUSE_RESERVES] = "reserves", [CAUSE_CREWS] = "crews",   [CAUSE_MAX_CREDIT] = "max_credit",
    [CAUSE_BUSY] = "busy",         [CAUSE_LOCKED] = "locked", [CAUSE_FROZEN] = "change_until",
    [CAUSE_UNKNOWN] = "unknown",   [CAUSE_RULES] = "rules"};

static const char *const obstacle_names[OBSTACLE_NONE] = {[OBSTACLE_PAST] = "past",
                                                          [OBSTACLE_DEADHEAD_ONLY] = "rules",
                                                          [OBSTACLE_DUTY] = "too_long",
                                                          [OBSTACLE_FLYING] = "too_long",
                                                          [OBSTACLE_FLYING_TABLE] = "too_long",
                                                          [OBSTACLE_FDP] = "too_long",
                                                          [OBSTACLE_NO_WAY_THERE] = "unreachable",
                                                          [OBSTACLE_CALLOUT] = "callout",
                                                          [OBSTACLE_NO_WAY_HOME] = "no_way_home",
                                                          [OBSTACLE_AWAY] = "max_away"};

__attribute__((format(printf, 2, 3))) static void say(CauseText *out, const char *format, ...) {
    size_t size = strlen(out->reason);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(out->reason + size, sizeof out->reason - size, format, arguments);
    va_end(arguments);
}

static double hundredths(double value) { return round(100 * value) / 100; }

static void say_crew(CauseText *out, const Problem *problem, const Cause *cause) {
    const Schedule *schedule = problem->schedule;
    NumberText room;
    Slice id = cause->column != NO_INDEX ? names_get(&problem->columns, cause->column, &room)
               : cause->crew != NO_INDEX
                   ? names_get(&schedule->crews.orders.ids, cause->crew, &room)
                   : schedule_base_id(schedule, cause->base, &room);
    say(out, "%s " QUOTED, cause->crew == NO_INDEX ? "a fresh crew from" : "the crew of",
        QUOTE(id));
}

static void say_hindrance(CauseText *out, const Problem *problem, const Cause *cause) {
    NumberText rooms[2];
    Slice base = schedule_base_id(problem->schedule, cause->base, &rooms[0]);
    if (cause->kind == CAUSE_SEARCH) {
        say(out, "the search has not covered it yet");
    } else if (cause->kind == CAUSE_COST) {
        say(out,
            "the best such pairing found would add %.15g to the objective, and save only "
            "%.15g of uncovered_cost",
            hundredths(cause->adds), hundredths(cause->saves));
    } else if (cause->kind == CAUSE_MAX_CHANGES) {
        say(out, "max_changes allows no further new pairing");
    } else if (cause->kind == CAUSE_RESERVES || cause->kind == CAUSE_CREWS) {
        say(out, QUOTED " has no %s left on %s", QUOTE(base), cause_names[cause->kind],
            format_date(cause->day, &rooms[1]).data);
    } else if (cause->kind == CAUSE_MAX_CREDIT) {
        say(out, "the pairing found would take " QUOTED " %.15g minutes over its max_credit",
            QUOTE(base), fmax(hundredths(cause->excess), 0.01));
    } else if (cause->kind == CAUSE_BUSY) {
        Slice flight = names_get(&problem->tasks, cause->needed_for, &rooms[1]);
        say(out, "is needed for " QUOTED, QUOTE(flight));
    } else {
        say(out, "that pairing %s",
            cause->kind == CAUSE_LOCKED ? "is locked" : "starts after change_until");
    }
}

static void say_witness(CauseText *out, const Problem *problem, const Cause *cause) {
    bool is_taken = cause->kind >= CAUSE_BUSY;
    if (is_taken)
        say(out, "no fresh or idle crew %s; ",
            cause->needs_busy_crew ? "can fly it" : "was found for it");
    say_crew(out, problem, cause);
    say(out, " could fly it, but ");
    say_hindrance(out, problem, cause);
}

CauseText describe_cause(const Problem *problem, uint32_t flight, const Cause *cause) {
    bool has_now = isfinite(problem->schedule->now.minutes);
    CauseText out = {NULL, ""};
    if (cause->kind == CAUSE_UNKNOWN && !has_now) return out;
    out.name =
        cause->kind == CAUSE_OBSTACLE ? obstacle_names[cause->obstacle] : cause_names[cause->kind];
    FlightRoom room;
    NumberText time;
    NamedFlight named = schedule_flight(problem, flight, &room);
    if (cause->kind < CAUSE_UNKNOWN)
        say_witness(&out, problem, cause);
    else if (cause->kind == CAUSE_UNKNOWN)
        say(&out, "the search has found no crew for it, and a short check could not tell why");
    else if (cause->kind == CAUSE_RULES)
        say(&out, "no crew can get to it, fly it and get home within the rules");
    else if (cause->obstacle == OBSTACLE_CALLOUT ||
             (cause->obstacle == OBSTACLE_NO_WAY_THERE && has_now))
        say(&out, "no crew is within reach of " QUOTED " by %s", QUOTE(named.from),
            format_moment(named.departs, &time).data);
    else
        say(&out, "%s", obstacle_text(cause->obstacle));
    if (isinf(cause->fresh_departure)) return out;
    double hold = ceil(cause->fresh_departure - named.departs.minutes - RULE_TOLERANCE);
    named.departs.minutes += hold;
    say(&out, "; %sa fresh crew needs it held by at least %.15g minute%s, until %s",
        cause->obstacle == OBSTACLE_CALLOUT ? "with the callout, " : "", hold, hold == 1 ? "" : "s",
        format_moment(named.departs, &time).data);
    return out;
}
