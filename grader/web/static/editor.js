// Where one answer is typed: a text box, or a grid of cells that stands for the same text.

import { joinCells, splitCells } from "./cells.js";
import { element } from "./controls.js";

class Field {
  constructor(root) {
    this.root = root;
    this.box = root.querySelector("textarea");
    this.backdrop = root.querySelector(".backdrop");
    this.box.readOnly = false; // not before, or the draft would replace what was typed while the page loaded
  }

  set(text) {
    this.box.value = text;
    this.unmark();
  }

  unmark() {
    this.backdrop.textContent = this.box.value;
    this.box.removeAttribute("aria-invalid");
  }

  markError(offset) {
    const letters = [...this.box.value];
    const at = Math.max(0, Math.min(offset, letters.length - 1));
    const mark = element("mark", "", letters[at]);
    this.backdrop.replaceChildren(letters.slice(0, at).join(""), mark, letters.slice(at + 1).join(""));
    this.box.setAttribute("aria-invalid", "true");
  }
}

export class Editor {
  constructor(root, { onInput, onCheck }) {
    this.wholeBox = root.querySelector(".whole");
    this.grid = root.querySelector(".grid");
    this.switch = root.querySelector(".switch");
    this.whole = new Field(this.wholeBox.querySelector(".field"));
    this.cells = [...root.querySelectorAll(".grid .field")].map((cell) => new Field(cell));
    this.columns = Number(this.grid?.dataset.columns);
    this.prefersGrid = this.isGrid;
    const isOneLine = "oneLine" in this.wholeBox.dataset;

    for (const field of [this.whole, ...this.cells]) {
      field.box.addEventListener("input", () => {
        this.unmark();
        onInput();
      });
      field.box.addEventListener("keydown", (event) => {
        const checks = event.ctrlKey || event.metaKey || (isOneLine && !event.shiftKey);
        if (event.key !== "Enter" || event.isComposing || !(checks || this.isGrid)) return;
        event.preventDefault();
        const next = !checks && this.cells[this.cells.indexOf(field) + 1];
        if (next) next.box.focus();
        else onCheck();
      });
    }
    this.grid?.addEventListener("paste", (event) => this.#takeWholeMatrix(event) && onInput());
  }

  get isGrid() {
    return this.wholeBox.hidden;
  }

  get text() {
    return this.isGrid ? this.#joined().text : this.whole.box.value;
  }

  get emptyCells() {
    return this.isGrid ? this.cells.filter((cell) => !cell.box.value.trim()).length : 0;
  }

  get draft() {
    return { text: this.text, cells: this.isGrid ? this.#typed() : null };
  }

  // A text alone goes into the grid only if it comes back out letter for letter.
  restore({ text, cells }) {
    if (cells === undefined && this.prefersGrid) {
      const split = this.#split(text);
      if (split && joinCells(split, this.columns).text === text) return this.#show(text, split);
    }
    this.#show(text, this.grid && cells?.length === this.cells.length ? cells : null);
  }

  // From grid to text or back. False if the text does not split into the cells.
  toggle() {
    const cells = this.isGrid ? null : this.#split(this.text);
    if (!this.isGrid && !cells) return false;
    this.#show(this.text, cells);
    return true;
  }

  focus() {
    (this.isGrid ? this.cells[0] : this.whole).box.focus();
  }

  unmark() {
    for (const field of [this.whole, ...this.cells]) field.unmark();
  }

  // Marks that place in the text. Returns words for it, or null if it is only an empty cell.
  markError(offset) {
    if (!this.isGrid) {
      this.whole.markError(offset);
      return "";
    }
    const { origins } = this.#joined();
    const index = Math.max(0, origins.findLastIndex((origin) => origin <= offset));
    if (!this.cells[index].box.value.trim()) return null;
    this.cells[index].markError(offset - origins[index]);
    return `Row ${Math.floor(index / this.columns) + 1}, column ${(index % this.columns) + 1}: `;
  }

  markWrong(places) {
    const wrong = places.map(([row, column]) => (row - 1) * this.columns + column - 1);
    this.cells.forEach((cell, index) => cell.root.classList.toggle("wrong", wrong.includes(index)));
  }

  #typed() {
    return this.cells.map((cell) => cell.box.value);
  }

  #joined() {
    return joinCells(this.#typed(), this.columns);
  }

  #split(text) {
    return splitCells(text, this.cells.length, this.columns);
  }

  #show(text, cells) {
    this.whole.set(cells ? "" : text);
    this.cells.forEach((cell, index) => cell.set(cells?.[index] ?? ""));
    this.wholeBox.hidden = Boolean(cells);
    if (!this.grid) return;
    this.grid.hidden = !cells;
    this.switch.textContent = cells ? "Type as text" : "Use a grid";
  }

  // Only into an empty grid, so that nothing typed is overwritten.
  #takeWholeMatrix(event) {
    const pasted = event.clipboardData.getData("text").trim();
    if (this.text || !/;.*\S|\n|\[\[|\\begin|\{\{|^\[.*,.*\]$/.test(pasted)) return false;
    event.preventDefault();
    this.#show(pasted, this.#split(pasted));
    this.focus();
    return true;
  }
}
