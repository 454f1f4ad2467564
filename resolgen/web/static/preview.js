// The resolution and its calculation beside the form, and a comparison over them.

const frames = [...document.querySelectorAll(".side iframe")];
const tabs = document.querySelectorAll("[data-view]");

let view = "resolucion";
let latest = {};

function showView() {
  for (const frame of frames) frame.hidden = !(frame.id in latest) || frame.id !== view;
  for (const tab of tabs) tab.ariaPressed = tab.dataset.view === view;
  document.querySelector("#no-preview")?.toggleAttribute("hidden", view in latest);
}

function fill(frame, html) {
  const [page, fresh] = [frame.contentDocument, new DOMParser().parseFromString(html, "text/html")];
  if (!page?.querySelector("h1")) {
    frame.srcdoc = html;
    return;
  }
  // Swapping the contents keeps the reader's place, which loading the page again would lose.
  const styles = (each) => [...each.head.querySelectorAll("style:not([id])")];
  styles(fresh).forEach(({ textContent }, index) => {
    if (styles(page)[index].textContent !== textContent) styles(page)[index].textContent = textContent;
  });
  page.documentElement.style.cssText = fresh.documentElement.style.cssText;
  const before = new Set([...page.body.children].map((block) => block.textContent));
  page.body.replaceChildren(...fresh.body.children);
  const changed = [...page.body.children].filter((block) => !before.has(block.textContent));
  const top = page.defaultView.scrollY;
  const inSight = (block) => block.offsetTop > top && block.offsetTop < top + frame.clientHeight - 60;
  if (changed.length && !changed.some(inSight)) page.defaultView.scrollTo(0, changed[0].offsetTop - 80);
  for (const block of changed) block.animate({ background: ["#fff2bf", "transparent"] }, 1500);
}

export function showPreview(answer) {
  const changed = frames.filter((frame) => frame.id in answer && answer[frame.id] !== latest[frame.id]);
  latest = answer;
  showView();
  for (const frame of changed) fill(frame, answer[frame.id]);
  document.querySelector("#hint")?.toggleAttribute("hidden", !answer.con_huecos);
  document.querySelector("#rewrite")?.toggleAttribute("hidden", !answer.calculo);
}

export function showComparison(answer) {
  const dialog = document.querySelector("#comparison");
  const [frame, next] = ["iframe", "#next-difference"].map((selector) => dialog.querySelector(selector));
  let position = 0;
  const goOn = () => {
    const rows = frame.contentDocument.querySelectorAll("tr:has(mark.distinta)");
    next.hidden = rows.length < 2;
    rows[position++ % rows.length]?.querySelector("mark.distinta").scrollIntoView({ block: "center" });
  };
  [frame.onload, next.onclick] = [goOn, goOn];
  dialog.querySelector("p").textContent = answer.veredicto;
  dialog.showModal();
  frame.srcdoc = answer.pagina;
}

for (const tab of tabs) {
  tab.addEventListener("click", () => {
    view = tab.dataset.view;
    showView();
  });
}
