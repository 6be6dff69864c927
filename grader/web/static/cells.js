// A grid's cells as the one text that is marked, `[a, b; c, d]`, and back.

// An empty cell must not vanish, or the rest could read as a smaller matrix.
const BLANK = "?";

// The pieces of `text` between separators that stand outside all brackets.
function splitOutsideBrackets(text, separator) {
  const pieces = [""];
  let depth = 0;
  for (const letter of text) {
    depth += "([{".includes(letter) - ")]}".includes(letter);
    if (depth < 0) return null;
    if (depth === 0 && letter === separator) pieces.push("");
    else pieces[pieces.length - 1] += letter;
  }
  return depth === 0 ? pieces : null;
}

// Also gives `origins`: for each cell, the offset in the text of its first character, in code points.
export function joinCells(cells, columns) {
  if (cells.every((cell) => !cell.trim())) return { text: "", origins: [] };
  let text = "[";
  const origins = cells.map((cell, index) => {
    if (index) text += index % columns ? ", " : "; ";
    const entry = cell.trim().replace(/[\r\n]/g, " ") || BLANK;
    // Brackets keep a decimal comma inside its cell.
    const enclosed = [",", ";"].some((separator) => splitOutsideBrackets(entry, separator)?.length > 1);
    const origin = [...text].length + enclosed - (cell.trim() ? cell.search(/\S/) : 0);
    text += enclosed ? `(${entry})` : entry;
    return origin;
  });
  return { text: `${text}]`, origins };
}

// Null unless the text is plainly a matrix of that size: a guess could change what it means.
export function splitCells(text, count, columns) {
  if (!text.trim()) return Array(count).fill("");
  const inside = text.trim().match(/^\[([^]*)\]$/)?.[1];
  if (inside === undefined || /[^;\s]\s*\n\s*\S/.test(inside)) return null;
  const rows = splitOutsideBrackets(inside, ";")?.map((row) => splitOutsideBrackets(row, ","));
  if (rows?.length !== count / columns || rows.some((row) => row.length !== columns)) return null;
  const cells = rows.flat().map((cell) => cell.trim());
  return cells.every(Boolean) ? cells.map((cell) => (cell === BLANK ? "" : cell)) : null;
}
