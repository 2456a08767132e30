#include "formats/csv_roles.h"

/* In each list, the format's own names come first. The tasks' are singular and plural in turn. */
static const char *const role_names[ROLE_COUNT][9] = {
    [ROLE_ID] = {"id", "pairing", "duty", "column"},
    [ROLE_COST] = {"cost", "costs"},
    [ROLE_TASKS] = {"task", "tasks", "flight", "flights", "leg", "legs", "trip", "trips"}};
static const int own_names[ROLE_COUNT] = {1, 1, 2};

/* "Cost (EUR)" and "pairing_id" stand for "Cost" and "pairing", and "flight ids" for "flight" in
 * the plural. */
static Slice stem_of(Slice name, bool *plural) {
    const char *bracket = memchr(name.data, '(', name.size);
    if (bracket) {
        *plural = text_is((Slice){bracket, (size_t)(name.data + name.size - bracket)}, "(s)");
        name = text_trim((Slice){name.data, (size_t)(bracket - name.data)});
    }
    for (size_t size = 2; size <= 3 && name.size > size + 1; size++) {
        if (!text_is((Slice){name.data + name.size - size, size}, size == 2 ? "id" : "ids"))
            continue;
        *plural = size == 3;
        name.size -= size;
        name.size -= text_holds((Slice){name.data + name.size - 1, 1}, " _-");
        break;
    }
    return name;
}

static void assign_role(CsvRoles *found, int *fits, Slice name, uint32_t cell) {
    bool plural = false;
    Slice stem = stem_of(name, &plural);
    for (int role = 0; role < ROLE_COUNT; role++) {
        int index = text_index(stem, role_names[role]);
        if (index < 0) continue;
        int fit = stem.size < name.size ? 1 : index < own_names[role] ? 3 : 2;
        if (fit >= fits[role]) found->roles[role].tied = fit == fits[role];
        found->roles[role].rival = fit > fits[role] ? found->roles[role].name : name;
        if (fit <= fits[role]) continue;
        fits[role] = fit;
        found->roles[role].cell = cell;
        found->roles[role].name = name;
        if (role == ROLE_TASKS) found->one_task = !plural && index % 2 == 0;
    }
}

static unsigned role_marks(const void *wanted, Slice name) {
    CsvRoles found = {0};
    int fits[ROLE_COUNT] = {0};
    unsigned marks = 0;
    assign_role(&found, fits, name, 0);
    for (int role = 0; role < ROLE_COUNT; role++) marks |= fits[role] ? 1U << role : 0;
    return marks & *(const unsigned *)wanted;
}

int roles_find_header(Slice text, unsigned wanted, CsvHeader *header) {
    return __builtin_popcount(header_find(text, role_marks, &wanted, header));
}

CsvRoles roles_of(const CsvHeader *header) {
    CsvRoles found = {0};
    int fits[ROLE_COUNT] = {0};
    for (int role = 0; role < ROLE_COUNT; role++) found.roles[role].cell = NO_CELL;
    for (uint32_t cell = 0; cell < header->width; cell++)
        assign_role(&found, fits, header_name(header, cell), cell);
    return found;
}
