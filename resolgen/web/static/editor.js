import { showFindings } from "./findings.js";
import { enable, positions, read } from "./form.js";
import { ask, complaints, make, Refusal, request } from "./shared.js";

const PAUSE_BEFORE_PREVIEW_MS = 120;

const form = document.querySelector("#case");
const root = form.querySelector("[data-kind]");
const source = document.querySelector("#source");
const alertBox = document.querySelector("#alert");
const frames = [...document.querySelectorAll(".side iframe")];

const current = () => (source ? source.value : JSON.stringify(read(root)));
const withoutOrigins = (text) => (source ? text : text.replace(/"origin":(\d+|null),/g, ""));
let saved = withoutOrigins(current());
const isDirty = () => withoutOrigins(current()) !== saved;

function body(extra = {}) {
  const data = new FormData();
  const fields = { revision: form.dataset.revision, [source ? "texto" : "valores"]: current(), ...extra };
  if (document.querySelector("#final")?.checked) fields.final = "1";
  for (const [name, value] of Object.entries(fields)) data.append(name, value);
  return data;
}

// Requests go one at a time, so that none carries a revision that a save in flight is about to outdate.
let queue = Promise.resolve();
function inTurn(action) {
  queue = queue.then(action).catch((error) => alertBox.replaceChildren(...complaints(error)));
}

// Preview

let view = "resolucion";
let hasPreview = false;
let timer;

function showView() {
  for (const frame of frames) frame.hidden = !hasPreview || frame.id !== view;
  for (const tab of document.querySelectorAll("[data-view]")) tab.ariaPressed = tab.dataset.view === view;
  document.querySelector("#no-preview")?.toggleAttribute("hidden", hasPreview);
}

function fill(frame, html) {
  const page = frame.contentDocument;
  if (!page?.querySelector("h1")) {
    frame.srcdoc = html;
    return;
  }
  // Swapping the body keeps the reader's place, which loading the page again would lose.
  const before = new Set([...page.body.children].map((block) => block.textContent));
  page.body.replaceChildren(...new DOMParser().parseFromString(html, "text/html").body.children);
  const changed = [...page.body.children].filter((block) => !before.has(block.textContent));
  const top = page.defaultView.scrollY;
  const inSight = (block) => block.offsetTop > top && block.offsetTop < top + frame.clientHeight - 60;
  if (changed.length && !changed.some(inSight)) page.defaultView.scrollTo(0, changed[0].offsetTop - 80);
  for (const block of changed) block.animate({ background: ["#fff2bf", "transparent"] }, 1500);
}

async function refresh() {
  const answer = await ask(form.dataset.preview, body());
  showFindings(answer.hallazgos, root, source);
  hasPreview = "resolucion" in answer;
  showView();
  for (const button of document.querySelectorAll("[data-format], #choose")) {
    button.disabled = !hasPreview || ("annex" in button.dataset && !answer.con_anexo);
  }
  if (hasPreview) for (const frame of frames) fill(frame, answer[frame.id]);
}

function showState() {
  document.querySelector("#state").textContent = isDirty() ? "Cambios sin guardar" : "Guardado";
}

function changed() {
  alertBox.replaceChildren();
  showState();
  clearTimeout(timer);
  timer = setTimeout(() => inTurn(refresh), PAUSE_BEFORE_PREVIEW_MS);
}

// Actions

async function save() {
  const [sent, settlePositions] = [withoutOrigins(current()), positions(form)];
  const answer = await ask(form.dataset.save, body());
  form.dataset.revision = answer.revision;
  settlePositions();
  saved = sent;
  alertBox.replaceChildren();
  if (answer.recargar && !isDirty()) location.reload();
  else showState();
}

async function download(button) {
  const options = { formato: button.dataset.format };
  if ("annex" in button.dataset) options.anexo = "1";
  const response = await request(form.dataset.download, body(options));
  const link = make("a", "", "");
  link.download = decodeURIComponent(response.headers.get("X-File-Name"));
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

async function compare(file) {
  const answer = await ask(form.dataset.compare, body({ archivo: file }));
  document.querySelector("#comparison iframe").srcdoc = answer.pagina;
  document.querySelector("#comparison").showModal();
}

function whileBusy(button, action) {
  alertBox.replaceChildren();
  button.ariaBusy = "true";
  inTurn(() => action().finally(() => (button.ariaBusy = "false")));
}

enable(form, changed, (message) => alertBox.replaceChildren(...complaints(new Refusal([message]))));
form.addEventListener("submit", (event) => {
  event.preventDefault();
  inTurn(save);
});
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "s") return;
  event.preventDefault();
  inTurn(save);
});
addEventListener("beforeunload", (event) => isDirty() && event.preventDefault());

for (const tab of document.querySelectorAll("[data-view]")) {
  tab.addEventListener("click", () => {
    view = tab.dataset.view;
    showView();
  });
}
for (const button of document.querySelectorAll("[data-format]")) {
  button.addEventListener("click", () => whileBusy(button, () => download(button)));
}
document.querySelector("#final")?.addEventListener("change", changed);
const [chooser, upload] = ["#choose", "#published"].map((id) => document.querySelector(id));
chooser?.addEventListener("click", () => upload.click());
upload?.addEventListener("change", () => {
  const [file] = upload.files;
  if (file) whileBusy(chooser, () => compare(file).finally(() => (upload.value = "")));
});

showState();
inTurn(refresh);
document.body.classList.remove("loading");
