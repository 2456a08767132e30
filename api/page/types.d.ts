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

interface Plan {
  seq: number;
  objective: number;
  cost: number;
  uncovered_cost: number | null;
  change_penalty: number;
  columns: { id: string; cost: number; tasks: string[]; added: boolean; locked: boolean }[];
  removed: { id: string; cost: number | null; tasks: string[] | null }[];
  uncovered: { id: string; uncovered_cost: number }[];
  overcovered: { id: string; overcover_cost: number }[];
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

/** The edits being prepared for a job. */
interface Draft {
  cancelled: Set<string>;
  locked: Set<string>;
  fields: Record<string, string>;
}

declare class Chart {
  constructor(canvas: HTMLCanvasElement, config: object);
  data: { datasets: object[] };
  options: { scales: object };
  update(): void;
  destroy(): void;
}
