#include "job/schedule/breach_text.h"

#include <stdio.h>

/* As "max_duty", "fdp_table of easa" or "min_rest at "LAX"". */
typedef struct {
    char text[160];
} RuleName;

static RuleName name_rule(const Breach *breach, Slice airport) {
    RuleName out;
    if (breach->is_airports)
        snprintf(out.text, sizeof out.text, "%s at " QUOTED, breach->rule, QUOTE(airport));
    else
        snprintf(out.text, sizeof out.text, "%s%s%s", breach->rule,
                 breach->regulation ? " of " : "",
                 breach->regulation ? regulation_name(breach->regulation) : "");
    return out;
}

/* Seconds and longitudes make long fractions. */
static double hundredths(double value) { return round(100 * value) / 100; }

BreachText describe_pairing_breach(const Problem *problem, Legs legs, const Breach *breach) {
    BreachText out;
    FlightRoom rooms[2];
    uint32_t position = breach->position;
    NamedFlight flight = schedule_flight(problem, leg_flight(legs.at[position]), &rooms[0]);
    uint32_t other_position = breach->kind == BREACH_OF_AIRPORT ? position - 1 : 0;
    NamedFlight other = schedule_flight(problem, leg_flight(legs.at[other_position]), &rooms[1]);
    if (breach->kind == BREACH_OF_NUMBER)
        snprintf(
            out.text, sizeof out.text, "breaks %s by %.12g: it has %.12g %s " QUOTED "%s %.12g",
            name_rule(breach, flight.from).text,
            fmax(hundredths(fabs(breach->value - breach->limit)), 0.01), hundredths(breach->value),
            breach->what, QUOTE(flight.id), breach->note, hundredths(breach->limit));
    else if (breach->kind == BREACH_OF_BAN)
        snprintf(out.text, sizeof out.text, "breaks %s: it %s " QUOTED "%s",
                 name_rule(breach, flight.from).text, breach->what, QUOTE(flight.id), breach->note);
    else if (breach->kind == BREACH_OF_AIRPORT)
        snprintf(out.text, sizeof out.text,
                 "changes airport: " QUOTED " arrives at " QUOTED ", but " QUOTED
                 " leaves from " QUOTED,
                 QUOTE(other.id), QUOTE(other.to), QUOTE(flight.id), QUOTE(flight.from));
    else if (breach->kind == BREACH_OF_START)
        snprintf(out.text, sizeof out.text, "starts at " QUOTED ", which is not a base",
                 QUOTE(flight.from));
    else if (breach->kind == BREACH_OF_END)
        snprintf(out.text, sizeof out.text, "ends at " QUOTED ", and not at its base " QUOTED,
                 QUOTE(flight.to), QUOTE(other.from));
    else if (breach->kind == BREACH_OF_CREW)
        snprintf(out.text, sizeof out.text, "goes on with " QUOTED " after its crew has finished",
                 QUOTE(flight.id));
    else
        snprintf(out.text, sizeof out.text, "has only deadheads");
    return out;
}

BreachText describe_first_breach(const Problem *problem, Pairing pairing) {
    Timetable timetable = schedule_timetable(problem->schedule);
    Breach first;
    return first_breach(&timetable, pairing, &first)
               ? describe_pairing_breach(problem, pairing.legs, &first)
               : (BreachText){""};
}
