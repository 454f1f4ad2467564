// Shows each finding twice: in the list beside the preview, and at its field.
// A field is not marked while it is being typed in, nor for being empty until it has been left.

import { CONTROLS, locate } from "./form.js";
import { button, counted, make } from "./shared.js";

const LEAF = "[data-kind=text], [data-kind=six]";
const form = document.querySelector("#case");
const root = form.querySelector("[data-kind]");
const source = document.querySelector("#source");
const list = document.querySelector("#review ul");

let shown = null;
let typingIn = null;
let pointerIsDown = false;

form.addEventListener("input", (event) => (typingIn = event.target.closest(LEAF)));
form.addEventListener("focusout", (event) => {
  const field = event.target.closest(LEAF);
  if (!field || field.contains(event.relatedTarget) || !document.hasFocus()) return;
  field.dataset.left = "";
  typingIn = null;
  // A message that appears in the middle of a click would move the button from under the pointer.
  if (pointerIsDown) addEventListener("pointerup", () => setTimeout(draw), { once: true });
  else setTimeout(draw);
});
addEventListener("pointerdown", () => (pointerIsDown = true));
for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => (pointerIsDown = false));

// `actions` has accept(finding), remove(record) and isDirty().
export function showFindings(answer, actions) {
  shown = { ...answer, actions };
  draw();
  drawRecords();
}

export const unreviewed = () => shown?.hallazgos.filter((each) => each.nivel === "aviso" && !each.aceptado).length ?? 0;

// Leaves alone what has not changed, and with it the keyboard's place.
function update(box, children) {
  const description = JSON.stringify(children.map((child) => [child.className, child.textContent, child.dataset.mark]));
  if (box.description === description) return;
  const hadFocus = box.contains(document.activeElement);
  box.description = description;
  box.replaceChildren(...children);
  if (hadFocus) (box.querySelector(".accept") ?? box.closest("[tabindex]")).focus({ preventScroll: true });
}

function draw() {
  if (!shown) return;
  for (const old of form.querySelectorAll("[data-finding]")) old.remove();
  for (const control of form.querySelectorAll("[aria-describedby]")) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-describedby");
  }
  const groups = { error: [], pending: [], aviso: [], accepted: [] };
  shown.hallazgos.forEach((finding, index) => {
    const field = root && locate(root, finding.clave);
    const kind = kindOf(finding, field);
    if (field && field !== root && ["error", "aviso"].includes(kind) && !finding.hueco) mark(field, finding, kind, `finding-${index}`);
    groups[kind].push({ finding, field });
  });
  const items = ["error", "pending", "aviso", "accepted"].flatMap((kind) => groups[kind].map((each) => item(kind, each)));
  update(list, items);
  const parts = [
    groups.error.length && counted(groups.error.length, "error", "errores"),
    groups.pending.length && counted(groups.pending.length, "dato por rellenar", "datos por rellenar"),
    groups.aviso.length && counted(groups.aviso.length, "aviso"),
  ].filter(Boolean);
  const state = groups.error.length || shown.estado !== "Con errores" ? shown.estado : "Sin terminar";
  const summary = [form.dataset.amongOthers && state, parts.join(", ") || "sin errores ni avisos pendientes"].filter(Boolean).join(": ");
  document.querySelector("#review summary").textContent = summary[0].toUpperCase() + summary.slice(1);
  document.querySelector("#signature").hidden = !list.querySelector(".accept");
}

function kindOf(finding, field) {
  if (finding.nivel === "aviso") return finding.aceptado ? "accepted" : finding.hueco && !finding.huella ? "pending" : "aviso";
  if (!field) return "error";
  const cell = field.dataset.kind === "six" ? field.querySelectorAll(CONTROLS)[finding.clave.at(-1)] : null;
  const controls = cell ? [cell] : [...field.querySelectorAll(CONTROLS)];
  const isEmpty = finding.falta || (field !== root && controls.length && controls.every((control) => !control.value.trim()));
  const isTyped = field === typingIn || (field.closest("[data-key=precios]") && field.contains(typingIn));
  return isTyped || (isEmpty && !("left" in field.dataset)) ? "pending" : "error";
}

function item(kind, { finding, field }) {
  const isForText = finding.codigo === "clave-desconocida" && root;
  const line = (source || isForText) && finding.linea ? `Línea ${finding.linea}: ` : "";
  const isExact = field?.matches(LEAF) || finding.detalle.startsWith("Falta este dato") || finding.hueco;
  const text =
    kind === "pending" && isExact
      ? finding.lugar
      : `${kind === "accepted" ? "Aceptado. " : ""}${line}${finding.mensaje}${isForText ? " Corríjala en «Más», con «Editar como texto»." : ""}`;
  const row = make("li", `${kind}${kind === "pending" && isExact ? " short" : ""}`);
  row.append(button("text", text, () => (source ? goToLine(finding.linea) : goToField(locate(root, finding.clave)))));
  row.dataset.mark = JSON.stringify([finding.huella, finding.clave, finding.linea]);
  if (kind === "aviso" && finding.huella) {
    row.append(button("accept", shown.actions.isDirty() ? "Guardar y aceptar" : "Aceptar", () => shown.actions.accept(finding)));
  }
  return row;
}

function mark(field, finding, kind, id) {
  const isLeaf = field.matches(LEAF);
  const isAt = field.dataset.key === finding.clave.findLast((step) => typeof step === "string");
  const note = Object.assign(make("p", `finding ${kind}`, isLeaf || isAt ? finding.detalle : finding.mensaje), { id });
  note.dataset.finding = "";
  field.append(note);
  if (!isLeaf) return;
  const controls = [...field.querySelectorAll(CONTROLS)];
  const cell = field.dataset.kind === "six" && controls[finding.clave.at(-1)];
  for (const control of cell ? [cell] : controls) {
    control.setAttribute("aria-describedby", id);
    if (kind === "error") control.setAttribute("aria-invalid", "true");
  }
}

function drawRecords() {
  const rows = shown.registros.flatMap((record, index) => {
    const row = make("p", "record", make("span", "", record.texto));
    if (record.clave) row.append(button("", record.clave === "retoques" ? "Quitar el retoque" : "Retirar", () => shown.actions.remove(record)));
    return record.grupo === shown.registros[index - 1]?.grupo ? [row] : [make("h2", "", record.grupo), row];
  });
  update(document.querySelector("#records"), rows);
}

function goToField(field) {
  document.querySelector(".editor").dataset.shows = "case";
  if (field === root || field.hidden) field = document.querySelector("#records:has(*)") ?? root;
  field.closest("details")?.setAttribute("open", "");
  field.scrollIntoView({ block: field.offsetHeight > form.clientHeight / 2 ? "start" : "center" });
  field.querySelector(`${CONTROLS}, button`)?.focus({ preventScroll: true });
}

function goToLine(line) {
  document.querySelector(".editor").dataset.shows = "case";
  const lines = source.value.split("\n");
  const start = lines.slice(0, (line ?? 1) - 1).reduce((length, text) => length + text.length + 1, 0);
  source.focus();
  source.setSelectionRange(start, start + (lines[(line ?? 1) - 1] ?? "").length);
}
