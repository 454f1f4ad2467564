// Talking to the server, and making elements. Text always goes in as text, never as markup.

export class Refusal extends Error {
  constructor(messages, isClash = false) {
    super(messages.join(" "));
    this.isClash = isClash;
    this.messages = messages;
  }
}

export async function request(url, body) {
  let response;
  try {
    response = await fetch(url, { method: body ? "POST" : "GET", body, headers: { "X-Resolgen": "1" } });
  } catch {
    throw new Refusal(["No se puede hablar con resolgen. Compruebe que su ventana sigue abierta."]);
  }
  if (response.ok) return response;
  const answer = await response.json().catch(() => ({}));
  const refusal = new Refusal(answer.errores ?? ["La petición no es válida, o el archivo es demasiado grande."], answer.choque);
  throw Object.assign(refusal, { isOutdated: response.status === 409 });
}

export async function ask(url, body) {
  return (await request(url, body)).json();
}

export function formData(fields) {
  const data = new FormData();
  for (const [name, value] of Object.entries(fields)) data.append(name, value);
  return data;
}

// Hands the answer to the browser as a download.
export async function keep(response) {
  const link = make("a", "");
  link.download = decodeURIComponent(response.headers.get("X-File-Name"));
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function make(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

export function button(className, text, action) {
  return Object.assign(make("button", className, text), { type: "button", onclick: action });
}

export const counted = (count, one, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;

export function complaints(error) {
  return (error.messages ?? [String(error)]).map((message) => make("p", "finding error", message));
}
