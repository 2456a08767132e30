// A client on the types that openapi-typescript generates.
import createClient from "openapi-fetch";
import { expect, TINY, type Same } from "./expect.js";
import type { components, paths } from "./generated/schema.js";

type Schemas = components["schemas"];
type Job = Schemas["Job"];

true satisfies Same<Extract<Job["outcome"], null>, null>;
true satisfies Same<Job["options"]["time_limit"], number>;
({ pivots: 1, phases: { first: 2 } }) satisfies Job["statistics"];
({}) satisfies Schemas["Edits"] & Schemas["SolverOptions"];
type Bodies = paths["/v1/jobs"]["post"]["requestBody"]["content"];
// @ts-expect-error A body with no type at all would turn off the checks of the other bodies.
({ colums: [] }) satisfies Bodies[keyof Bodies];

function describe(event: Schemas["Event"]): string {
  switch (event.event) {
    case "status":
    case "end":
      return `${event.status} ${event.outcome}`;
    case "solution":
      return `plan ${event.columns}`;
    case "bound":
      return `bound ${event.bound.toFixed()}`;
  }
}

export async function run(baseUrl: string): Promise<void> {
  const client = createClient<paths>({ baseUrl });
  const { data: job } = await client.POST("/v1/jobs", {
    body: { problem: new Blob([TINY]), initial_solution: new Blob(["1 2"]), time_limit: 60 },
    bodySerializer(body) {
      const form = new FormData();
      for (const [name, value] of Object.entries(body))
        form.append(name, value instanceof Blob ? value : String(value));
      return form;
    },
  });
  const params = { path: { id: job!.id } };
  const stream = await client.GET("/v1/jobs/{id}/events", { params, parseAs: "text" });
  const events = stream.data!.match(/(?<=^data: ).*/gm)!.map((line) => describe(JSON.parse(line)));
  expect(events.filter((text) => text.startsWith("plan")), ["plan 1,2", "plan 3"]);
  expect(events.at(-1), "finished optimal");

  const { data: repair } = await client.POST("/v1/jobs/{id}/reoptimize", {
    params,
    body: { remove_columns: [3] },
  });
  const { data: ended } = await client.GET("/v1/jobs/{id}", {
    params: { path: { id: repair!.id }, query: { wait: 60 } },
  });
  expect(ended?.objective, 10);

  await client.DELETE("/v1/jobs/{id}", { params });
  expect((await client.GET("/v1/jobs/{id}", { params })).error?.code, "not_found");
}
