// Showing how far a job on the simulator has come. The job lives in the program, so any page can show it.

import * as api from "../core/api.js";
import { box, element, words } from "../ui/dom.js";
import { button } from "../ui/widgets.js";

/** @import { Routes, Running } from "../core/types.js" */

const POLL_MS = { busy: 300, idle: 1500 };

/** Whether this page is waiting for a job that it asked for. */
let isWaiting = false;

const progress = () => api.post("sim/progress", null).catch(() => null);

/**
 * A dialog that cannot be closed. Nothing else can be done meanwhile.
 * @param {string} title
 */
function progressDialog(title) {
  const doing = element("p", { role: "status" }, "Starting…");
  const bar = element("progress", { max: 1, "aria-label": "Progress" });
  const showStopping = () => Object.assign(stop, { disabled: true, textContent: "Stopping…" });
  const stop = button({}, () => api.post("sim/stop", null).then(showStopping), "Stop");
  const advice = words(
    "muted",
    "Leave OpenSim and simterra running. Stop puts the land back as it was.",
  );
  advice.hidden = true;
  const made = element(
    "dialog",
    { "aria-label": title, closedby: "none", oncancel: (event) => event.preventDefault() },
    box("stack", element("h2", {}, title), doing, bar, advice, box("row actions", stop)),
  );
  document.body.append(made);
  made.showModal();
  return {
    /** @param {Running} running */
    show(running) {
      if (running.doing) doing.textContent = `${running.doing}…`;
      if (running.share) bar.value = running.share;
      if (running.isStopping) showStopping();
      advice.hidden = !running.heading;
    },
    close() {
      made.close();
      made.remove();
    },
  };
}

/**
 * @template {keyof Routes} Route
 * @param {string} title
 * @param {Route} route
 * @param {Routes[Route]["request"]} request
 */
export async function waitFor(title, route, request) {
  const dialog = progressDialog(title);
  const poll = setInterval(async () => {
    const running = (await progress())?.running;
    if (running) dialog.show(running);
  }, POLL_MS.busy);
  isWaiting = true;
  try {
    return await api.post(route, request);
  } finally {
    isWaiting = false;
    clearInterval(poll);
    dialog.close();
  }
}

/**
 * Shows the changes that another tab asked for, or this one before it was reloaded.
 * @param {() => unknown} ended Called when one has ended.
 * @returns {() => void} A way to stop looking.
 */
export function followChanges(ended) {
  /** @type {ReturnType<typeof progressDialog> | null} */
  let dialog = null;
  let [known, isFollowing] = [0, true];
  const look = async () => {
    if (!isFollowing) return;
    const state = await progress();
    const running = isWaiting ? null : state?.running;
    if (running?.heading) (dialog ??= progressDialog(running.heading)).show(running);
    else {
      dialog?.close();
      dialog = null;
    }
    if (state && state.changesEnded !== known) ended();
    known = state?.changesEnded ?? known;
    setTimeout(look, dialog ? POLL_MS.busy : POLL_MS.idle);
  };
  look();
  return () => (isFollowing = false);
}
