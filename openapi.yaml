openapi: 3.1.0
info:
  title: isud
  version: 0.1.0
  summary: A set partitioning solver that streams cheaper and cheaper plans.
  description: >-
    A task is a piece of work, such as a flight. A column is a set of tasks with a cost, such as a
    pairing. A plan is a set of columns that covers each task exactly once, unless the problem has
    other covering rules, and that keeps its limits. Routes and members call a plan a `solution`.
    The baseline is the plan against which changes are counted: by default the initial plan, or the
    parent's best plan in a reoptimized job.


    A query field or a member that is not listed here is refused, with two exceptions. Unknown
    members of a column or a task are ignored with a warning, and those of a flight or a pairing are
    ignored silently. Answers may gain members, so ignore those that you do not know.
servers:
  - url: http://127.0.0.1:8780
security:
  - token: []
  - {}

paths:
  /v1/jobs:
    post:
      operationId: submitJob
      summary: Submit a problem
      description: >-
        The problem's format is recognised from its content, whatever Content-Type says, and any
        file may be gzipped. Query and form fields win over the same settings in a JSON body.
        A refused request leaves nothing behind, except that a job may be stored in spite of a 503
        if a shared database fails during the commit. Retry with an Idempotency-Key.
      parameters:
        - {name: name, in: query, schema: {$ref: "#/components/schemas/Name"}}
        - {name: priority, in: query, schema: {$ref: "#/components/schemas/Priority"}}
        - {name: open, in: query, schema: {$ref: "#/components/schemas/Open"}}
        - {name: format, in: query, schema: {$ref: "#/components/schemas/Format"}}
        - {name: method, in: query, schema: {$ref: "#/components/schemas/Method"}}
        - {name: time_limit, in: query, schema: {$ref: "#/components/schemas/TimeLimit"}}
        - {name: gap, in: query, schema: {$ref: "#/components/schemas/GapLimit"}}
        - {name: threads, in: query, schema: {$ref: "#/components/schemas/Threads"}}
        - {name: seed, in: query, schema: {$ref: "#/components/schemas/Seed"}}
        - {name: encoding, in: query, schema: {$ref: "#/components/schemas/Encoding"}}
        - {name: id_header, in: query, schema: {$ref: "#/components/schemas/IdHeader"}}
        - {name: cost_header, in: query, schema: {$ref: "#/components/schemas/CostHeader"}}
        - {name: tasks_header, in: query, schema: {$ref: "#/components/schemas/TasksHeader"}}
        - {name: task_header, in: query, schema: {$ref: "#/components/schemas/TaskHeader"}}
        - {name: task_separator, in: query, schema: {$ref: "#/components/schemas/TaskSeparator"}}
        - {name: decimal, in: query, schema: {$ref: "#/components/schemas/Decimal"}}
        - {name: uncovered_cost, in: query, schema: {$ref: "#/components/schemas/UncoveredCost"}}
        - {name: overcover_cost, in: query, schema: {$ref: "#/components/schemas/OvercoverCost"}}
        - {name: change_penalty, in: query, schema: {$ref: "#/components/schemas/ChangePenalty"}}
        - {name: max_changes, in: query, schema: {$ref: "#/components/schemas/MaxChanges"}}
        - name: limits
          in: query
          description: With a CSV problem, its limits as a JSON list.
          schema: {type: string}
        - name: locked_columns
          in: query
          description: Column ids separated by commas, or a JSON list.
          schema: {type: string}
        - {name: bases, in: query, schema: {$ref: "#/components/schemas/BaseList"}}
        - {name: zone, in: query, schema: {$ref: "#/components/schemas/Zone"}}
        - {name: regulation, in: query, schema: {$ref: "#/components/schemas/Regulation"}}
        - {name: period, in: query, schema: {$ref: "#/components/schemas/PeriodText"}}
        - {name: airports, in: query, description: A schedule's airports as JSON., schema: {type: string}}
        - {name: now, in: query, schema: {$ref: "#/components/schemas/Now"}}
        - {name: removal_penalty, in: query, schema: {$ref: "#/components/schemas/RemovalPenalty"}}
        - {name: change_until, in: query, schema: {$ref: "#/components/schemas/ChangeUntilText"}}
        - {name: rules, in: query, description: A schedule's rules as JSON., schema: {type: string}}
        - $ref: "#/components/parameters/IdempotencyKey"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - $ref: "#/components/schemas/Submission"
                - $ref: "#/components/schemas/Problem"
            example:
              name: week 51
              problem:
                tasks: [AC101, AC102, AC103]
                columns:
                  - {id: P1, cost: 1250.5, tasks: [AC101, AC102]}
                  - {id: P2, cost: 700, tasks: [AC103]}
                  - {id: P3, cost: 1800, tasks: [AC101, AC102, AC103]}
              initial_solution: [P1, P2]
              options: {time_limit: 10}
          application/octet-stream:
            schema:
              type: string
              format: binary
              description: A JSON, OR-Library, MPS, LP or CSV file.
            example: "2 3\n5 1 1\n5 1 2\n8 2 1 2\n"
          multipart/form-data:
            schema: {$ref: "#/components/schemas/SubmissionForm"}
      responses:
        "202": {$ref: "#/components/responses/Accepted"}
        "400": {$ref: "#/components/responses/Unreadable"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Foreign"}
        "409": {$ref: "#/components/responses/Conflict"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Wrong"}
        "429": {$ref: "#/components/responses/TryLater"}
        "503": {$ref: "#/components/responses/TryLater"}
    get:
      operationId: listJobs
      summary: List jobs, newest first
      parameters:
        - {name: status, in: query, schema: {$ref: "#/components/schemas/Status"}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
        - name: parent
          in: query
          description: Only the jobs that reoptimize this one.
          schema: {type: string}
        - name: after
          in: query
          description: The `next` of the page before.
          schema: {type: string}
      responses:
        "200":
          description: A page of jobs.
          content:
            application/json:
              schema:
                type: object
                required: [jobs, next]
                properties:
                  jobs: {type: array, items: {$ref: "#/components/schemas/Job"}}
                  next: {type: [string, "null"], description: Null on the last page.}
              example:
                next: null
                jobs:
                  - &job
                    id: 36f3a8ed054ceca8
                    name: week 51
                    parent: null
                    priority: 0
                    status: finished
                    outcome: optimal
                    objective: 1800
                    bound: 1800
                    gap: 0
                    solution_count: 2
                    uncoverable_tasks: null
                    size: {tasks: 3, columns: 3, nonzeros: 6}
                    options: {method: auto, time_limit: 10, gap: 0, threads: 1, seed: 0}
                    statistics: {rp_pivots: 1}
                    warnings: []
                    error: null
                    created_at: "2026-12-18T09:30:00.120Z"
                    started_at: "2026-12-18T09:30:00.123Z"
                    ended_at: "2026-12-18T09:30:00.125Z"
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Foreign"}
        "422": {$ref: "#/components/responses/Wrong"}
        "503": {$ref: "#/components/responses/TryLater"}

  /v1/jobs/{id}:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getJob
      summary: Get a job
      parameters:
        - name: wait
          in: query
          description: Hold the answer until the job ends, for at most this many seconds or an hour.
          schema: {type: number, minimum: 0, default: 0}
      responses:
        "200": {$ref: "#/components/responses/Job"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Foreign"}
        "404": {$ref: "#/components/responses/NotFound"}
        "422": {$ref: "#/components/responses/Wrong"}
        "503": {$ref: "#/components/responses/TryLater"}
    delete:
      operationId: deleteJob
      summary: Cancel a job and erase it
      responses:
        "204": {description: "The job, its problem and its events are gone."}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Foreign"}
        "404": {$ref: "#/components/responses/NotFound"}
        "422": {$ref: "#/components/responses/Wrong"}
        "503": {$ref: "#/components/responses/TryLater"}

  /v1/jobs/{id}/cancel:
    parameters:
      - $ref: "#/components/parameters/JobId"
    post:
      operationId: cancelJob
      summary: Stop a job and keep its plans
      description: >-
        Answers once the job has ended, or after 10 seconds with the job as it then is. A job that
        has ended already stays as it is.
      responses:
        "200": {$ref: "#/components/responses/Job"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Foreign"}
        "404": {$ref: "#/components/responses/NotFound"}
        "422": {$ref: "#/components/responses/Wrong"}
        "503": {$ref: "#/components/responses/TryLater"}

  /v1/jobs/{id}/reoptimize:
    parameters:
      - $ref: "#/components/parameters/JobId"
    post:
      operationId: reoptimizeJob
      summary: Repair a job's plan after a disruption
      description: >-
        Makes a new job from this one's problem with the edits, and from its best plan so far.
        If this job has ended with no plan, the new one starts from its initial plan instead.
        With the edit initial_solution it starts from that, and this job need not have a plan.
        If what survives of that plan is feasible, it is stored with the new job as its first plan.
        The body may be gzipped.
      parameters:
        - $ref: "#/components/parameters/IdempotencyKey"
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Edits"}
            example:
              name: storm at YUL
              remove_tasks: [AC101]
              add_tasks: [AC901]
              add_columns:
                - {id: R1, cost: 900, tasks: [AC102, AC901]}
              change_penalty: 100
              uncovered_cost: 5000
      responses:
        "202": {$ref: "#/components/responses/Accepted"}
        "400": {$ref: "#/components/responses/Unreadable"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Foreign"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Conflict"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Wrong"}
        "429": {$ref: "#/components/responses/TryLater"}
        "503": {$ref: "#/components/responses/TryLater"}

  /v1/jobs/{id}/solution:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getSolution
      summary: Get the best plan so far
      parameters:
        - {name: format, in: query, schema: {type: string, enum: [json, csv], default: json}}
      responses:
        "200":
          description: The plan with the highest seq.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Solution"}
              example: &solution
                seq: 2
                objective: 1800
                cost: 1800
                columns: [P3]
                uncovered: []
                overcovered: []
                limits: {}
                changes: {added: [P3], removed: [P1, P2]}
                source: rp
                elapsed: 0.0001
            text/csv:
              schema:
                type: string
                description: >-
                  An attachment for a spreadsheet, with a line for each column, for each
                  uncovered or overcovered task, and for each limit. It reads back as a plan file.
              example: "id,cost,tasks,status\r\nP3,1800,AC101 AC102 AC103,covered\r\n"
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Foreign"}
        "404": {$ref: "#/components/responses/NotFound"}
        "422": {$ref: "#/components/responses/Wrong"}
        "503": {$ref: "#/components/responses/TryLater"}

  /v1/jobs/{id}/plan:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getPlan
      summary: Get the best plan with its columns' costs and tasks
      description: It loads the job's problem, which can take seconds for a large one.
      parameters:
        - name: seq
          in: query
          description: An earlier plan, in place of the best.
          schema: {type: integer, minimum: 1}
      responses:
        "200":
          description: The plan. A column's tasks are in the order in which they were given.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Plan"}
              example:
                seq: 2
                objective: 1800
                cost: 1800
                uncovered_cost: null
                change_penalty: 0
                max_changes: null
                columns:
                  - {id: P3, cost: 1800, tasks: [AC101, AC102, AC103], added: true, locked: false}
                removed:
                  - {id: P1, cost: 1250.5, tasks: [AC101, AC102]}
                  - {id: P2, cost: 700, tasks: [AC103]}
                uncovered: []
                overcovered: []
                overcover_cost: null
                limits: {}
                limit_rules: []
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Foreign"}
        "404": {$ref: "#/components/responses/NotFound"}
        "422": {$ref: "#/components/responses/Wrong"}
        "503": {$ref: "#/components/responses/TryLater"}

  /v1/jobs/{id}/problem:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getProblem
      summary: Get the job's problem, with any edits that made it
      parameters:
        - {name: format, in: query, schema: {type: string, enum: [json, mps], default: json}}
      responses:
        "200":
          description: A submission that gives the same result, or free MPS for another solver.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Submission"}
              example:
                problem: {tasks: [AC101], columns: [{id: P1, cost: 700, tasks: [AC101]}]}
            text/plain:
              schema: {type: string}
              example: "NAME isud FREE"
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Foreign"}
        "404": {$ref: "#/components/responses/NotFound"}
        "422": {$ref: "#/components/responses/Wrong"}
        "503": {$ref: "#/components/responses/TryLater"}

  /v1/jobs/{id}/solutions:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: listSolutions
      summary: List the plans in the order found
      parameters:
        - name: after
          in: query
          description: Only plans with a higher seq.
          schema: {type: integer, minimum: 0, default: 0}
        - name: limit
          in: query
          schema: {type: integer, minimum: 1, maximum: 10000, default: 1000}
      responses:
        "200":
          description: A page of plans.
          content:
            application/json:
              schema:
                type: object
                required: [solutions]
                properties:
                  solutions: {type: array, items: {$ref: "#/components/schemas/Solution"}}
              example:
                solutions: [*solution]
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Foreign"}
        "404": {$ref: "#/components/responses/NotFound"}
        "422": {$ref: "#/components/responses/Wrong"}
        "503": {$ref: "#/components/responses/TryLater"}

  /v1/jobs/{id}/duals:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getDuals
      summary: Solve the LP over the job's whole pool, and get its dual prices
      parameters:
        - name: time_limit
          in: query
          description: Seconds of solving the LP. More than 300 counts as 300.
          schema: {type: number, minimum: 0, default: 30}
      responses:
        "200":
          description: The duals.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Duals"}
              example:
                {value: 1800, converged: true, below: 0, closed: [], tasks: {AC101: 512.25},
                 limits: {YUL hours: -3.5}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Foreign"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409":
          description: The LP is infeasible.
          content:
            application/problem+json:
              schema: {$ref: "#/components/schemas/Error"}
        "422": {$ref: "#/components/responses/Wrong"}
        "503": {$ref: "#/components/responses/TryLater"}

  /v1/jobs/{id}/prices:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: getPrices
      summary: Get the prices of an open job's latest round
      parameters:
        - name: after
          in: query
          description: Only a round with a higher number than this.
          schema: {type: integer, minimum: 0, default: 0}
        - name: wait
          in: query
          description: Seconds to wait for such a round, up to an hour.
          schema: {type: number, minimum: 0, default: 0}
      responses:
        "200":
          description: The round.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Prices"}
              example:
                {round: 7, value: 1800, converged: true, below: 0, closed: [AC102],
                 tasks: {AC101: 512.25, AC102: 0}, limits: {}}
        "204":
          description: No such round came in time.
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Foreign"}
        "404": {$ref: "#/components/responses/NotFound"}
        "410": {$ref: "#/components/responses/Gone"}
        "422": {$ref: "#/components/responses/Wrong"}
        "503": {$ref: "#/components/responses/TryLater"}

  /v1/jobs/{id}/columns:
    parameters:
      - $ref: "#/components/parameters/JobId"
    post:
      operationId: addColumns
      summary: Add columns to an open job
      description: >-
        A column that the pool has already is skipped, so a request may be repeated. If one column
        is bad, the whole request is refused. The body may be gzipped.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NewColumns"}
            example: {round: 7, columns: [{id: P9, cost: 480, tasks: [AC101]}]}
      responses:
        "200":
          description: The columns are safely stored.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ColumnsReceipt"}
              example: {added: 1, columns: 4, warnings: []}
        "400": {$ref: "#/components/responses/Unreadable"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Foreign"}
        "404": {$ref: "#/components/responses/NotFound"}
        "410": {$ref: "#/components/responses/Gone"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Wrong"}
        "503": {$ref: "#/components/responses/TryLater"}

  /v1/jobs/{id}/events:
    parameters:
      - $ref: "#/components/parameters/JobId"
    get:
      operationId: streamEvents
      summary: Follow a job as Server-Sent Events
      description: >-
        Each event has an `id`, counted from 1 in its job, an `event` name, and one `data` line
        that matches the schema Event. The stream closes after `end`. If it closes sooner, connect
        again with Last-Event-ID. An idle stream gets a comment line every 15 seconds.
      parameters:
        - name: Last-Event-ID
          in: header
          description: Only events with a higher id.
          schema: {type: integer, minimum: 0}
      responses:
        "200":
          description: The events.
          content:
            text/event-stream:
              schema:
                description: One Event at a time for a client that parses the stream, or else text.
                anyOf:
                  - type: string
                  - $ref: "#/components/schemas/Event"
              example: |+
                id: 4
                event: bound
                data: {"event":"bound","bound":1800,"objective":1950.5,"gap":0.077,"elapsed":0.001}

        "204": {description: The job has ended and no event follows Last-Event-ID.}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Foreign"}
        "404": {$ref: "#/components/responses/NotFound"}
        "422": {$ref: "#/components/responses/Wrong"}
        "503": {$ref: "#/components/responses/TryLater"}

  /v1/inspect:
    post:
      operationId: inspectSubmission
      summary: Show how a submission is understood
      description: >-
        Takes the same body as submitJob, and also its other query fields. It refuses the same
        files, and makes no job.
      parameters:
        - {name: format, in: query, schema: {$ref: "#/components/schemas/Format"}}
        - {name: encoding, in: query, schema: {$ref: "#/components/schemas/Encoding"}}
        - {name: decimal, in: query, schema: {$ref: "#/components/schemas/Decimal"}}
        - {name: id_header, in: query, schema: {$ref: "#/components/schemas/IdHeader"}}
        - {name: cost_header, in: query, schema: {$ref: "#/components/schemas/CostHeader"}}
        - {name: tasks_header, in: query, schema: {$ref: "#/components/schemas/TasksHeader"}}
        - {name: task_header, in: query, schema: {$ref: "#/components/schemas/TaskHeader"}}
        - {name: task_separator, in: query, schema: {$ref: "#/components/schemas/TaskSeparator"}}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - $ref: "#/components/schemas/Submission"
                - $ref: "#/components/schemas/Problem"
          application/octet-stream:
            schema: {type: string, format: binary}
            example: "id,cost,tasks\nP1,5,a b\n"
          multipart/form-data:
            schema: {$ref: "#/components/schemas/SubmissionForm"}
      responses:
        "200":
          description: What was read.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Inspection"}
              example:
                format: csv
                encoding: utf-8
                gzipped: false
                csv:
                  layout: lists
                  separator: ","
                  task_separator: " "
                  header_line: 1
                  headers:
                    - {name: id, role: id}
                    - {name: cost, role: cost}
                    - {name: tasks, role: tasks}
                size: {tasks: 2, columns: 1, nonzeros: 2}
                tasks_with: {demand: 0, uncovered_cost: 0, overcover_cost: 0}
                limits: []
                constant: 0
                initial_count: null
                locked_count: 0
                columns: [{id: P1, cost: 5, tasks: [a, b]}]
                warnings: []
        "400": {$ref: "#/components/responses/Unreadable"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Foreign"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Wrong"}
        "429": {$ref: "#/components/responses/TryLater"}
        "503": {$ref: "#/components/responses/TryLater"}

  /metrics:
    get:
      operationId: getMetrics
      summary: Counters and gauges for Prometheus
      responses:
        "200":
          description: Prometheus's text format.
          content:
            text/plain:
              schema: {type: string}
              example: |
                # HELP isud_workers Solver threads.
                # TYPE isud_workers gauge
                isud_workers 2
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Foreign"}
        "422": {$ref: "#/components/responses/Wrong"}
        "503": {$ref: "#/components/responses/TryLater"}

  /healthz:
    get:
      operationId: getHealth
      summary: Whether the daemon answers
      security: []
      responses:
        "200": {$ref: "#/components/responses/Healthy"}
        "403": {$ref: "#/components/responses/Foreign"}
        "422": {$ref: "#/components/responses/Wrong"}

  /readyz:
    get:
      operationId: getReadiness
      summary: Whether the daemon can work
      description: It cannot while it shuts down, or while its store cannot be written.
      security: []
      responses:
        "200": {$ref: "#/components/responses/Healthy"}
        "403": {$ref: "#/components/responses/Foreign"}
        "422": {$ref: "#/components/responses/Wrong"}
        "503": {$ref: "#/components/responses/TryLater"}

  /openapi.yaml:
    get:
      operationId: getSpecification
      summary: This document
      security: []
      responses:
        "200":
          description: This document.
          content:
            application/yaml:
              schema: {type: string}
              example: "openapi: 3.1.0"
        "403": {$ref: "#/components/responses/Foreign"}
        "422": {$ref: "#/components/responses/Wrong"}

  /:
    get:
      operationId: getPage
      summary: The web page
      description: It needs no token itself, and asks the user for one if the API does.
      security: []
      responses:
        "200":
          description: The page.
          headers: &policy
            Content-Security-Policy:
              required: true
              description: Allows only the daemon's own files, and no framing.
              schema: {type: string}
          content:
            text/html:
              schema: {type: string}
              example: "<!doctype html>"
        "403": {$ref: "#/components/responses/Foreign"}
        "422": {$ref: "#/components/responses/Wrong"}

  /page/{file}:
    parameters:
      - {name: file, in: path, required: true, schema: {type: string}, example: main.js}
    get:
      operationId: getPageFile
      summary: A file that the web page loads
      description: Which files there are may change with each version.
      security: []
      responses:
        "200":
          description: A script, the style sheet, the icon, a template or the generated example.
          headers: *policy
          content:
            text/javascript: {schema: {type: string}, example: "route();"}
            text/css: {schema: {type: string}, example: "body { margin: 0; }"}
            image/svg+xml: {schema: {type: string}, example: "<svg/>"}
            text/plain: {schema: {type: string}, example: "2 3\n5 1 1\n5 1 2\n8 2 1 2\n"}
        "403": {$ref: "#/components/responses/Foreign"}
        "404": {$ref: "#/components/responses/NotFound"}
        "422": {$ref: "#/components/responses/Wrong"}

components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: Needed if the daemon was started with --token-file.

  parameters:
    JobId: {name: id, in: path, required: true, schema: {type: string}, example: 36f3a8ed054ceca8}
    IdempotencyKey:
      name: Idempotency-Key
      in: header
      description: A repeat with the same path, files and fields returns the first job.
      schema: {type: string, minLength: 1, maxLength: 255}

  responses:
    Accepted:
      description: The job is safely stored.
      headers:
        Location:
          required: true
          description: The job's path, after a proxy's `X-Forwarded-Prefix`.
          schema: {type: string}
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Job"}
          example:
            id: 36f3a8ed054ceca8
            name: week 51
            parent: null
            priority: 0
            open: false
            status: queued
            outcome: null
            objective: null
            bound: null
            gap: null
            solution_count: 0
            uncoverable_tasks: null
            size: {tasks: 3, columns: 3, nonzeros: 6}
            options: {method: auto, time_limit: 10, gap: 0, threads: 1, seed: 0}
            statistics: null
            warnings: []
            error: null
            created_at: "2026-12-18T09:30:00.120Z"
            started_at: null
            ended_at: null
    Job:
      description: The job.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Job"}
          example: *job
    Healthy:
      description: All is well.
      content:
        application/json:
          schema:
            type: object
            required: [status]
            properties:
              status: {type: string, const: ok}
          example: {status: ok}
    Unreadable:
      description: The input cannot be read.
      content: &error
        application/problem+json:
          schema: {$ref: "#/components/schemas/Error"}
    Unauthorized:
      description: The daemon needs a token, and this request has no valid one.
      headers:
        WWW-Authenticate:
          required: true
          description: The scheme, Bearer.
          schema: {type: string}
      content: *error
    Foreign:
      description: The daemon has no tokens, and the request's Origin or Host is not its own.
      content: *error
    NotFound:
      description: There is no such job or file, or the job has no plan.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Error"}
          example:
            title: Not found
            status: 404
            code: not_found
            detail: there is no job "36f3a8ed054ceca8"
    Conflict:
      description: The Idempotency-Key was used with another request, or the parent has no plan yet.
      content: *error
    Gone:
      description: The job takes no columns, because it is not open, was sent `last`, or has ended.
      content: *error
    TooLarge:
      description: The input is past one of the daemon's caps on size.
      content: *error
    Wrong:
      description: The request is readable but wrong.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Error"}
          example:
            title: Unknown task
            status: 422
            code: unknown_task
            detail: task "AC104" is not among the problem's tasks
            pointer: /problem/columns/1/tasks/0
            line: 7
    TryLater:
      description: The queue is full (429), or the daemon cannot work now (503).
      headers:
        Retry-After:
          required: true
          description: Seconds.
          schema: {type: integer}
      content: *error

  # What a body or a parent job may also set has no `default`. Generated clients would require such
  # a member, or send its default and so override the value that should hold.
  schemas:
    Id:
      type: [string, integer]
      minLength: 1
      maxLength: 1024
      description: At most 1,024 bytes. An integer is taken as its decimal spelling.
    Name: {type: string, maxLength: 1024, description: "At most 1,024 bytes."}
    Priority:
      type: integer
      minimum: -1000
      maximum: 1000
      description: >-
        A higher one starts first. With no worker free it displaces a running job of a lower one,
        which is queued again and later goes on from its best plan. The default is 0.
    Format: {type: string, enum: [json, orlib, mps, lp, csv]}
    Open:
      type: boolean
      description: >-
        Whether the job is submitted to take columns while it runs. It is false if left out, also in
        edits.
    Encoding:
      type: string
      enum: [auto, utf-8, utf-16, windows-1250, windows-1251, windows-1252, cp850, macintosh,
             cp932, gbk, big5, cp949]
      default: auto
      description: How to read a file that is not Unicode. By default it is Windows-1252.
    IdHeader: {type: string, description: The header of the columns' ids in a CSV file.}
    CostHeader: {type: string, description: The header of the costs in a CSV file.}
    TasksHeader:
      type: string
      description: >-
        In a CSV file with a line for each column, the header of its list of tasks; or several,
        separated by commas, with one task or a matrix's 0 or 1 under each.
    TaskHeader:
      type: string
      description: >-
        In a CSV file with a line for each task, that task's header; or several, separated by
        commas, whose cells are joined by @ into its id.
    TaskSeparator:
      type: string
      description: The only separator of the tasks in a CSV file's lists, or the word space.
    Decimal:
      type: string
      enum: [auto, point, comma]
      default: auto
      description: The decimal mark of the costs in a CSV file.
    Cost: {type: number, minimum: -1000000000000, maximum: 1000000000000}
    UncoveredCost:
      $ref: "#/components/schemas/Cost"
      description: >-
        Lets a task stay uncovered, at this price for each column that it lacks. A task's own value
        wins.
    OvercoverCost:
      type: number
      minimum: 0
      maximum: 1000000000000
      description: >-
        Lets more columns hold a task than its demand, at this price for each extra one. A task's
        own value wins. With the task's uncovered_cost it must add up to 0 or more.
    Weights:
      type: object
      additionalProperties: {$ref: "#/components/schemas/Cost"}
    LimitSums:
      type: object
      additionalProperties: {type: number}
      description: The sum of the chosen columns' uses of each limit, by its id.
    ChangePenalty:
      type: number
      minimum: 0
      maximum: 1000000000000
      description: >-
        The price of each chosen column that is not in the baseline. It must not take such a
        column's cost past 1e12. The default is 0. In edits of a schedule with a `now`, it is a tenth
        of uncovered_cost, unless an ancestor was given one.
    RemovalPenalty:
      type: number
      minimum: 0
      maximum: 1000000000000
      description: >-
        For a schedule, the price of each pairing of the baseline that could have stayed, and is not
        in the plan. It counts in the objective, and as `changes` in the totals.
    MaxChanges:
      type: integer
      minimum: 0
      maximum: 1000000000
      description: >-
        The most columns of a plan that are not in the baseline, locked ones included. It needs a
        baseline or an initial plan, and the method auto.
    LockedColumns:
      type: array
      items: {$ref: "#/components/schemas/IdOrPairing"}
      description: >-
        Columns that are in every plan. They displace those of the initial plan that they
        overlap, with a warning. Only a submitted schedule may give a pairing in place of an id.
    Method:
      type: string
      enum: [auto, isud, glism, mam, michaud]
      description: The default is auto.
    TimeLimit:
      type: number
      minimum: 0
      maximum: 1000000000
      description: >-
        Wall seconds of solving, 60 by default. The operator may cap it; the job then has a warning.
    GapLimit:
      type: number
      minimum: 0
      maximum: 1000000000
      description: The relative gap at which to stop, 0 by default.
    Threads:
      type: integer
      minimum: 1
      maximum: 256
      description: >-
        The most threads that the job may use, 1 by default. It gets more than one only while
        workers are spare.
    Seed: {type: integer, minimum: 0, maximum: 9007199254740991, description: The default is 0.}
    Status: {type: string, enum: [queued, running, finished, cancelled, failed]}
    Time: {type: [string, "null"], format: date-time}

    # Not "Options", a name that the SDK of hey-api exports itself.
    SolverOptions:
      type: object
      additionalProperties: false
      properties: &options
        method: {$ref: "#/components/schemas/Method"}
        time_limit: {$ref: "#/components/schemas/TimeLimit"}
        gap: {$ref: "#/components/schemas/GapLimit"}
        threads: {$ref: "#/components/schemas/Threads"}
        seed: {$ref: "#/components/schemas/Seed"}

    Submission:
      type: object
      description: It has a problem or a schedule.
      additionalProperties: false
      properties:
        name: {$ref: "#/components/schemas/Name"}
        priority: {$ref: "#/components/schemas/Priority"}
        open: {$ref: "#/components/schemas/Open"}
        problem: {$ref: "#/components/schemas/Problem"}
        schedule: {$ref: "#/components/schemas/Schedule"}
        initial_solution:
          type: array
          items: {$ref: "#/components/schemas/IdOrPairing"}
          description: >-
            Column ids, or a schedule's pairings.
            A complete plan becomes the job's first. A partial one is completed, with a warning.
        baseline:
          type: object
          description: The plan that changes are counted from, if that is not the initial plan.
          required: [columns]
          additionalProperties: false
          properties:
            columns: {type: array, items: {$ref: "#/components/schemas/IdOrPairing"}}
            dropped:
              type: array
              items: {$ref: "#/components/schemas/Id"}
              description: Its columns that the problem no longer has. They count as removed.
            totals:
              $ref: "#/components/schemas/Totals"
              description: >-
                Only for a schedule: the plan's `baseline_totals`, but `illegal` is counted anew.
                `/problem` gives them if the baseline's pairings may no longer add up to them.
        locked_columns: {$ref: "#/components/schemas/LockedColumns"}
        change_penalty: {$ref: "#/components/schemas/ChangePenalty"}
        max_changes: {$ref: "#/components/schemas/MaxChanges"}
        options: {$ref: "#/components/schemas/SolverOptions"}

    Inspection:
      type: object
      required: [format, encoding, gzipped, csv, size, tasks_with, limits, constant, initial_count,
                 locked_count, columns, warnings]
      properties:
        format: {$ref: "#/components/schemas/Format"}
        encoding: {type: string, description: "Such as utf-8, utf-16le or windows-1252."}
        gzipped: {type: boolean}
        csv:
          type: [object, "null"]
          required: [layout, separator, task_separator, header_line, headers]
          properties:
            layout:
              type: string
              enum: [lists, lines, cells, matrix]
              description: >-
                A column's tasks are a list in one cell, have a line each, have a cell each, or are
                the headers over its ones.
            separator: {type: string}
            task_separator: {type: [string, "null"]}
            header_line: {type: integer}
            headers:
              type: array
              items:
                type: object
                required: [name, role]
                properties:
                  name: {type: string}
                  role:
                    type: string
                    enum: [id, cost, tasks, choice, limits, ignored]
                    description: A line with a 0 under the header whose role is choice is skipped.
        size:
          type: object
          required: [tasks, columns, nonzeros]
          properties:
            tasks: {type: integer}
            columns: {type: integer}
            nonzeros: {type: integer}
        tasks_with:
          type: object
          description: How many tasks have a demand other than 1, and how many have each price.
          required: [demand, uncovered_cost, overcover_cost]
          properties:
            demand: {type: integer}
            uncovered_cost: {type: integer}
            overcover_cost: {type: integer}
        limits:
          type: array
          items:
            type: object
            required: [id]
            properties:
              id: {type: string}
              min: {type: number}
              max: {type: number}
              under_cost: {type: number}
              over_cost: {type: number}
        schedule:
          type: object
          description: Only for a flight schedule.
          required: [now, bases, rules, flights]
          properties:
            now: {type: [string, "null"]}
            change_until: {$ref: "#/components/schemas/ChangeUntil"}
            removal_penalty: {$ref: "#/components/schemas/RemovalPenalty"}
            bases: {type: array, items: {$ref: "#/components/schemas/Base"}}
            rules: {$ref: "#/components/schemas/PairingRules"}
            zone: {$ref: "#/components/schemas/Zone"}
            airports: {$ref: "#/components/schemas/Airports"}
            period: {$ref: "#/components/schemas/Period"}
            closures: {$ref: "#/components/schemas/Closures"}
            flights:
              type: array
              items: {$ref: "#/components/schemas/Flight"}
              description: The first five.
        constant: {type: number}
        initial_count: {type: [integer, "null"], description: The initial plan's columns.}
        locked_count: {type: integer}
        columns:
          type: array
          description: The first five.
          items:
            type: object
            required: [id, cost, tasks]
            properties:
              id: {type: string}
              cost: {type: number}
              tasks: {type: array, items: {type: string}}
              uses: {type: object, additionalProperties: {type: number}}
        warnings: {type: array, items: {type: string}}

    # A file has no `type`, since it is bytes and not a JSON string. Generators then let it be a Blob.
    SubmissionForm:
      type: object
      required: [problem]
      additionalProperties: false
      properties:
        problem:
          contentMediaType: application/octet-stream
          format: binary
          description: A JSON, OR-Library, MPS, LP or CSV file.
        initial_solution:
          contentMediaType: application/octet-stream
          format: binary
          description: >-
            Column ids separated by lines, spaces or commas; a JSON list; or a job's plan,
            as JSON or CSV, or as another solver writes it.
        limits:
          contentMediaType: application/octet-stream
          format: binary
          description: >-
            With a CSV problem: CSV with the headers id, min, max, under_cost and over_cost, or a
            JSON list. An id such as hours, hours[base=YUL] or count[base=YUL] says what is summed.
        locked_columns:
          contentMediaType: application/octet-stream
          format: binary
          description: In the same forms as initial_solution.
        rules:
          contentMediaType: application/octet-stream
          format: binary
          description: A schedule's rules, as a JSON object or with a name and a value on each line.
        airports:
          contentMediaType: application/octet-stream
          format: binary
          description: A schedule's airports, as a JSON list. They replace those in the problem.
        bases: {$ref: "#/components/schemas/BaseList"}
        zone: {$ref: "#/components/schemas/Zone"}
        regulation: {$ref: "#/components/schemas/Regulation"}
        period: {$ref: "#/components/schemas/PeriodText"}
        now: {$ref: "#/components/schemas/Now"}
        change_until: {$ref: "#/components/schemas/ChangeUntilText"}
        removal_penalty: {$ref: "#/components/schemas/RemovalPenalty"}
        uncovered_cost: {$ref: "#/components/schemas/UncoveredCost"}
        overcover_cost: {$ref: "#/components/schemas/OvercoverCost"}
        change_penalty: {$ref: "#/components/schemas/ChangePenalty"}
        max_changes: {$ref: "#/components/schemas/MaxChanges"}
        encoding: {$ref: "#/components/schemas/Encoding"}
        decimal: {$ref: "#/components/schemas/Decimal"}
        id_header: {$ref: "#/components/schemas/IdHeader"}
        cost_header: {$ref: "#/components/schemas/CostHeader"}
        tasks_header: {$ref: "#/components/schemas/TasksHeader"}
        task_header: {$ref: "#/components/schemas/TaskHeader"}
        task_separator: {$ref: "#/components/schemas/TaskSeparator"}
        name: {$ref: "#/components/schemas/Name"}
        priority: {$ref: "#/components/schemas/Priority"}
        open: {$ref: "#/components/schemas/Open"}
        format: {$ref: "#/components/schemas/Format"}
        method: {$ref: "#/components/schemas/Method"}
        time_limit: {$ref: "#/components/schemas/TimeLimit"}
        gap: {$ref: "#/components/schemas/GapLimit"}
        threads: {$ref: "#/components/schemas/Threads"}
        seed: {$ref: "#/components/schemas/Seed"}

    Problem:
      type: object
      required: [columns]
      additionalProperties: false
      properties:
        tasks:
          description: >-
            A list, or a count N for the tasks "1" to "N". Without it, the tasks are those that
            the columns name.
          oneOf:
            - {type: integer, minimum: 1}
            - type: array
              items: {$ref: "#/components/schemas/Task"}
        columns:
          type: array
          items: {$ref: "#/components/schemas/Column"}
        uncovered_cost: {$ref: "#/components/schemas/UncoveredCost"}
        overcover_cost: {$ref: "#/components/schemas/OvercoverCost"}
        limits:
          type: array
          items: {$ref: "#/components/schemas/Limit"}
        constant: {$ref: "#/components/schemas/Cost"}

    FlightTime:
      type: string
      description: >-
        ISO 8601, such as 2027-03-01T07:00-05:00. A time with no offset is local to its airport, or
        for `now` and `period` to the schedule's zone. In a schedule with no zones, all times have an
        offset or Z, or none has.
    Zone:
      type: string
      description: >-
        An IANA time zone, such as America/New_York. A schedule's is for the airports that have none
        of their own.
    Regulation:
      type: string
      enum: [far117, easa, none]
      description: >-
        A further set of limits, which holds beside the schedule's own. It needs a zone for every
        airport, and a briefing above 0.
    Closures:
      type: array
      maxItems: 1000
      description: >-
        An airport is closed from `from` to just before `until`. A schedule keeps up to 1,000
        closures for its repairs. It joins those that touch, and forgets those that have ended by now.
      items:
        type: object
        required: [airport, from, until]
        additionalProperties: false
        properties:
          airport: {$ref: "#/components/schemas/Id"}
          from: {$ref: "#/components/schemas/FlightTime"}
          until: {$ref: "#/components/schemas/FlightTime"}
    PeriodText:
      type: string
      description: A schedule's period, as two times with a comma between them.
    Now:
      type: string
      description: >-
        A FlightTime. Departures and releases before it, and reports up to it, are facts.
    ChangeUntil:
      type: [string, "null"]
      description: >-
        A FlightTime. A pairing of the baseline whose first flight leaves later stays as it is,
        unless edits broke it. An answer leaves it out if there is none.
    ChangeUntilText:
      type: string
      description: A schedule's change_until, or `none`.
    BaseList:
      type: string
      description: >-
        A schedule's bases, with commas between them or as a JSON list. It makes a CSV file a list
        of flights.

    Schedule:
      type: object
      description: Its flights are the tasks, and its columns are all the pairings that the rules allow.
      required: [flights]
      additionalProperties: false
      properties:
        flights: {type: array, minItems: 1, items: {$ref: "#/components/schemas/Flight"}}
        bases:
          type: array
          maxItems: 100
          description: Required, unless the field `bases` is given.
          items:
            oneOf:
              - $ref: "#/components/schemas/Id"
              - $ref: "#/components/schemas/Base"
        rules: {$ref: "#/components/schemas/PairingRules"}
        zone: {$ref: "#/components/schemas/Zone"}
        airports: {$ref: "#/components/schemas/Airports"}
        period: {$ref: "#/components/schemas/Period"}
        closures:
          description: A flight that has not left before now, and leaves or lands in one, is refused.
          allOf: [{$ref: "#/components/schemas/Closures"}]
        uncovered_cost:
          type: number
          minimum: 0
          description: >-
            The price of a flight without a crew, and of a stranded crew. The default is 3,000 times
            the sum of minute_cost and away_cost, or 10 times the sum of layover_cost, deadhead_cost
            and aircraft_change_cost if that is more.
        now: &now {type: [string, "null"], description: Legs that left before it have been flown.}
        change_until: {$ref: "#/components/schemas/ChangeUntil"}
        removal_penalty: {$ref: "#/components/schemas/RemovalPenalty"}
        told:
          type: array
          description: >-
            What each crew was told, where its pairing in the baseline does not imply it. `/problem`
            gives it. A pairing names its crew here with `replaces`.
          items: {$ref: "#/components/schemas/Told"}

    Told:
      type: object
      required: [id]
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        base: {$ref: "#/components/schemas/Id"}
        legs:
          type: array
          description: They stop before the first that it has lost, so there may be none.
          items: {$ref: "#/components/schemas/Leg"}
        duties: {$ref: "#/components/schemas/ToldDuties"}
        lost:
          description: A flight that is cancelled, or the next one of a crew that is removed.
          allOf: [{$ref: "#/components/schemas/Id"}]
        most_flown: {type: integer, minimum: 0, description: It could not reach any legs after so many.}
        under_way: &underWay
          type: boolean
          description: Its crew may fly on, although it is home and all its legs left before now.
        removed: {type: boolean, description: It flies nothing from now on.}
        sent_home:
          type: boolean
          description: It reported, and an earlier repair left it no pairing. It counts on those days.

    ToldDuties:
      type: [array, "null"]
      description: >-
        The reports and releases that the crew was told, as `/plan` shows them. Without them, they
        follow from the legs. A pairing's are passed over, with a warning, if they do not fit its legs.
      items:
        type: object
        properties:
          starts: {$ref: "#/components/schemas/FlightTime"}
          ends: {$ref: "#/components/schemas/FlightTime"}
          legs: {type: integer, minimum: 0}

    Flight:
      type: object
      required: [id, from, to, departs, arrives]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        from: {$ref: "#/components/schemas/Id"}
        to: {$ref: "#/components/schemas/Id"}
        departs: {$ref: "#/components/schemas/FlightTime"}
        arrives: {$ref: "#/components/schemas/FlightTime"}
        aircraft:
          description: >-
            A tail or a rotation. A crew changes aircraft between two legs of a duty unless both name
            the same one.
          oneOf: [{$ref: "#/components/schemas/Id"}, {type: "null"}]
        deadhead_only:
          type: boolean
          description: Another carrier's flight or a bus. It may be ridden, and needs no crew.
        deadhead_cost: &ownRule
          type: [number, "null"]
          minimum: 0
          maximum: 1000000000
          description: In place of the rule.
        uncovered_cost: {type: [number, "null"], minimum: 0, description: In place of the schedule's.}

    Period:
      type: object
      description: >-
        Flights that leave before `from`, or at `until` or later, need no crew. They may be flown or
        ridden.
      required: [from, until]
      additionalProperties: false
      properties:
        from: {$ref: "#/components/schemas/FlightTime"}
        until: {$ref: "#/components/schemas/FlightTime"}

    Airports:
      type: array
      description: Only those that have something of their own need to be listed.
      items:
        type: object
        required: [id]
        properties:
          id: {$ref: "#/components/schemas/Id"}
          zone: {$ref: "#/components/schemas/Zone"}
          min_connection: *ownRule
          aircraft_change: *ownRule
          layover_cost: *ownRule
          min_rest: {type: [number, "null"], minimum: 0, description: A longer rest than the rule's.}
          layovers: {type: boolean, description: "With false, no crew rests there."}
          longitude:
            type: [number, "null"]
            minimum: -180
            maximum: 180
            description: In degrees east. The default is that of its zone's city.

    Base:
      type: object
      required: [id]
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        max_credit:
          type: number
          minimum: 0
          description: Bounds the credit of its pairings, as a limit with the base's id.
        over_cost: {type: number, minimum: 0, description: For each minute above max_credit.}
        min_credit: {type: number, minimum: 0, description: The other side of that limit.}
        under_cost: {type: number, minimum: 0, description: For each minute below min_credit.}
        crews:
          description: >-
            The most pairings that may be away on a day by the base's clock. A date that is left
            out has no limit. Each day is a limit with an id such as `YUL crews on 2027-03-01`.
          oneOf:
            - &crew_count {type: [integer, "null"], minimum: 0, maximum: 1000000}
            - {type: object, description: By date., additionalProperties: *crew_count}
        extra_crew_cost:
          type: number
          minimum: 0
          description: For each further crew and day. Without it, crews and reserves are hard.
        reserves:
          type: integer
          minimum: 0
          maximum: 1000000
          description: >-
            In a job with a parent or a `now`, the base may have this many more crews away on each
            day than the baseline has.
        baseline_crews:
          type: object
          additionalProperties: *crew_count
          description: >-
            The baseline's crews by date, as they were before the edits; 0 on other dates. A repair
            with reserves shows it. If it is given, reserves count from it, in any job.

    PairingRules:
      type: object
      description: >-
        Times are in minutes. docs/rules.md has the meanings and the defaults. A limit that is
        not set is null. In a submission, null stands for a rule's default. In edits it does too,
        except that it takes any maximum away.
      additionalProperties: false
      properties:
        min_connection: &rule {type: [number, "null"], minimum: 0, maximum: 1000000000}
        min_rest: *rule
        max_rest: *rule
        briefing: *rule
        debriefing: *rule
        callout: *rule
        max_duty: *rule
        max_duty_flying: *rule
        max_duty_legs: &countRule {type: [integer, "null"], minimum: 1, maximum: 1000000000}
        max_duties: *countRule
        max_away: *rule
        deadhead_credit: *rule
        min_duty_pay: *rule
        away_pay: *rule
        minute_cost: *rule
        layover_cost: *rule
        deadhead_cost: *rule
        regulation:
          oneOf: [{$ref: "#/components/schemas/Regulation"}, {type: "null"}]
        aircraft_change: *rule
        rest_per_duty: *rule
        fdp_table: {$ref: "#/components/schemas/DutyTable"}
        flying_table: {$ref: "#/components/schemas/DutyTable"}
        clock:
          type: [string, "null"]
          enum: [local, base, null]
          description: The clock on which reports are read, for the tables and the night.
        night:
          type: [array, "null"]
          minItems: 2
          maxItems: 2
          items: {$ref: "#/components/schemas/TimeOfDay"}
          description: A duty that touches this window is a night duty.
        max_night_duties: &nightRule {type: [integer, "null"], minimum: 0, maximum: 1000000000}
        max_night_legs: *nightRule
        max_pairing_duty: *rule
        base_layovers: {type: [boolean, "null"]}
        max_zone_shift: *rule
        max_longitude_shift: *rule
        duty_pay: *rule
        away_cost: *rule
        aircraft_change_cost: *rule

    TimeOfDay: {type: string, description: "Such as 06:00."}
    DutyTable:
      type: [array, "null"]
      maxItems: 48
      description: >-
        A limit by the time of the report. The rows ascend, and the last also holds from midnight
        until the first.
      items:
        type: object
        required: [from, minutes]
        additionalProperties: false
        properties:
          from: {$ref: "#/components/schemas/TimeOfDay"}
          minutes:
            type: array
            minItems: 1
            maxItems: 16
            items: {type: number, minimum: 0, maximum: 1000000000}
            description: For 1 leg flown, 2 and so on. The last also holds for any more.

    Legs:
      type: array
      minItems: 1
      items: {$ref: "#/components/schemas/Leg"}

    Leg:
      description: A flight's id alone is a leg that is flown.
      oneOf:
        - $ref: "#/components/schemas/Id"
        - type: object
          required: [id]
          properties:
            id: {$ref: "#/components/schemas/Id"}
            deadhead: {type: boolean}

    Replaces:
      type: [string, "null"]
      description: >-
        The baseline's pairing whose crew flies this one, or null for a fresh crew. It may be absent
        in a job that an earlier release stored.

    IdOrPairing:
      oneOf:
        - $ref: "#/components/schemas/Id"
        - type: object
          required: [legs]
          properties:
            id: {$ref: "#/components/schemas/Id"}
            legs: {$ref: "#/components/schemas/Legs"}
            duties: {$ref: "#/components/schemas/ToldDuties"}
            under_way: *underWay
            replaces:
              description: Its crew in the schedule's `told`. Any other id is passed over.
              oneOf: [{$ref: "#/components/schemas/Id"}, {type: "null"}]

    TimedLeg:
      type: object
      required: [id, deadhead, from, to, departs, arrives]
      properties:
        id: {type: string}
        deadhead: {type: boolean}
        from: {type: string}
        to: {type: string}
        departs: {$ref: "#/components/schemas/FlightTime"}
        arrives: {$ref: "#/components/schemas/FlightTime"}
        aircraft: {type: string, description: Only if the flight names one.}

    Duty:
      type: object
      description: Its times include briefing and debriefing. A rest lies between two duties.
      required: [starts, ends, legs, flying, credit]
      properties:
        starts: {$ref: "#/components/schemas/FlightTime"}
        ends: {$ref: "#/components/schemas/FlightTime"}
        legs:
          type: integer
          minimum: 0
          description: >-
            How many of the pairing's legs it has, in order. It has none if the crew reported, and
            was released before it left.
        flying: {type: number}
        credit: {type: number}
        fdp:
          type: number
          description: >-
            The flight duty period: minutes from the report to the last arrival that the crew
            flies, or 0 if it flies none. This and `max_fdp` are absent from a removed pairing
            that an earlier release stored.
        max_fdp:
          type: [number, "null"]
          description: The longest that the tables allow this duty, or null if there is no table.

    Totals:
      type: object
      description: Sums over a plan's pairings.
      required: [pairings, duties, crew_days, layovers, deadheads, aircraft_changes, flying, credit,
                 pay, away, uncovered, costs, bases]
      properties:
        pairings: {type: number}
        duties: {type: number}
        crew_days:
          type: number
          description: The dates on which each pairing is away, by its base's clock.
        layovers: {type: number}
        deadheads: {type: number}
        aircraft_changes: {type: number, description: Between two legs of a duty.}
        flying: {type: number, description: This and the next three are minutes.}
        credit: {type: number}
        pay: {type: number}
        away: {type: number}
        uncovered: {type: number, description: The flights that need a crew and have none.}
        costs:
          type: object
          description: They add up to the objective.
          required: [pairings, uncovered, stranded, changes, limits]
          properties:
            pairings: {type: number, description: What the rules charge for the pairings.}
            uncovered: {type: number}
            stranded: {type: number, description: The uncovered_cost of each stranded crew.}
            changes: {type: number, description: The change penalties.}
            limits: {type: number, description: The prices of the bases' soft limits.}
        bases:
          type: object
          description: By the base's id.
          additionalProperties: {$ref: "#/components/schemas/BaseTotals"}
        illegal:
          type: integer
          description: Only of a baseline. How many of its pairings the job cannot keep.

    BaseTotals:
      type: object
      required: [pairings, duties, crew_days, layovers, deadheads, aircraft_changes, flying, credit,
                 pay, away, crews]
      properties:
        pairings: {type: number}
        duties: {type: number}
        crew_days: {type: number}
        layovers: {type: number}
        deadheads: {type: number}
        aircraft_changes: {type: number}
        flying: {type: number}
        credit: {type: number}
        pay: {type: number}
        away: {type: number}
        crews:
          type: object
          additionalProperties: {type: number}
          description: The pairings that are away, by date, for the first 3,660 dates that have any.

    Stranded:
      type: array
      items: {type: string}
      description: For a schedule, the pairings whose crews do not get home.

    Limit:
      type: object
      description: >-
        Bounds the sum of the chosen columns' uses of it, and needs min, max or both. A side with
        no price is hard, and holds to within 1e-9 times max(1, |bound|). Only the method auto
        takes limits, overcover costs and demands other than 1.
      required: [id]
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        min: &bound {type: [number, "null"], minimum: -1000000000000, maximum: 1000000000000}
        max: *bound
        under_cost: &breach
          type: [number, "null"]
          minimum: 0
          maximum: 1000000000000
          description: Lets the sum pass that side, at this price for each unit.
        over_cost: *breach

    AddedLimit:
      type: object
      description: A Limit, with what the parent's columns use of it by column id.
      required: [id]
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        min: *bound
        max: *bound
        under_cost: *breach
        over_cost: *breach
        uses: {$ref: "#/components/schemas/Weights"}

    LimitChange:
      type: object
      description: A member that is left out keeps its value, and null takes it away.
      additionalProperties: false
      properties:
        min: *bound
        max: *bound
        under_cost: *breach
        over_cost: *breach

    Task:
      oneOf:
        - $ref: "#/components/schemas/Id"
        - type: object
          required: [id]
          properties:
            id: {$ref: "#/components/schemas/Id"}
            uncovered_cost: {$ref: "#/components/schemas/UncoveredCost"}
            overcover_cost: {$ref: "#/components/schemas/OvercoverCost"}
            demand:
              type: integer
              minimum: 0
              maximum: 1000000
              description: How many chosen columns must hold the task, 1 by default.

    Column:
      type: object
      description: >-
        Without an id, a column is named by its position, from "1". Unknown members of
        columns and tasks are ignored, with one warning.
      required: [cost, tasks]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        cost: {$ref: "#/components/schemas/Cost"}
        tasks:
          type: array
          uniqueItems: true
          items: {$ref: "#/components/schemas/Id"}
          description: It may be empty only beside `uses`, in a problem that has `limits`.
        uses:
          $ref: "#/components/schemas/Weights"
          description: >-
            What the column adds to each limit's sum, by the limit's id. It is ignored in a problem
            without `limits`.

    Edits:
      type: object
      description: >-
        Removals and new costs apply to the parent's problem first, and additions and locks follow.
        priority, locked_columns, change_penalty, max_changes, uncovered_cost, overcover_cost and
        each option are inherited when left out.
        Only a schedule takes now, add_flights, retime, close_airports, reopen_airports,
        remove_crews, change_until, bases, rules and airports, and it takes none of on_removed_task,
        add_tasks, remove_columns, add_columns, set_costs and add_limits.
      additionalProperties: false
      properties:
        name: {$ref: "#/components/schemas/Name"}
        priority: {$ref: "#/components/schemas/Priority"}
        open: {$ref: "#/components/schemas/Open"}
        remove_tasks:
          type: array
          items: {$ref: "#/components/schemas/Id"}
          description: A schedule passes over the flights that earlier repairs have cancelled.
        on_removed_task:
          type: string
          enum: [drop_column, keep_column]
          description: >-
            Whether a column that holds a removed task goes away, which is the default, or stays
            without it.
        add_tasks: {type: array, items: {$ref: "#/components/schemas/Task"}}
        remove_columns: {type: array, items: {$ref: "#/components/schemas/Id"}}
        add_columns:
          type: array
          items: {$ref: "#/components/schemas/Column"}
          description: >-
            A column without an id gets the next number after all the columns that the job's
            ancestors had.
        set_costs:
          type: object
          additionalProperties: {$ref: "#/components/schemas/Cost"}
          description: By column id.
        remove_limits: {type: array, items: {$ref: "#/components/schemas/Id"}}
        set_limits:
          description: Changes to the parent's limits, by id or as a list.
          oneOf:
            - type: object
              additionalProperties: {$ref: "#/components/schemas/LimitChange"}
            - type: array
              items: {$ref: "#/components/schemas/Limit"}
        add_limits: {type: array, items: {$ref: "#/components/schemas/AddedLimit"}}
        now: {$ref: "#/components/schemas/Now"}
        add_flights: {type: array, items: {$ref: "#/components/schemas/Flight"}}
        bases:
          type: array
          minItems: 1
          maxItems: 100
          description: >-
            Replaces a schedule's bases, with all their limits. A base whose pairing left before now
            must stay. It cannot come with set_limits or remove_limits.
          items:
            oneOf:
              - $ref: "#/components/schemas/Id"
              - $ref: "#/components/schemas/Base"
        retime:
          type: object
          description: New times and destinations by flight id. Without `arrives`, the flight keeps its length.
          additionalProperties:
            type: object
            additionalProperties: false
            properties:
              departs: {$ref: "#/components/schemas/FlightTime"}
              arrives: {$ref: "#/components/schemas/FlightTime"}
              to:
                description: Diverts the flight. A local `arrives` is local to this airport.
                allOf: [{$ref: "#/components/schemas/Id"}]
        close_airports:
          description: >-
            They join the parent's closures, and hold for later repairs. A flight that has not left
            before now is cancelled if it would leave or land in one, even if it is added or retimed.
            A flight that is in the air gets a warning.
          allOf: [{$ref: "#/components/schemas/Closures"}]
        reopen_airports:
          type: array
          items: {$ref: "#/components/schemas/Id"}
          description: >-
            Lifts the parent's closures of these airports, before close_airports applies. Cancelled
            flights stay so, unless they are added again.
        remove_crews:
          type: array
          items: {$ref: "#/components/schemas/Id"}
          description: These pairings' crews fly nothing from now on, and are not stranded.
        change_until:
          description: >-
            With a `now`, the default is 48 hours after the later of now and the last flight that
            the edits touch. Null lifts it. It is not inherited.
          allOf: [{$ref: "#/components/schemas/ChangeUntil"}]
        removal_penalty:
          description: >-
            With a `now`, the default is half the default change_penalty, unless this job or an
            ancestor was given either penalty. It is at most that of the usual uncovered_cost.
          anyOf: [{$ref: "#/components/schemas/RemovalPenalty"}, {type: "null"}]
        rules:
          description: Those that are left out keep the parent's values.
          allOf: [{$ref: "#/components/schemas/PairingRules"}]
        airports:
          description: They replace the parent's list.
          allOf: [{$ref: "#/components/schemas/Airports"}]
        locked_columns: {$ref: "#/components/schemas/LockedColumns"}
        change_penalty: {$ref: "#/components/schemas/ChangePenalty"}
        max_changes:
          description: Null takes away the parent's.
          oneOf:
            - $ref: "#/components/schemas/MaxChanges"
            - type: "null"
        initial_solution:
          type: array
          items: {$ref: "#/components/schemas/IdOrPairing"}
          description: >-
            The plan that is really being flown. It becomes the start and the baseline, in place of
            the parent's plan, so it cannot come with keep_baseline. For a pool, it has ids of the
            parent's columns, even of those that the edits remove, and of added ones. For a
            schedule, it has ids of the parent's pairings, or pairings as the crews were told them
            before these edits.
        uncovered_cost:
          description: Null takes away the parent's. Tasks keep their own.
          oneOf:
            - $ref: "#/components/schemas/UncoveredCost"
            - type: "null"
        overcover_cost:
          description: Null takes away the parent's. Tasks keep their own.
          oneOf:
            - $ref: "#/components/schemas/OvercoverCost"
            - type: "null"
        keep_baseline:
          type: boolean
          description: >-
            Changes and their penalty stay measured against the parent's own baseline, and not
            against its best plan. With no other edit, the job keeps the parent's name and bound.
        options: {$ref: "#/components/schemas/SolverOptions"}

    AskedEdits:
      type: [object, "null"]
      description: >-
        The members of Edits that were given, except name, priority, open and options. A list has
        the first 1,000 ids, and `counts` has its whole length. Null for a job that was submitted.
      required: [counts]
      properties:
        remove_tasks: &ids {type: array, items: {type: string}}
        remove_columns: *ids
        add_tasks: *ids
        add_columns: *ids
        remove_limits: *ids
        set_limits: *ids
        add_limits: *ids
        locked_columns: *ids
        initial_solution: *ids
        add_flights: *ids
        bases: *ids
        retime: *ids
        airports: *ids
        rules: {$ref: "#/components/schemas/PairingRules"}
        close_airports:
          type: array
          items: {type: string}
          description: The flights that closures cancelled. Inherited closures count, so it may be here unasked.
        reopen_airports: *ids
        remove_crews: *ids
        change_until: {$ref: "#/components/schemas/ChangeUntil"}
        removal_penalty: {$ref: "#/components/schemas/RemovalPenalty"}
        now: {$ref: "#/components/schemas/Now"}
        set_costs: {type: object, additionalProperties: {type: number}}
        on_removed_task: {type: string, enum: [drop_column, keep_column]}
        change_penalty: {type: number}
        max_changes: {type: [integer, "null"]}
        uncovered_cost: {type: [number, "null"]}
        overcover_cost: {type: [number, "null"]}
        keep_baseline: {type: boolean}
        counts: {type: object, additionalProperties: {type: integer}}

    Job:
      type: object
      description: What is not known yet is null.
      required: [id, name, parent, status, outcome, objective, bound, gap, solution_count,
                 uncoverable_tasks, size, options, statistics, warnings, error, created_at,
                 started_at, ended_at]
      properties:
        id: {type: string}
        name: {type: [string, "null"]}
        parent: {type: [string, "null"], description: The job that this one reoptimizes.}
        priority: {$ref: "#/components/schemas/Priority"}
        open: {$ref: "#/components/schemas/Open"}
        status: {$ref: "#/components/schemas/Status"}
        outcome:
          type: [string, "null"]
          enum: [optimal, infeasible, gap_limit, time_limit, null]
          description: Set once finished. The first two are proven.
        objective: {type: [number, "null"], description: The best plan's objective.}
        bound: {type: [number, "null"], description: A valid lower bound on the objective.}
        gap:
          type: [number, "null"]
          minimum: 0
          description: (objective - bound) / max(|objective|, 1e-9)
        solution_count: {type: integer, minimum: 0}
        uncoverable_tasks:
          type: [array, "null"]
          items: {type: string}
          description: >-
            For an infeasible job, the tasks that must be covered but are in fewer columns than
            their demand. Columns that conflict with a locked one do not count. It may be empty.
        tasks_to_uncover:
          type: [array, "null"]
          items: {type: string}
          description: >-
            For an infeasible job with no uncoverable task: the tasks without an uncovered cost that
            are left out by the closest plan that a short search finds.
        limits_to_relax:
          type: [array, "null"]
          items: {type: string}
          description: >-
            For an infeasible job with no uncoverable task: the hard limits that the same plan
            breaks.
        edits: {$ref: "#/components/schemas/AskedEdits"}
        size:
          type: object
          required: [tasks, columns, nonzeros]
          properties:
            tasks: {type: integer}
            columns: {type: integer}
            nonzeros: {type: integer}
        options:
          type: object
          required: [method, time_limit, gap, threads, seed]
          properties: *options
        statistics:
          type: [object, "null"]
          description: The method's own measures since the job last started, some in groups.
          additionalProperties:
            anyOf:
              - type: [number, "null"]
              - {type: object, additionalProperties: true}
        warnings: {type: array, items: {type: string}}
        error:
          type: [object, "null"]
          description: Why the job failed.
          required: [code, detail]
          properties:
            code: {$ref: "#/components/schemas/ErrorCode"}
            detail: {type: string}
        created_at: {type: string, format: date-time}
        started_at: {$ref: "#/components/schemas/Time"}
        ended_at: {$ref: "#/components/schemas/Time"}

    Solution:
      type: object
      required: [seq, objective, cost, columns, uncovered, changes, source, elapsed]
      properties:
        seq: {type: integer, minimum: 1}
        objective:
          type: number
          description: >-
            The cost, the change penalties, and the prices of uncovered tasks, overcovered tasks
            and soft limits. Each plan has a lower objective than the one before.
        cost: {type: number, description: The columns' costs and the problem's constant.}
        columns: {type: array, items: {type: string}}
        uncovered:
          type: array
          items: {type: string}
          description: Lists a task once for each column that it lacks.
        overcovered:
          type: array
          items: {type: string}
          description: Lists a task once for each column beyond its demand.
        limits: {$ref: "#/components/schemas/LimitSums"}
        changes:
          type: [object, "null"]
          description: The changes from the baseline, or null if there is none.
          required: [added, removed]
          properties:
            added: {type: array, items: {type: string}}
            removed: {type: array, items: {type: string}}
        new_pairings:
          type: array
          description: For a schedule, the columns of this plan that no earlier plan of the job had.
          items:
            type: object
            required: [id, base, cost, legs]
            properties:
              id: {type: string}
              base: {type: string}
              cost: {type: number}
              replaces: {$ref: "#/components/schemas/Replaces"}
              legs: {$ref: "#/components/schemas/Legs"}
        stranded: {$ref: "#/components/schemas/Stranded"}
        source:
          type: string
          description: >-
            The step that found it: initial, rp, cp, direction, zoom, dive, tree, pivot, lp or
            enumeration. docs/api.md explains each.
        elapsed: {type: number, minimum: 0, description: Seconds of solving.}

    Plan:
      type: object
      required: [seq, objective, cost, uncovered_cost, change_penalty, max_changes, columns, removed,
                 uncovered, overcovered, overcover_cost, limits, limit_rules]
      properties:
        seq: {type: integer, minimum: 1}
        objective: {type: number}
        cost: {type: number}
        uncovered_cost: {type: [number, "null"], description: The problem's.}
        change_penalty: {type: number}
        max_changes: {type: [integer, "null"]}
        columns:
          type: array
          items:
            type: object
            required: [id, cost, tasks, added, locked]
            properties:
              id: {type: string}
              cost: {type: number}
              tasks: {type: array, items: {type: string}}
              uses: {$ref: "#/components/schemas/Weights"}
              added: {type: boolean, description: It is not in the baseline.}
              locked: {type: boolean}
              base: {type: string, description: This and the rest are a schedule's only.}
              credit: {type: number}
              away: {type: number, description: Minutes from briefing to the last debriefing.}
              stranded: {type: boolean}
              legs: {type: array, items: {$ref: "#/components/schemas/TimedLeg"}}
              duties: {type: array, items: {$ref: "#/components/schemas/Duty"}}
              replaces: {$ref: "#/components/schemas/Replaces"}
        removed:
          type: array
          description: >-
            The baseline's columns that this plan lacks. One that the edits dropped from the
            problem has only its id, unless it is a schedule's pairing, which is given as it was.
          items:
            type: object
            required: [id, cost, tasks]
            properties:
              id: {type: string}
              cost: {type: [number, "null"]}
              tasks: {type: [array, "null"], items: {type: string}}
              uses: {$ref: "#/components/schemas/Weights"}
              base: {type: string, description: This and the rest are a schedule's only.}
              credit: {type: number}
              away: {type: number, description: Minutes from briefing to the last debriefing.}
              stranded: {type: boolean}
              legs: {type: array, items: {$ref: "#/components/schemas/TimedLeg"}}
              duties: {type: array, items: {$ref: "#/components/schemas/Duty"}}
              replaces: {$ref: "#/components/schemas/Replaces"}
        uncovered:
          type: array
          items:
            type: object
            required: [id, uncovered_cost]
            properties:
              id: {type: string}
              uncovered_cost: {type: number}
              from: {type: string, description: This and the rest are a schedule's only.}
              to: {type: string}
              departs: {$ref: "#/components/schemas/FlightTime"}
              arrives: {$ref: "#/components/schemas/FlightTime"}
              aircraft: {type: string, description: Only if the flight names one.}
              reason:
                type: [string, "null"]
                description: >-
                  Why the flight has no crew. Without a `now`, it is null unless it is proven that no
                  legal pairing can hold the flight.
              cause:
                type: [string, "null"]
                enum: [past, too_long, unreachable, callout, no_way_home, max_away, rules, busy, locked,
                       change_until, reserves, crews, max_credit, max_changes, cost, search, unknown, null]
                description: The reason in a word, or null with it. docs/repairs.md explains each.
        overcovered:
          type: array
          items:
            type: object
            required: [id, overcover_cost]
            properties:
              id: {type: string}
              overcover_cost: {type: number}
        overcover_cost: {type: [number, "null"], description: The problem's.}
        limits: {$ref: "#/components/schemas/LimitSums"}
        limit_rules:
          type: array
          items: {$ref: "#/components/schemas/Limit"}
          description: The problem's limits.
        stranded: {$ref: "#/components/schemas/Stranded"}
        broken:
          type: array
          description: "Only for a flight schedule: the baseline's pairings that can no longer be flown."
          items: {$ref: "#/components/schemas/Broken"}
        notices:
          type: array
          description: >-
            What each crew must be told, the most urgent first. Only for a flight schedule that has
            a baseline, and a `now` or flights that were cancelled or retimed.
          items: {$ref: "#/components/schemas/Notice"}
        totals: {$ref: "#/components/schemas/Totals", description: Only for a flight schedule.}
        baseline_totals:
          description: >-
            Only for a flight schedule: the totals of the baseline's pairings as they were given,
            illegal ones too. After edits, they keep the times, rules and prices from before. It is
            null if there is no baseline, or if only the ids of some of its pairings are known.
          oneOf: [{$ref: "#/components/schemas/Totals"}, {type: "null"}]
        schedule:
          type: object
          description: Only for a flight schedule.
          required: [now, bases, rules, cancelled, retimed]
          properties:
            now: *now
            change_until: {$ref: "#/components/schemas/ChangeUntil"}
            removal_penalty: {$ref: "#/components/schemas/RemovalPenalty"}
            bases: {type: array, items: {$ref: "#/components/schemas/Base"}}
            rules: {$ref: "#/components/schemas/PairingRules"}
            zone: {$ref: "#/components/schemas/Zone"}
            airports: {$ref: "#/components/schemas/Airports"}
            period: {$ref: "#/components/schemas/Period"}
            closures: {$ref: "#/components/schemas/Closures"}
            cancelled:
              type: array
              items: {$ref: "#/components/schemas/Flight"}
              description: The flights that edits have removed since the baseline.
            retimed:
              type: array
              items: {$ref: "#/components/schemas/Flight"}
              description: The flights that edits have retimed or diverted, as they were before each edit.

    Notice:
      type: object
      required: [replaces, pairing, base, change, by, stranded_at, news]
      properties:
        replaces: {type: [string, "null"], description: The crew's pairing in the baseline.}
        pairing: {type: [string, "null"], description: Its pairing in this plan.}
        base: {type: [string, "null"]}
        change:
          type: string
          enum: [called, changed, retimed, stood down, removed]
          description: A fresh crew is called. One that is retimed keeps its pairing.
        by: {type: [string, "null"], description: "When the first difference shows, or now."}
        stranded_at: {type: [string, "null"]}
        news:
          type: array
          description: What differs from what the crew was told, in order, with the lost legs last.
          items: {$ref: "#/components/schemas/News"}

    News:
      type: object
      required: [kind]
      properties:
        kind: {type: string, enum: [report, leg, release, lost]}
        airport: {type: [string, "null"], description: This and the next two are a report's or a release's.}
        at: {type: [string, "null"], description: Null for a report that is called off.}
        was: {type: [string, "null"], description: "The time that it was told, if that was another."}
        rests_until: {type: [string, "null"], description: The report that follows a release.}
        change:
          type: string
          enum: [new, retimed, diverted, now flown, now deadhead, cancelled, dropped]
          description: This and the rest are a leg's. The last two values are for one that is lost.
        flight: {type: string}
        deadhead: {type: boolean}
        from: &ifKnown {type: [string, "null"]}
        to: *ifKnown
        departs: *ifKnown
        arrives: *ifKnown
        before:
          type: object
          description: Only for a flight that the edits changed.
          properties: {from: *ifKnown, to: *ifKnown, departs: *ifKnown, arrives: *ifKnown}

    Broken:
      type: object
      required: [pairing, rule, by, flight, detail, hold]
      properties:
        pairing: {type: string}
        rule:
          type: string
          description: >-
            The first rule that it breaks. In its place there may be cancelled, remove_crews, airport
            for a crew in the wrong place, base, deadheads, or now for a flight that left without it.
        by: {type: [number, "null"], description: How far it is from the rule's limit.}
        flight: {type: string, description: The flight that caused it.}
        detail: {type: string, description: The same in words.}
        hold:
          type: [object, "null"]
          additionalProperties: {type: number}
          description: Further delays that would save it, as minutes by flight.

    Bound:
      type: object
      required: [bound, objective, gap, elapsed]
      properties:
        bound: {type: number}
        objective: {type: [number, "null"]}
        gap: {type: [number, "null"], minimum: 0}
        elapsed: {type: number, minimum: 0}

    # Generators drop what stands beside a $ref, so each tag is joined to its schema with allOf.
    Event:
      oneOf:
        - allOf:
            - $ref: "#/components/schemas/Job"
            - type: object
              required: [event]
              properties:
                event: {type: string, enum: [status, end]}
        - allOf:
            - $ref: "#/components/schemas/Solution"
            - type: object
              required: [event]
              properties:
                event: {type: string, const: solution}
        - allOf:
            - $ref: "#/components/schemas/Bound"
            - type: object
              required: [event]
              properties:
                event: {type: string, const: bound}

    Duals:
      type: object
      description: A column's reduced cost is cost - Σ tasks - Σ uses × limits.
      required: [value, converged, below, closed, tasks, limits]
      properties:
        value: &lpValue {type: [number, "null"], description: The LP's objective.}
        converged: &converged
          type: boolean
          description: If false, the value and the duals are estimates.
        below: &below
          type: number
          description: >-
            A new column is wanted if its reduced cost is under this. The change penalty and the price
            of max_changes are already taken off.
        closed: &closed
          type: array
          items: {type: string}
          description: Do not answer these prices with a column that holds one of these tasks.
        tasks: &duals {type: object, additionalProperties: {type: number}, description: Duals by id.}
        limits: *duals

    Prices:
      type: object
      description: One round of asking for columns, with the members of Duals.
      required: [round, value, converged, below, closed, tasks, limits]
      properties:
        round: {type: integer, minimum: 1}
        value: *lpValue
        converged: *converged
        below: *below
        closed: *closed
        tasks: *duals
        limits: *duals

    NewColumns:
      type: object
      additionalProperties: false
      properties:
        round:
          type: integer
          minimum: 0
          description: >-
            The round that they answer; by default, the latest. For an earlier one they are only
            added.
        columns:
          type: array
          items: {$ref: "#/components/schemas/Column"}
          description: >-
            Required unless `last` is true. A column without an id gets one made from its content.
        last: {type: boolean, description: Closes the pool.}

    ColumnsReceipt:
      type: object
      required: [added, columns, warnings]
      properties:
        added: {type: integer, description: How many were new.}
        columns: {type: integer, description: How many the pool has with them.}
        warnings: {type: array, items: {type: string}}

    ErrorCode:
      type: string
      enum: [empty_input, unknown_format, bad_encoding, malformed_gzip, malformed_json,
             malformed_orlib, malformed_mps, malformed_lp, malformed_csv, malformed_form, unauthorized,
             foreign_host, foreign_origin, not_found, no_solution, method_not_allowed,
             idempotency_conflict, parent_unsolved, lp_infeasible, pool_closed,
             too_large, unknown_member, duplicate_member,
             missing_member, invalid_value, unsupported, duplicate_id, unknown_task, unknown_limit,
             repeated_task, empty_column, unknown_column, overlapping_columns, locked_column,
             queue_full, internal_error, crashed, busy, out_of_memory, store_unavailable,
             shutting_down]

    Error:
      type: object
      description: >-
        RFC 9457 problem details. An unknown path gets one with status 404, and a wrong method one
        with status 405 and an Allow header.
      required: [title, status, code, detail]
      properties:
        title: {type: string}
        status: {type: integer}
        code: {$ref: "#/components/schemas/ErrorCode"}
        detail: {type: string}
        part:
          type: string
          description: The form field that `pointer` and `line` are about, if not the problem.
        pointer: {type: string, description: A JSON Pointer into the input.}
        line: {type: integer, minimum: 1}
