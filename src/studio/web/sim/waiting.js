// Showing how far a job on the simulator has come. Nothing else can be done meanwhile.

import * as api from "../core/api.js";
import { box, element, words } from "../ui/dom.js";
import { button } from "../ui/widgets.js";

const POLL_MS = 300;

/**
 * @param {string} title
 * @param {string} route
 * @param {unknown} request
 * @returns {Promise<any>} The reply.
 */
export async function waitFor(title, route, request) {
  const doing = element("p", { role: "status" }, "Starting");
  const bar = element("progress", { max: 1, "aria-label": "Progress" });
  const stop = button(
    {},
    async () => {
      await api.post("sim/stop");
      stop.disabled = true;
      stop.textContent = "Stopping…";
    },
    "Stop",
  );
  const made = element(
    "dialog",
    { "aria-label": title, closedby: "none", oncancel: (event) => event.preventDefault() },
    box(
      "stack",
      element("h2", {}, title),
      doing,
      bar,
      words("muted", "OpenSim can take ten seconds or so for each region."),
      box("row actions", stop),
    ),
  );
  const poll = setInterval(async () => {
    /** @type {{ doing: string, share: number } | null} */
    const state = await api.ask("sim/progress").catch(() => null);
    if (state?.doing) doing.textContent = `${state.doing}…`;
    if (state?.share) bar.value = state.share;
  }, POLL_MS);
  document.body.append(made);
  made.showModal();
  try {
    return await api.post(route, request);
  } finally {
    clearInterval(poll);
    made.close();
    made.remove();
  }
}
