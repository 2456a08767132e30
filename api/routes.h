/* The paths of the API, and the first step of each. */
#ifndef API_ROUTES_H
#define API_ROUTES_H

#include "api/request.h"

/* Sets the request's first step, job and parameters, or its fault. */
bool route_request(Request *request, const char *method, const char *path);

/* jobs.c */
RequestStep submit_job, inspect_submission, reoptimize_job, get_job, cancel_job, delete_job,
    get_solution, get_plan, get_problem, get_duals, get_prices, add_columns;
/* lists.c */
RequestStep list_jobs, list_solutions;
/* events.c */
RequestStep stream_events;
/* page.c */
RequestStep get_page, get_page_file;
/* probes.c */
RequestStep get_health, get_readiness, get_metrics, get_specification;

/* The bytes of openapi.yaml, which the build turns into a source file. */
extern const unsigned char openapi_bytes[];
extern const size_t openapi_size;

#endif
