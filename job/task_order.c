#include "job/task_order.h"

static size_t place_bytes(uint32_t count) { return count <= 256 ? 1 : 4; }

void task_orders_free(TaskOrders *orders) {
    buffer_free(&orders->bytes);
    buffer_free(&orders->ends);
}

Slice task_order_of(const TaskOrders *orders, uint32_t column) {
    if (column >= BUFFER_COUNT(&orders->ends, size_t)) return (Slice){"", 0};
    const size_t *ends = BUFFER_ITEMS(&orders->ends, size_t);
    size_t start = column ? ends[column - 1] : 0;
    return (Slice){orders->bytes.data + start, ends[column] - start};
}

/* The column's order is what was added to the bytes from `start` on. */
static bool end_order(TaskOrders *orders, uint32_t column, size_t start) {
    for (size_t next = BUFFER_COUNT(&orders->ends, size_t); next <= column; next++)
        buffer_add(&orders->ends, next < column ? &start : &orders->bytes.size, sizeof start);
    return !orders->bytes.failed && !orders->ends.failed;
}

bool task_order_copy(TaskOrders *orders, uint32_t column, Slice order) {
    if (!order.size) return true;
    buffer_add_slice(&orders->bytes, order);
    return end_order(orders, column, orders->bytes.size - order.size);
}

bool task_order_note(TaskOrders *orders, uint32_t column, const uint32_t *given,
                     const uint32_t *ascending, uint32_t count) {
    if (!count || memcmp(given, ascending, count * sizeof *given) == 0) return true;
    Buffer *bytes = &orders->bytes;
    size_t start = bytes->size, width = place_bytes(count);
    if (!buffer_reserve(bytes, count * width)) return false;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t place = 0;
        for (uint32_t left = count; left > 1; left -= left / 2)
            place += ascending[place + left / 2] <= given[i] ? left / 2 : 0;
        for (size_t k = 0; k < width; k++) bytes->data[bytes->size++] = (char)(place >> 8 * k);
    }
    bytes->data[bytes->size] = '\0';
    return end_order(orders, column, start);
}

uint32_t task_order_place(Slice order, uint32_t count, uint32_t position) {
    uint32_t place = 0;
    for (size_t width = place_bytes(count), k = width; order.size && k--;)
        place = place << 8 | (unsigned char)order.data[position * width + k];
    return order.size ? place : position;
}

bool task_order_fits(Slice order, uint32_t count) {
    bool fits = !order.size || order.size == count * place_bytes(count);
    for (uint32_t i = 0; fits && order.size && i < count; i++)
        fits = task_order_place(order, count, i) < count;
    return fits;
}
