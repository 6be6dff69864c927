// Ask for feedback and hand it to the parts.

import { announce, busy } from "./controls.js";
import { answerIn, answersOf } from "./part.js";
import * as server from "./server.js";

export const points = (value) => String(Number(value.toFixed(2)));

// `sent` holds the answers that were marked. A part that was edited since gets no verdict on its old text.
export function showResult(result, sent, parts) {
  for (const part of parts.filter((each) => each.text === answerIn(sent, each))) {
    const marked = result.problems.find(({ id }) => id === part.problem);
    part.show(marked.parts.find(({ name }) => name === part.name));
  }
}

// The whole problem is sent, since an answer may follow from an earlier one.
export function checkPart(part, siblings) {
  return busy(part.button, part.notice, "Not checked", async () => {
    if (!part.text) throw new Error("type an answer first.");
    const sent = answersOf(siblings);
    const shown = siblings.filter((each) => each === part || (each.hasFeedback && each.text));
    showResult(await server.check(sent), sent, shown);
    const lines = [...part.outcome.querySelectorAll(".feedback > p")].map((line) => line.textContent);
    if (part.result) announce(lines.join(". "));
  });
}

// Returns a sentence that sums up.
export async function checkAll(parts) {
  const sent = answersOf(parts);
  const result = await server.check(sent);
  showResult(result, sent, parts);
  const marked = result.problems.flatMap(({ id, parts }) => parts.map((part) => ({ id, ...part })));
  const lines = Object.entries(server.settings.labels).flatMap(([status, label]) => {
    const names = marked.filter((part) => part.status === status).map(({ id, name }) => `${id} ${name}`);
    return names.length && status !== "correct" ? [`${label}: ${names.join(", ")}.`] : [];
  });
  return [`Checked: ${points(result.score)} of ${points(result.max_score)} points.`, ...lines].join("\n");
}
