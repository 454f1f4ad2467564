// The list of cases: its filter, shared warnings, the workbook and the season's ZIP.

import { enableImporting } from "./importing.js";
import { moveOn, onSubmit, stored, warn } from "./page.js";
import { ask, counted, keep, make, Refusal, request } from "./shared.js";

const fold = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const filter = document.querySelector("#filter");
const stateButtons = document.querySelectorAll("button[data-state]");
const query = new URLSearchParams(location.search);

// The filter lives in the address, so that Back returns to it.
function applyFilter(changes = {}) {
  for (const [name, value] of Object.entries(changes)) value ? query.set(name, value) : query.delete(name);
  const [words, state] = [fold(query.get("buscar") ?? "").split(/\s+/), query.get("estado") ?? ""];
  const rows = [...document.querySelectorAll("#cases tbody tr")];
  for (const row of rows) {
    const text = fold([...row.cells].map((cell) => cell.textContent).join(" "));
    row.hidden = !words.every((word) => text.includes(word)) || ![row.dataset.state, ""].includes(state);
  }
  for (const button of stateButtons) button.ariaPressed = button.dataset.state === state;
  const shown = rows.filter((row) => !row.hidden).length;
  const filters = new URLSearchParams([...query].filter(([name]) => name !== "carpeta"));
  document.querySelector("#shown").value = filters.size ? `${shown} de ${rows.length}` : "";
  history.replaceState(null, "", `${location.pathname}${query.size ? "?" : ""}${query}`);
  stored("sessionStorage", "filter", String(filters));
}

if (filter) {
  filter.value = query.get("buscar") ?? "";
  filter.addEventListener("input", () => applyFilter({ buscar: filter.value }));
  for (const button of stateButtons) button.addEventListener("click", () => applyFilter({ estado: button.dataset.state }));
  // No case may be left in the state that was being shown.
  applyFilter([...stateButtons].some((button) => button.dataset.state === query.get("estado")) ? {} : { estado: "" });
}
enableImporting(moveOn);

const reviewer = document.querySelector("#reviewer");
for (const form of document.querySelectorAll("[data-accepts]")) {
  const [boxes, toggle] = [[...form.querySelectorAll("[name=aviso]")], form.querySelector("[data-ticks]")];
  const ticked = () => new Set(boxes.filter((box) => box.checked).map((box) => JSON.parse(box.value)[0])).size;
  const show = () => {
    form.querySelector(".primary").textContent = `Aceptar en ${counted(ticked(), "caso")}`;
    if (toggle) toggle.textContent = ticked() ? "Desmarcar todos" : "Marcar todos";
  };
  toggle?.addEventListener("click", () => {
    const tick = !ticked();
    for (const box of boxes) box.checked = tick;
    show();
  });
  form.addEventListener("change", show);
  form.querySelector(".primary").addEventListener("click", (event) => reviewer.reportValidity() || event.preventDefault());
  form.addEventListener("submit", () => stored("sessionStorage", "reviewing", "1"));
  form.addEventListener("formdata", (event) => event.formData.set("por", reviewer.value));
  show();
}

// Whoever is accepting warnings goes on with the next one or, after the last, with the documents.
history.scrollRestoration = stored("sessionStorage", "reviewing") ? "manual" : "auto";
if (stored("sessionStorage", "reviewing")) document.querySelector("#warnings")?.focus();
stored("sessionStorage", "reviewing", "");

for (const button of document.querySelectorAll("[data-workbook]")) {
  button.addEventListener("click", async () => {
    try {
      const response = await request(button.dataset.workbook);
      const notice = decodeURIComponent(response.headers.get("X-Notice") ?? "");
      warn(notice && new Refusal([notice]));
      await keep(response);
    } catch (error) {
      warn(error);
    }
  });
}

const season = document.querySelector("#season form");
// The download that is on offer is always the one that the dialog describes.
season.addEventListener("change", () => season.querySelector(".result").replaceChildren());
onSubmit(season, async (result) => {
  const asked = String(new URLSearchParams(new FormData(season)));
  let state = await ask(season.action, new FormData(season));
  const bar = season.querySelector("progress");
  bar.hidden = false;
  while (!state.terminado) {
    Object.assign(bar, { max: state.total || 1, value: state.hechos });
    result.textContent = state.total ? `Generando: ${state.hechos} de ${state.total}` : "Revisando los casos…";
    await new Promise((resolve) => setTimeout(resolve, 300));
    state = await ask(`${season.action}?clave=${state.clave}`);
  }
  bar.hidden = true;
  if (asked !== String(new URLSearchParams(new FormData(season)))) throw new Refusal(["Han cambiado las opciones. Pulse de nuevo «Generar»."]);
  const link = Object.assign(make("a", "button primary", "Descargar el ZIP"), { href: `${season.dataset.zip}?clave=${state.clave}` });
  const failures = state.fallos.map((text) => make("p", "finding error", text));
  result.replaceChildren(make("p", "", state.resumen), ...(state.hay_zip ? [link] : []), ...failures);
  link.focus();
});
