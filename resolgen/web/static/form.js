// The form as data: reading it, finding a field by its key, and adding and removing rows.

export const parentField = (element) => element.parentElement.closest("[data-kind]");
const ownFields = (element) =>
  [...element.querySelectorAll("[data-kind]")].filter((each) => parentField(each) === element);
export const entriesOf = (list) => [...list.querySelector(":scope > ol").children];
const fieldOf = (entry) => entry.querySelector("[data-kind]");
const bare = (text) => text.replace(/[\W_]/g, "").toLowerCase();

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
  if (["precios", "fuentes_de_precios"].includes(field.dataset.key)) {
    const rows = entriesOf(field);
    const row = rows[step.match(/^fila_(\d+)_/)?.[1] - 1] ?? rows.find((each) => bare(each.querySelector("input").value) === bare(step));
    return row ? fieldOf(row) : field;
  }
  if (field.dataset.kind === "list") {
    // A single set of powers is written without a list, so its key has no index.
    const indexed = typeof step === "number";
    const entry = entriesOf(field)[indexed ? step : 0];
    return entry ? locate(fieldOf(entry), indexed ? rest : [step, ...rest]) : field;
  }
  const child = ownFields(field).find((each) => each.dataset.key === step && each.dataset.kind !== "fixed");
  return child ? locate(child, rest) : field;
}

// Notes where each row stands now. The function returned records that the file has them there.
export function positions(form) {
  const rows = [...form.querySelectorAll("li[data-origin]")];
  const indexes = rows.map((row) => [...row.parentElement.children].indexOf(row));
  return () => {
    for (const [index, row] of rows.entries()) row.dataset.origin = indexes[index];
  };
}

function addEntry(button) {
  const list = button.closest("[data-kind=list]");
  const previous = entriesOf(list).at(-1)?.querySelector("[data-key=trimestre] input")?.value.match(/^(\d{4})T([1-4])$/);
  const entry = button.nextElementSibling.content.firstElementChild.cloneNode(true);
  list.querySelector(":scope > ol").append(entry);
  if (previous && ["trimestres", "precios"].includes(list.dataset.key)) {
    const [year, quarter] = [Number(previous[1]), Number(previous[2])];
    entry.querySelector("input").value = quarter === 4 ? `${year + 1}T1` : `${year}T${quarter + 1}`;
  }
  return entry;
}

const adderOf = (list) => list.querySelector(":scope > .adders > [data-adds]");
export const addTo = (list) => addEntry(adderOf(list));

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

export function enable(form, onChange) {
  form.addEventListener("input", onChange);
  form.addEventListener("click", (event) => {
    const button = event.target.closest("[data-adds], [data-removes], [data-moves]");
    if (!button) return;
    useButton(button);
    onChange();
  });
}
