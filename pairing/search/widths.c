#include "pairing/search/widths.h"

const Widths quick_widths[QUICK_LEVELS] = {
    {{1, 1, 2}, .stops = 6, .turns = 4, .labels = 2, .resting = 4, .blends = 2},
    {{2, 1, 2}, .stops = 10, .turns = 4, .labels = 6, .resting = 10, .blends = 4},
    {{8, 3, 3},
     .stops = MOST_KEPT_STOPS,
     .turns = 4,
     .labels = 20,
     .resting = 40,
     .blends = MOST_BLENDS,
     .rests_at_home = true}};

const Widths proof_widths = {{2048, 512, UINT32_MAX}, .turns = 1,
                             .labels = 4096,          .resting = 4096,
                             .blends = MOST_BLENDS,   .rests_at_home = true};

typedef struct {
    float duty_share;
    float day_price; /* for a day over max_away, in mean duals of a flight */
} Blend;

/* The most useful come first. Most pairings are paid for their duties, or nearly so. */
static const Blend with_away_pay[MOST_BLENDS] = {{1, 0},     {0.5f, 0}, {0.9f, 0.4f}, {1, 1.2f},
                                                 {0.85f, 0}, {0, 0},    {0.7f, 1},    {1, 0.25f}};
static const Blend without_away_pay[] = {{1, 0}, {1, 0.5f}, {1, 1.5f}, {1, 0.15f}, {1, 4}};

void choose_blends(Blends *blends, const PairingRules *rules, unsigned count, double dual_size) {
    const Blend *list = has_away_pay(rules) ? with_away_pay : without_away_pay;
    unsigned most = has_away_pay(rules) ? MOST_BLENDS : COUNT_OF(without_away_pay);
    *blends = (Blends){.count = count < most ? count : most};
    for (unsigned k = 0; k < blends->count; k++) {
        blends->duty_shares[k] = list[k].duty_share;
        blends->time_prices[k] = list[k].day_price * (float)dual_size / DAY_MINUTES;
        blends->highest_time_price = larger(blends->highest_time_price, blends->time_prices[k]);
    }
}

double choose_pay_share(const PairingRules *rules, uint32_t pass) {
    static const double shares[] = {0.9, 0.6, 0.2};
    return has_away_pay(rules) ? shares[pass % COUNT_OF(shares)] : 1;
}
