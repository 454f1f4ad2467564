// Shows each finding twice: in the list beside the preview, and at its field.

import { CONTROLS, locate } from "./form.js";
import { make } from "./shared.js";

const counted = (count, one, many) => `${count} ${count === 1 ? one : many}`;

export function showFindings(findings, root, source) {
  for (const old of document.querySelectorAll("#case [data-finding]")) old.remove();
  for (const control of document.querySelectorAll("#case [aria-describedby]")) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-describedby");
  }
  const items = findings.map((finding, index) => {
    const kind = finding.aceptado ? "accepted" : finding.nivel;
    const field = root && locate(root, finding.clave);
    const line = finding.linea && (source || field === root) ? `Línea ${finding.linea}: ` : "";
    const link = Object.assign(make("button", `finding ${kind}`, line + finding.mensaje), { type: "button" });
    if (finding.nivel === "aviso") link.append(" ", make("code", "", finding.codigo));
    if (field && field !== root) mark(field, finding, kind, `finding-${index}`);
    link.addEventListener("click", () => (source ? goToLine(source, finding.linea) : goToField(field)));
    const item = make("li", "", "");
    item.append(link);
    return item;
  });
  const errors = findings.filter((finding) => finding.nivel === "error").length;
  const warnings = findings.filter((finding) => finding.nivel === "aviso" && !finding.aceptado).length;
  document.querySelector("#review ul").replaceChildren(...items);
  document.querySelector("#review summary").textContent =
    errors || warnings
      ? `${counted(errors, "error", "errores")} y ${counted(warnings, "aviso", "avisos")}`
      : "Sin errores ni avisos";
}

function mark(field, finding, kind, id) {
  const isLeaf = ["text", "six"].includes(field.dataset.kind);
  const exact = isLeaf || field.dataset.key === finding.clave.at(-1);
  const note = Object.assign(make("p", `finding ${kind}`, exact ? finding.detalle : finding.mensaje), { id });
  note.dataset.finding = "";
  field.append(note);
  if (!isLeaf) return;
  for (const control of field.querySelectorAll(CONTROLS)) {
    control.setAttribute("aria-describedby", id);
    if (kind === "error") control.setAttribute("aria-invalid", "true");
  }
}

function goToField(field) {
  field.closest("details")?.setAttribute("open", "");
  field.scrollIntoView({ block: "center" });
  field.querySelector(`${CONTROLS}, button`)?.focus({ preventScroll: true });
}

function goToLine(source, line) {
  const lines = source.value.split("\n");
  const start = lines.slice(0, (line ?? 1) - 1).reduce((length, text) => length + text.length + 1, 0);
  source.focus();
  source.setSelectionRange(start, start + (lines[(line ?? 1) - 1] ?? "").length);
}
