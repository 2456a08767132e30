#include "formats/schedule/notices_json.h"

#include "formats/schedule/notices.h"
#include "util/json_writer.h"

static void write_name(Buffer *out, const char *key, Slice name) {
    write_key(out, key);
    if (name.size)
        write_string(out, name);
    else
        buffer_add_text(out, "null");
}

static void write_numbered(Buffer *out, const char *key, const Names *names, uint32_t number) {
    NumberText room;
    write_name(out, key, number == NO_INDEX ? (Slice){0} : names_get(names, number, &room));
}

static void write_route(Buffer *out, const NamedFlight *flight) {
    write_name(out, "from", flight->from);
    write_name(out, "to", flight->to);
    write_moment_member(out, "departs", flight->departs);
    write_moment_member(out, "arrives", flight->arrives);
}

static void write_leg(Buffer *out, const Problem *problem, const News *news) {
    FlightRoom rooms[2];
    NamedFlight told = told_flight(problem, news->flight, &rooms[0]);
    NamedFlight flight =
        news->kind == NEWS_LOST ? told : schedule_flight(problem, news->flight.task, &rooms[1]);
    write_text_member(out, "change", news->change);
    write_name(out, "flight", flight.id);
    write_truth_member(out, "deadhead", news->deadhead);
    write_route(out, &flight);
    if (news->kind == NEWS_LOST || !news->flight.item) return;
    write_json_member(out, "before", slice_of("{"));
    write_route(out, &told);
    buffer_add_char(out, '}');
}

static void write_news(Buffer *out, const Problem *problem, const News *news) {
    static const char *const kinds[] = {[NEWS_REPORT] = "report",
                                        [NEWS_LEG] = "leg",
                                        [NEWS_RELEASE] = "release",
                                        [NEWS_LOST] = "lost"};
    write_separator(out);
    buffer_add_char(out, '{');
    write_text_member(out, "kind", kinds[news->kind]);
    if (news->kind == NEWS_LEG || news->kind == NEWS_LOST) {
        write_leg(out, problem, news);
    } else {
        write_numbered(out, "airport", &problem->schedule->airports, news->airport);
        write_moment_member(out, "at", news->at);
        write_moment_member(out, "was", news->was);
        if (news->kind == NEWS_RELEASE) write_moment_member(out, "rests_until", news->rests_until);
    }
    buffer_add_char(out, '}');
}

static uint32_t stranded_at(const Schedule *schedule, uint32_t column) {
    if (column == NO_INDEX || !pairing_is_stranded(schedule, schedule_pairing(schedule, column)))
        return NO_INDEX;
    Timetable timetable = schedule_timetable(schedule);
    Legs legs = schedule_legs(schedule, column);
    return flight_at(&timetable, legs, legs.count - 1)->to;
}

static void write_notice(Buffer *out, const Problem *problem, const Notices *notices,
                         const Notice *notice) {
    const Schedule *schedule = problem->schedule;
    NumberText room;
    write_separator(out);
    buffer_add_char(out, '{');
    write_name(out, "replaces", notice_crew(problem, notice, &room));
    write_numbered(out, "pairing", &problem->columns, notice->column);
    write_numbered(out, "base", &schedule->airports, notice->base);
    write_text_member(out, "change", notice->change);
    write_moment_member(out, "by", notice->by);
    write_numbered(out, "stranded_at", &schedule->airports, stranded_at(schedule, notice->column));
    write_json_member(out, "news", slice_of("["));
    for (uint32_t k = notice->first; k < notice->end; k++)
        write_news(out, problem, news_at(notices, k));
    buffer_add_text(out, "]}");
}

void notices_write(Buffer *out, const Problem *problem, const Indices *columns) {
    if (!schedule_has_notices(problem)) return;
    Notices notices;
    if (!notices_find(&notices, problem, columns)) out->failed = true;
    write_json_member(out, "notices", slice_of("["));
    for (size_t i = 0; !out->failed && i < BUFFER_COUNT(&notices.list, Notice); i++)
        write_notice(out, problem, &notices, BUFFER_ITEMS(&notices.list, Notice) + i);
    buffer_add_char(out, ']');
    notices_free(&notices);
}
