// How an answer is read, shown while it is typed.

import { announce, element, focusableIfWide } from "./controls.js";
import * as server from "./server.js";

const PAUSE_MS = 250;
const SPEECH_PAUSE_MS = 900;

export class Preview {
  #timer;
  #turn = 0;

  constructor(root, editor, problem, name) {
    Object.assign(this, { root, editor, problem, name });
  }

  update({ spoken }) {
    clearTimeout(this.#timer);
    const turn = ++this.#turn;
    const text = this.editor.text;
    if (!text.trim()) return this.root.replaceChildren();
    this.#timer = setTimeout(async () => {
      const reply = await server.preview(this.problem, this.name, text).catch((failure) => ({ failure }));
      if (turn !== this.#turn) return; // a reply to older text
      const words = this.#show(reply);
      if (spoken && words && this.root.offsetParent) announce(words, SPEECH_PAUSE_MS);
    }, PAUSE_MS);
  }

  // Returns what a screen reader should say.
  #show({ readings, error, failure }) {
    if (failure) return this.#say("", `No preview: ${failure.message}`);
    if (error) {
      const place = this.editor.markError(error.offset);
      if (place !== null) return this.#say("error", place + error.message);
      const count = this.editor.emptyCells;
      return this.#say("", `${count} ${count === 1 ? "cell" : "cells"} to fill in.`);
    }
    this.root.replaceChildren(
      ...readings.flatMap(({ text, mathml }, index) => {
        const formula = element("div", "formula", text);
        if (mathml) formula.innerHTML = mathml; // printed by the server from its own tree
        return [element("span", "", index ? "or" : "Read as"), formula];
      }),
    );
    if (readings.length > 1) this.root.append(element("span", "", "Each is tried. Brackets settle it."));
    focusableIfWide(this.root);
    return readings.length ? `Read as ${readings.map(({ text }) => text).join(", or ")}` : "";
  }

  #say(className, text) {
    this.root.replaceChildren(element("span", className, text));
    return text;
  }
}
