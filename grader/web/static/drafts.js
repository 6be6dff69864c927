// Drafts in the browser's storage. Each part has its own key, so that two tabs do not undo each other.

import { byId } from "./controls.js";
import { settings } from "./server.js";

const VERSION = 1;

const keyOf = (part) =>
  JSON.stringify(["grader-draft", VERSION, settings.assignment, settings.owner, part.problem, part.name]);

function warn() {
  byId("no-drafts").hidden = false;
}

// What `Editor.draft` gave, or null if there is none.
export function loadDraft(part) {
  try {
    const draft = JSON.parse(localStorage.getItem(keyOf(part)));
    return typeof draft?.text === "string" ? draft : null;
  } catch (error) {
    if (!(error instanceof SyntaxError)) warn();
    return null;
  }
}

export function saveDraft(part, draft) {
  try {
    localStorage.setItem(keyOf(part), JSON.stringify(draft));
  } catch {
    warn();
  }
}

export function onDraftFromOtherTab(part, listener) {
  addEventListener("storage", (event) => {
    const draft = event.key === keyOf(part) && loadDraft(part);
    if (draft) listener(draft);
  });
}
