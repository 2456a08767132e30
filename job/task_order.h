/* The order in which each column's tasks were given, which the solver's model does not keep.
 *
 * A column's order has, for each task as given, its place among the ascending ones: in one byte if
 * the column has at most 256 tasks, and else in four, little-endian. It is empty if they were given
 * ascending. So it stays true when the tasks are renumbered, and costs a reader no sorting. */
#ifndef JOB_TASK_ORDER_H
#define JOB_TASK_ORDER_H

#include "util/buffer.h"

/* All zeros is empty. */
typedef struct {
    Buffer bytes;
    Buffer ends; /* a size_t for each column up to the last that has an order */
} TaskOrders;

void task_orders_free(TaskOrders *orders);
Slice task_order_of(const TaskOrders *orders, uint32_t column);

/* Columns must get theirs in ascending order. Both are false without memory. */
bool task_order_copy(TaskOrders *orders, uint32_t column, Slice order);
bool task_order_note(TaskOrders *orders, uint32_t column, const uint32_t *given,
                     const uint32_t *ascending, uint32_t count);

/* Where the task that was given at `position` is among the column's `count` ascending ones. */
uint32_t task_order_place(Slice order, uint32_t count, uint32_t position);
/* Whether a stored order fits a column of `count` tasks. */
bool task_order_fits(Slice order, uint32_t count);

#endif
