// Blocks copied from Excel, and lists of names. What does not fit is refused whole.

import { addTo, entriesOf, parentField } from "./form.js";
import { Refusal } from "./shared.js";

// The lists whose entries are a sheet's rows, with how many each may grow to.
const MOST_ROWS = { trimestres: 5, meses: 12, pmax_kw: 12, precios: 200, pagos: 200 };
const DOES_NOT_FIT = "El bloque no cabe: copie solo las cifras, sin cabecera ni totales, con una fila por trimestre, mes o juego.";

const inputsOf = (element) => [...element.querySelectorAll("input:not([type=hidden])")];
const linesOf = (text) => text.replace(/[\r\n]+$/, "").split(/\r?\n|\r/);
const keyOf = (input) => parentField(input).dataset.key;
const isQuarter = (input) => ["trimestre", "mes"].includes(keyOf(input));

function put(input, text) {
  input.value = text.trim();
  parentField(input).dataset.left = "";
}

function pasteNames(input, text) {
  const names = linesOf(text).flatMap((line) => line.split("\t")).map((name) => name.replace(/^\s*([-–•·\uf0b7]|\d+[.)])(\s+|$)/, "").trim()).filter(Boolean);
  const board = input.closest("[data-key=sala]");
  const list = board.querySelector("[data-key=consejeros]");
  if (list.contains(input)) {
    let row = input.closest("li");
    put(input, names.shift() ?? "");
    for (const name of names) {
      const next = addTo(list);
      row.after(next);
      row = next;
      put(inputsOf(row)[0], name);
    }
  } else if (keyOf(input) === "presidencia" && names.length > 2) {
    put(input, names.shift());
    put(inputsOf(board).at(-1), names.pop());
    for (const row of entriesOf(list)) row.remove();
    for (const name of names) put(inputsOf(addTo(list))[0], name);
  } else {
    throw new Refusal(["Pegue la Sala entera en «Presidencia», o solo los consejeros en uno de ellos."]);
  }
}

// A set's three or five powers, in a row or in a column, end at its last box. One more figure before them is «Meses».
function asPowerSets(input, rows) {
  if (!["meses", "tipo_1", "tipo_3"].includes(keyOf(input))) return [input, rows];
  const isColumn = rows.every((row) => row.length === 1) && (rows.length === 3 || (rows.length === 5 && keyOf(input) !== "tipo_3"));
  const sets = isColumn ? [rows.flat()] : rows;
  const boxes = inputsOf(input.closest("li"));
  const width = sets[0].length;
  if (keyOf(input) === "tipo_3" || !sets.every((row) => row.length === width)) return [input, sets];
  if (width === 4 && keyOf(input) === "meses") return [input, sets.map(([months, ...powers]) => [months, "", "", ...powers])];
  return [[3, 5].includes(width) ? boxes.at(-width) : input, sets];
}

// From the cell that has the cursor, rightwards and downwards.
function pasteBlock(cursor, text, list, six) {
  const lines = linesOf(text).map((line) => line.split(/[\t;]/));
  let [input, rows] = list?.dataset.key === "pmax_kw" ? asPowerSets(cursor, lines) : [cursor, lines];
  const entry = list && input.closest("li");
  const cells = inputsOf(entry ?? six).slice(inputsOf(entry ?? six).indexOf(input));
  const isPrice = keyOf(input) === "precio";
  // Six values may stand in a column, and a season's prices in a row.
  const isAcross = list?.dataset.key === "precios" ? isPrice || isQuarter(input) && rows[0].length > 2 : isPrice && rows.length === 1 && rows[0].length <= 5;
  if (list ? isAcross && rows[0].length > 1 : rows.every((row) => row.length === 1)) {
    rows = rows[0].map((_, column) => rows.map((row) => row[column] ?? ""));
  }
  const entries = list ? entriesOf(list) : [];
  // A row beyond a year's four quarters, or its twelve months, is more likely one of totals.
  const grows = list && (list.dataset.key !== "trimestres" || entries.length === 1 || entries.indexOf(entry) + rows.length <= 4);
  const room = !list ? 1 : (grows ? MOST_ROWS[list.dataset.key] : entries.length) - entries.indexOf(entry);
  // A row may run past a group of six only to fill the entry, so that a column of totals is never taken for energy.
  const inSix = cells.findIndex((cell) => cell.closest(".six"));
  const endOfSix = inSix < 0 ? cells.length : cells.findLastIndex((cell) => cell.closest(".six") === cells[inSix].closest(".six")) + 1;
  const fits = (row) => row.length <= endOfSix || row.length === cells.length;
  const isHeading = (row) => row.some((cell, column) => /^\s*\p{L}/u.test(cell) && !(/\d/.test(cell) && isQuarter(cells[column])));
  if (rows.length > room || !rows.every(fits) || rows.some(isHeading)) throw new Refusal([DOES_NOT_FIT]);
  let target = entry ?? six;
  rows.forEach((row, index) => {
    if (index) target = target.nextElementSibling ?? addTo(list);
    for (const [column, cell] of row.entries()) {
      const box = inputsOf(target).slice(-cells.length)[column];
      // Excel shows a zero as a dash, or as nothing.
      put(box, /^\s*[-–]\s*€?\s*$/.test(cell) || (box.closest(".six") && !cell.trim()) ? "0" : cell);
    }
  });
}

export function enablePasting(form, onChange, onRefusal) {
  form.addEventListener("paste", (event) => {
    const [input, text] = [event.target, event.clipboardData.getData("text")];
    const [list, six, board] = ["[data-kind=list]", ".six", "[data-key=sala]"].map((selector) => input.closest(selector));
    const rows = list?.dataset.key in MOST_ROWS ? list : null;
    if (input.closest("[data-key=registros_kw]") && /[\t\n]/.test(text.trim())) {
      event.preventDefault();
      put(input, linesOf(text).flatMap((line) => line.split("\t")).map((cell) => cell.trim() || "-").join("; "));
      onChange();
      return;
    }
    if (!input.matches("input") || !(board ? /[\t\n]/ : /[\t;\n]/).test(text.trim()) || !(rows || six || board)) return;
    event.preventDefault();
    try {
      if (board) pasteNames(input, text);
      else pasteBlock(input, text, rows, six);
      onChange();
    } catch (error) {
      onRefusal(error);
    }
  });
}
