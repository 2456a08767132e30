// A client on the SDK that @hey-api/openapi-ts generates.
import { expect, TINY, type Same } from "./expect.js";
import { client } from "./generated/hey/client.gen.js";
import { formDataBodySerializer } from "./generated/hey/client/index.js";
import * as isud from "./generated/hey/index.js";

true satisfies Same<Extract<isud.Job["outcome"], null>, null>;
true satisfies Same<isud.Job["options"]["time_limit"], number>;
({ pivots: 1, phases: { first: 2 } }) satisfies isud.Job["statistics"];
({}) satisfies isud.Edits;

export async function run(baseUrl: string): Promise<void> {
  client.setConfig({ baseUrl });
  const columns = [{ cost: 5, tasks: [1] }, { cost: 5, tasks: [2] }, { cost: 8, tasks: [1, 2] }];
  const body = { problem: { columns }, initial_solution: [1, 2] };
  const { data: job } = await isud.submitJob({ body });
  const path = { id: job!.id };
  const objectives: number[] = [];
  let outcome: isud.Job["outcome"] = null;
  for await (const event of (await isud.streamEvents({ path, sseMaxRetryAttempts: 1 })).stream) {
    if (typeof event !== "object") continue;
    if (event.event === "solution") objectives.push(event.objective);
    if (event.event === "end") outcome = event.outcome;
  }
  expect([objectives, outcome], [[10, 8], "optimal"]);

  const { data: repair } = await isud.reoptimizeJob({ path, body: { remove_columns: [3] } });
  const { data: ended } = await isud.getJob({ path: { id: repair!.id }, query: { wait: 60 } });
  expect(ended?.objective, 10);

  // The SDK has a function for only one of an operation's media types, which is JSON.
  const { data: uploaded } = await client.post<isud.SubmitJobResponses>({
    ...formDataBodySerializer,
    url: "/v1/jobs",
    headers: { "Content-Type": null },
    body: { problem: new Blob([TINY]), time_limit: 60 } satisfies isud.SubmissionForm,
  });
  expect(uploaded?.size.columns, 3);

  await isud.deleteJob({ path });
  expect((await isud.getJob({ path })).error?.code, "not_found");
}
