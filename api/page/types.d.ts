// What the page reads of the schemas in openapi.yaml, and what it uses of Chart.js.

interface Job {
  id: string;
  name: string | null;
  parent: string | null;
  priority?: number;
  status: "queued" | "running" | "finished" | "cancelled" | "failed";
  outcome: "optimal" | "infeasible" | "gap_limit" | "time_limit" | null;
  objective: number | null;
  bound: number | null;
  solution_count: number;
  uncoverable_tasks: string[] | null;
  limits_to_relax?: string[] | null;
  tasks_to_uncover?: string[] | null;
  edits?: {
    remove_tasks?: string[];
    keep_baseline?: boolean;
    initial_solution?: string[];
    counts: Record<string, number>;
  } | null;
  size: { tasks: number; columns: number };
  options: { method: string; time_limit: number };
  warnings: string[];
  error: { code: string; detail: string } | null;
  created_at: string;
  started_at: string | null;
}

interface JobPage {
  jobs: Job[];
  next: string | null;
}

type JobEvent =
  | (Job & { event: "status" | "end" })
  | { event: "solution"; seq: number; objective: number; source: string; elapsed: number }
  | { event: "bound"; bound: number; elapsed: number };

interface Solution {
  seq: number;
  columns: string[];
  changes: { added: string[] } | null;
}

interface Flight {
  id: string;
  from: string;
  to: string;
  departs: string;
  arrives: string;
  deadhead?: boolean;
}

interface Column {
  id: string;
  cost: number | null;
  tasks: string[] | null;
  base?: string;
  stranded?: boolean;
  legs?: Flight[];
  duties?: { starts: string; ends: string; legs: number }[];
}

interface Limit {
  id: string;
  min?: number | null;
  max?: number | null;
  under_cost?: number | null;
  over_cost?: number | null;
}

interface Plan {
  seq: number;
  objective: number;
  cost: number;
  uncovered_cost: number | null;
  change_penalty: number;
  columns: (Column & { added: boolean; locked: boolean })[];
  removed: Column[];
  /** Only a schedule's have the members of a flight. */
  uncovered: (Flight & { uncovered_cost: number; reason?: string | null })[];
  overcovered: { id: string }[];
  limits: Record<string, number>;
  limit_rules: Limit[];
  stranded?: string[];
  totals?: { costs: { changes: number } };
  schedule?: { now: string | null; bases: { id: string }[]; cancelled: Flight[]; retimed: Flight[] };
}

interface Duals {
  converged: boolean;
  tasks: Record<string, number>;
  limits: Record<string, number>;
}

interface Inspection {
  format: "json" | "csv" | "mps" | "lp" | "orlib";
  encoding: string;
  csv: { headers: { name: string; role: string }[] } | null;
  size: { tasks: number; columns: number };
  schedule?: { bases: { id: string }[]; rules: Record<string, number>; flights: Flight[] };
  limits: Limit[];
  initial_count: number | null;
  columns: Column[];
  warnings: string[];
}

interface Refusal {
  title: string;
  detail: string;
  code?: string;
  part?: string;
  pointer?: string;
  line?: number;
}

/** A cost or a bound at a time. Only a plan's has `seq` and `source`. */
interface Sample {
  elapsed: number;
  value: number;
  seq?: number;
  source?: string;
}

/** An axis runs from `min` to `max` in the units that `place` gives. */
interface Scale {
  min: number;
  max: number;
  place(value: number): number;
  ticks: { value: number; label: string }[];
}

type Kind = "schedule" | "pool";

/** A flight with its times in minutes, as all times are from here on. */
interface Leg extends Flight {
  start: number;
  end: number;
}

interface Closure {
  airport: string;
  from: number;
  until: number;
}

/** A column, or an uncovered task. */
interface Row {
  kind: "kept" | "altered" | "new" | "removed" | "uncovered";
  id: string;
  cost: number | null;
  base: string;
  stranded: boolean;
  tasks: string[];
  legs: Leg[];
  duties: { start: number; end: number; size: number }[];
  start: number;
  /** What a search looks in: ids and airports in lower case, each between line breaks. */
  words: string;
  /** The row that a changed one replaces. */
  before?: Row;
  reason?: string | null;
}

/** A line of the timeline. */
interface Lane {
  kind: Row["kind"] | "before" | "cancelled" | "heading";
  label: string;
  legs: Leg[];
  row?: Row;
  start: number;
  end: number;
}

declare class Chart {
  constructor(canvas: HTMLCanvasElement, config: object);
  data: { datasets: object[] };
  options: { scales: object };
  update(): void;
  destroy(): void;
}
