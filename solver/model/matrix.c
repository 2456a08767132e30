#include "solver/model/matrix.h"

bool lists_meet(List a, List b) {
    for (uint32_t i = 0, k = 0; i < a.count && k < b.count;) {
        uint32_t first = a.at[i], second = b.at[k];
        if (first == second) return true;
        i += first < second;
        k += second < first;
    }
    return false;
}
