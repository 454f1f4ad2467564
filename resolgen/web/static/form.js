// The form as data: reading it, finding a field by its key, adding and removing rows, and pasting from Excel.

const parentField = (element) => element.parentElement.closest("[data-kind]");
const ownFields = (element) =>
  [...element.querySelectorAll("[data-kind]")].filter((each) => parentField(each) === element);
const entriesOf = (list) => [...list.querySelector(":scope > ol").children];
const fieldOf = (entry) => entry.querySelector("[data-kind]");

export const CONTROLS = "input:not([type=hidden]), select, textarea";

export function read(field) {
  switch (field.dataset.kind) {
    case "block":
      return Object.fromEntries(ownFields(field).map((each) => [each.dataset.key, read(each)]));
    case "list":
      return entriesOf(field).map((entry) => ({
        origin: entry.dataset.origin === "" ? null : Number(entry.dataset.origin),
        value: read(fieldOf(entry)),
      }));
    case "six":
      return [...field.querySelectorAll("input")].map((input) => input.value);
    case "fixed":
      return field.value;
    default:
      return field.querySelector(CONTROLS).value;
  }
}

// The field at a finding's key, or the nearest one above it.
export function locate(field, [step, ...rest]) {
  if (step === undefined) return field;
  if (field.dataset.kind === "list") {
    // A single set of powers is written without a list, so its key has no index.
    const indexed = typeof step === "number";
    const entry = entriesOf(field)[indexed ? step : 0];
    return entry ? locate(fieldOf(entry), indexed ? rest : [step, ...rest]) : field;
  }
  const child = ownFields(field).find((each) => each.dataset.key === step && each.dataset.kind !== "fixed");
  return child ? locate(child, rest) : field;
}

// The field's name as the form shows it, with the rows that hold it: «Liquidación 1 · Trimestre 2 · Precio».
export function nameOf(field) {
  const names = [field.querySelector(":scope > label > span, :scope > legend, :scope > summary")?.firstChild.textContent];
  for (let row = field.closest("li.card"); row; row = row.parentElement.closest("li.card")) {
    names.unshift(`${row.querySelector(".entry-name").textContent} ${[...row.parentElement.children].indexOf(row) + 1}`);
  }
  return names.filter(Boolean).map((name) => name.trim()).join(" · ");
}

// Notes where each row stands now. The function returned records that the file has them there.
export function positions(form) {
  const rows = [...form.querySelectorAll("li[data-origin]")];
  const indexes = rows.map((row) => [...row.parentElement.children].indexOf(row));
  return () => rows.forEach((row, index) => (row.dataset.origin = indexes[index]));
}

function addEntry(button) {
  const list = button.closest("[data-kind=list]");
  const previous = entriesOf(list).at(-1)?.querySelector("[data-key=trimestre] input")?.value.match(/^(\d{4})T([1-4])$/);
  const entry = button.nextElementSibling.content.firstElementChild.cloneNode(true);
  list.querySelector(":scope > ol").append(entry);
  if (previous && list.dataset.key === "trimestres") {
    const [year, quarter] = [Number(previous[1]), Number(previous[2])];
    entry.querySelector("input").value = quarter === 4 ? `${year + 1}T1` : `${year}T${quarter + 1}`;
  }
  return entry;
}

const adderOf = (list) => list.querySelector(":scope > .adders > [data-adds]");

function useButton(button) {
  const entry = button.closest("li");
  if ("adds" in button.dataset) {
    addEntry(button).querySelector(`${CONTROLS}, button`).focus();
  } else if ("removes" in button.dataset) {
    const filled = [...entry.querySelectorAll(CONTROLS)].filter((control) => control.value).length;
    if (filled > 3 && !confirm("¿Quitar esta entrada con todos sus datos?")) return;
    adderOf(parentField(entry)).focus();
    entry.remove();
  } else {
    if (button.dataset.moves === "up") entry.previousElementSibling?.before(entry);
    else entry.nextElementSibling?.after(entry);
    button.focus();
  }
}

// Each pasted row fills one quarter, from the cell that has the cursor. A block that does not fit is refused whole.
function pasteBlock(input, text) {
  let six = input.closest("[data-kind=six]");
  const inQuarter = parentField(parentField(six))?.dataset.key === "trimestres";
  let rows = text.replace(/[\r\n]+$/, "").split(/\r?\n/).map((row) => row.split(/[\t;]/));
  if (!inQuarter && rows.every((row) => row.length === 1)) rows = [rows.flat()];
  const start = [...six.querySelectorAll("input")].indexOf(input);
  const quarters = inQuarter ? entriesOf(parentField(parentField(six))) : [];
  // A lone first quarter grows to take the block; a season touches five at most.
  const room = !inQuarter ? 1 : quarters.length === 1 ? 5 : quarters.length - quarters.indexOf(six.closest("li"));
  const hasHeadings = rows.flat().some((cell) => /^\s*\p{L}/u.test(cell));
  if (hasHeadings || rows.length > room || rows.some((row) => start + row.length > 6)) {
    return "El bloque no cabe: copie solo las cifras, sin cabecera ni totales, con una fila por trimestre.";
  }
  rows.forEach((row, index) => {
    if (index) {
      const entry = six.closest("li");
      const next = entry.nextElementSibling ?? addEntry(adderOf(parentField(entry)));
      six = next.querySelector(`[data-key=${six.dataset.key}]`);
    }
    row.forEach((cell, column) => (six.querySelectorAll("input")[start + column].value = cell.trim()));
  });
  return "";
}

export function enable(form, onChange, onRefusal) {
  form.addEventListener("input", onChange);
  form.addEventListener("click", (event) => {
    const button = event.target.closest("[data-adds], [data-removes], [data-moves]");
    if (!button) return;
    useButton(button);
    onChange();
  });
  form.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text");
    if (!event.target.closest("[data-kind=six]") || !/[\t;\n]/.test(text.trim())) return;
    event.preventDefault();
    const problem = pasteBlock(event.target, text);
    if (problem) onRefusal(problem);
    else onChange();
  });
}
