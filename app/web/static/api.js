// Calls to the public API, with the key that the browser keeps until sign-out.

export class ApiError extends Error {
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

export const storedKey = () => localStorage.getItem("key");
export const setKey = (key) => localStorage.setItem("key", key);
export const forgetKey = () => localStorage.removeItem("key");

export async function request(route, { headers = {}, ...options } = {}) {
  const key = storedKey();
  if (key) headers.Authorization = `Bearer ${key}`;
  const reply = await fetch(`v1/${route}`, { headers, ...options }).catch(() => {
    throw new ApiError(503, "The server is out of reach.");
  });
  if (reply.ok) return reply;
  // Whichever call finds that the key has been revoked, the page then asks for another.
  if (reply.status === 401 && route !== "me") dispatchEvent(new Event("keyrefused"));
  const problem = await reply.json().catch(() => ({ detail: `The server answered ${reply.status}.` }));
  throw new ApiError(reply.status, problem.detail);
}

export const get = async (route) => (await request(route)).json();
export const remove = async (route) => (await request(route, { method: "DELETE" })).json();

export async function post(route, body, headers = {}) {
  const content = body instanceof Blob ? body : JSON.stringify(body);
  return (await request(route, { method: "POST", body: content, headers })).json();
}

/** A plain link could not carry the key. */
export async function download(route, filename) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await (await request(route)).blob());
  link.download = filename;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** The data of each server-sent event. EventSource could not carry the key either. */
export async function* events(route, signal) {
  const reader = (await request(route, { signal })).body.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const blocks = (pending + part.value).split("\n\n");
    pending = blocks.pop();
    for (const block of blocks) yield JSON.parse(block.slice(block.indexOf("data: ") + 6));
  }
}

export const catalog = async (side) => (await get(side)).items;
export const isOpen = (work) => work.status === "queued" || work.status === "playing";
export const pause = (seconds) => new Promise((resolve) => setTimeout(resolve, 1000 * seconds));

/** Call `work` every few seconds while the page is in view, until it returns false. */
export async function poll(signal, status, work) {
  for (let going = true; going; ) {
    await pause(2);
    if (signal.aborted) return;
    if (document.hidden) continue;
    try {
      going = await work();
      status.textContent = "";
    } catch (error) {
      status.textContent = `${error.message} What you see may be out of date; this page keeps trying.`;
    }
  }
}
