// Shows each finding twice: in the list beside the preview, and at its field.

import { CONTROLS, locate, nameOf } from "./form.js";
import { make } from "./shared.js";

const counted = (count, one, many) => `${count} ${count === 1 ? one : many}`;

export function showFindings(findings, root, source) {
  for (const old of document.querySelectorAll("#case [data-finding]")) old.remove();
  for (const control of document.querySelectorAll("#case [aria-describedby]")) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-describedby");
  }
  const errorsFirst = [...findings].sort((one, other) => (other.nivel === "error") - (one.nivel === "error"));
  const items = errorsFirst.map((finding, index) => {
    const kind = finding.aceptado ? "accepted" : finding.nivel;
    const field = root && locate(root, finding.clave);
    const link = Object.assign(make("button", `finding ${kind}`, describe(finding, field)), { type: "button" });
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

const isAt = (field, finding) => field.dataset.key === finding.clave.findLast((step) => typeof step === "string");

function describe(finding, field) {
  if (field && (isAt(field, finding) || field.closest("li")) && finding.codigo !== "clave-desconocida") {
    return `${nameOf(field)}: ${finding.detalle}`;
  }
  const advice = field && finding.codigo === "clave-desconocida" ? " Corríjala con «Editar como texto»." : "";
  return (finding.linea ? `Línea ${finding.linea}: ` : "") + finding.mensaje + advice;
}

function mark(field, finding, kind, id) {
  const isLeaf = ["text", "six"].includes(field.dataset.kind);
  const text = isLeaf || isAt(field, finding) ? finding.detalle : finding.mensaje;
  const note = Object.assign(make("p", `finding ${kind}`, text), { id });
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
