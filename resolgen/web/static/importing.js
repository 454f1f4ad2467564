// The drop zone: gathers files, shows what they would change, and applies it only when asked.

import { listenEverywhere, onSubmit } from "./page.js";
import { ask, complaints, counted, formData, make, Refusal } from "./shared.js";

const dialog = document.querySelector("#import");
const form = dialog?.querySelector("form");
const [chooser, proposalBox] = ["#files", "#proposal"].map((id) => document.querySelector(id));
const [result, applyButton] = [".result", ".primary"].map((selector) => form?.querySelector(selector));

// Each is [field, file]. A file of no known kind is an error if it was picked, and passed over if its folder was.
let files = [];
let proposal = null;
let turn = 0;
const leftOut = new Set();

const findings = (list) => list.map((each) => make("p", `finding ${each.nivel}`, each.mensaje));
const cell = (tag, scope, text) => Object.assign(make(tag, "", text || "—"), scope && { scope });

function changes(rows) {
  const head = make("tr", "", ...["Dato", "Ahora", "Quedaría"].map((text) => cell("th", "col", text)));
  const body = rows.map(([place, old, now]) => make("tr", "", cell("th", "row", place), cell("td", "", old), cell("td", "", now)));
  return make("table", "changes", make("thead", "", head), make("tbody", "", ...body));
}

function entry(each, curves) {
  const whose = [each.proveedor, each.carpeta && `(${each.carpeta})`].filter(Boolean).join(" ");
  const title = make("h3", "", each.nombre, " ", make("span", "provider", whose), " ", make("span", `badge ${each.clase}`, each.suerte));
  const box = Object.assign(make("input", "included"), { type: "checkbox", value: each.archivo, checked: !each.fuera, ariaLabel: `Importar ${each.nombre}` });
  if (each.archivo) title.prepend(box);
  const amounts = make("span", "amounts", ...each.importes.map((text) => make("span", "", text)));
  const details = make("details", "", make("summary", "", counted(each.cambios.length, "dato")), changes(each.cambios));
  details.open = each.abierta && each.cambios.length <= 12;
  const notes = each.notas.map((text) => make("p", "", text));
  const parts = [...notes, ...findings(each.hallazgos), ...(each.cambios.length ? [details] : []), ...curves.map(plot)];
  return make("div", "panel", make("div", "heading", title, amounts), ...parts);
}

function plot(each) {
  const image = Object.assign(make("img", ""), { src: each.imagen, alt: `Energía diaria de ${each.titulo}` });
  const gaps = each.huecos ? [" ", make("span", "badge error", "Con huecos")] : [];
  return make("figure", "", make("figcaption", "", each.titulo, ...gaps), image);
}

function show(answer) {
  const hasErrors = (each) => each.hallazgos.some((finding) => finding.nivel === "error");
  const idle = answer.entradas.filter((each) => each.suerte === "Sin cambios" && !each.hallazgos.length);
  const entries = answer.entradas.filter((each) => !idle.includes(each)).sort((one, other) => hasErrors(other) - hasErrors(one));
  const ownerOf = (curve) => {
    const owners = entries.filter((each) => curve.cups && each.cups === curve.cups);
    return owners.length === 1 ? owners[0] : null;
  };
  const curvesOf = (owner) => answer.curvas.filter((curve) => ownerOf(curve) === owner);
  const plots = curvesOf(null).map(plot);
  const curves = plots.length ? [make("h3", "", "Curvas de carga"), make("div", "plots", ...plots)] : [];
  proposalBox.replaceChildren(...findings(answer.hallazgos), ...entries.map((each) => entry(each, curvesOf(each))), ...curves);
  if (answer.hallazgos.some((each) => each.codigo === "sin-caso")) form.querySelector("#import-options")?.setAttribute("open", "");
  result.textContent = answer.resumen;
  proposal = answer.clave;
  applyButton.disabled = !answer.propuesta;
}

function withoutTheLeftOut(token) {
  const body = formData({ propuesta: token });
  for (const name of leftOut) body.append("fuera", name);
  return ask(form.dataset.leaveOut, body);
}

// One at a time, since each answer takes the place of the proposal that it was asked about.
let leaving = Promise.resolve();
function leaveOut({ value, checked }) {
  const ours = turn;
  leftOut[checked ? "delete" : "add"](value);
  leaving = leaving.then(async () => {
    try {
      const answer = await withoutTheLeftOut(proposal);
      if (ours !== turn) return;
      show(answer);
      [...proposalBox.querySelectorAll(".included")].find((box) => box.value === value)?.focus({ preventScroll: true });
    } catch {
      await propose();
    }
  });
}

async function propose() {
  const ours = ++turn;
  applyButton.disabled = true;
  proposalBox.replaceChildren();
  result.textContent = "Leyendo los archivos…";
  const names = files.map(([, file]) => file.name);
  document.querySelector("#picked").textContent = names.slice(0, 3).join(", ") + (names.length > 3 ? ` y ${names.length - 3} más` : "");
  try {
    const { megabytes, files: most } = form.dataset;
    if (files.length > most || files.reduce((size, [, file]) => size + file.size, 0) > megabytes * 2 ** 20) {
      throw new Refusal([`Son demasiados archivos, o pasan de ${megabytes} MB entre todos. Comprímalos en un ZIP.`]);
    }
    const body = new FormData(form);
    for (const [field, file] of files) body.append(field, file);
    let answer = await ask(form.action, body);
    if (leftOut.size) answer = await withoutTheLeftOut(answer.clave);
    if (ours === turn) show(answer);
  } catch (error) {
    if (ours === turn) result.replaceChildren(...complaints(error));
  }
}

function add(more) {
  if (!more.length) return;
  files = [...(dialog.open ? files : []), ...more];
  if (!dialog.open) {
    form.reset();
    leftOut.clear();
    dialog.showModal();
  }
  propose();
}

async function filesIn(item, field) {
  if (item.isFile) return [[field, await new Promise((resolve, reject) => item.file(resolve, reject))]];
  const [reader, found] = [item.createReader(), []];
  const more = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let some = await more(); some.length; some = await more()) {
    for (const inner of some.filter((each) => !/^[.~]|^_aprobadas$/.test(each.name))) found.push(...(await filesIn(inner, "de_carpeta")));
  }
  return found;
}

const carriesFiles = (event) => event.dataTransfer.types.includes("Files") && !document.querySelector("dialog[open]:not(#import)");

async function dropped({ dataTransfer }) {
  const items = [...dataTransfer.items].filter((item) => item.kind === "file");
  const found = items.map((item) => {
    const place = item.webkitGetAsEntry();
    return place?.isDirectory ? filesIn(place) : [["archivo", item.getAsFile()]];
  });
  add((await Promise.all(found)).flat());
}

async function apply(onApplied) {
  await leaving;
  const answer = await ask(form.dataset.apply, formData({ propuesta: proposal })).catch(async (error) => {
    // What the folder would now become is shown, so that the next click applies it.
    if (error.isOutdated) await propose();
    throw error.isOutdated ? new Refusal(["La carpeta ha cambiado, y no se ha escrito nada. Revise de nuevo los cambios."]) : error;
  });
  applyButton.disabled = true;
  if (!answer.fallos.length) return onApplied(answer);
  dialog.addEventListener("close", () => onApplied(answer));
  throw new Refusal([answer.resumen, ...answer.fallos]);
}

export function enableImporting(onApplied, mayStart = () => true) {
  listenEverywhere("dragover", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  listenEverywhere("dragleave", () => document.body.classList.remove("dropping"));
  listenEverywhere("drop", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    document.body.classList.remove("dropping");
    if (mayStart()) dropped(event);
  });
  for (const button of document.querySelectorAll("[data-picks]")) button.addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    add([...chooser.files].map((file) => ["archivo", file]));
    chooser.value = "";
  });
  form.addEventListener("change", ({ target }) => (target.matches(".included") ? leaveOut(target) : propose()));
  // Enter in a box must not apply the proposal.
  form.addEventListener("keydown", (event) => event.key === "Enter" && event.target.matches("input") && event.preventDefault());
  onSubmit(form, () => apply(onApplied));
}
