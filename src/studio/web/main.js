// Starts the page, and wires its parts together.

import * as api from "./core/api.js";
import { actor } from "./core/actor.js";
import { followBuilds } from "./core/builds.js";
import { Maker } from "./core/maker.js";
import { Saver, sendLeftovers } from "./core/saving.js";
import { Signal } from "./core/signal.js";
import { Store } from "./core/store.js";
import { Thumbnails } from "./core/thumbnails.js";
import { freshWork, historyOf, titleOf } from "./core/work.js";
import { Kit } from "./editing/kit.js";
import { followToolSettings } from "./editing/settings.js";
import { takeDrops } from "./opening/drop.js";
import { openFiles, openUploads } from "./opening/open.js";
import { loadWork, showRecent } from "./opening/recent.js";
import { choose } from "./panel/choose.js";
import { dress } from "./panel/dress.js";
import { layout } from "./panel/layout.js";
import { followSteps } from "./panel/navigation.js";
import { followRefusals } from "./panel/refusal.js";
import { shape } from "./panel/shape.js";
import { use } from "./panel/use.js";
import { refreshListing } from "./sim/listing.js";
import { followChanges } from "./sim/waiting.js";
import { farewell } from "./ui/dialogs.js";
import { byId } from "./ui/dom.js";
import { attempt, notice, toast } from "./ui/messages.js";
import { onFiles } from "./ui/widgets.js";
import { Stage } from "./view/stage.js";

/** @import { Library, Shown, Simulator, Studio } from "./core/types.js" */

/**
 * This tab's own work after a reload, or else the latest, or else something new.
 * @param {Library} library
 */
async function workToResume(library) {
  const { moved, refusal } = await sendLeftovers();
  const { works, unreadable } = await api.post("works/list", null);
  const troubles = [
    ...(refusal
      ? [`Some earlier changes could not be saved, and stay in this browser. ${refusal}`]
      : []),
    ...unreadable,
  ];
  const [named, ids] = [api.fromAddress("work") ?? "", works.map(({ id }) => id)];
  let resumed = null;
  for (const id of new Set([moved.get(named) ?? "", named, ...ids])) {
    if (resumed || !ids.includes(id)) continue;
    // The list does not look into edits or undo steps, so damage there shows only now.
    resumed = await loadWork(id).catch((error) => {
      if (!(error instanceof api.Refusal) || error instanceof api.Lost) throw error;
      troubles.push(error.message);
      return null;
    });
  }
  const dismiss = { label: "Close", run: () => notice("resuming", null) };
  if (troubles.length > 0)
    notice("resuming", `${troubles.join(" ")} Nothing was deleted.`, dismiss);
  return resumed ?? { history: historyOf(freshWork(library)), base: null };
}

/**
 * @param {Studio} studio
 * @param {Stage} stage
 */
function followHistory({ store, watch }, { hand }) {
  const stepBack = () => hand.stepBack() || store.undo();
  const [undo, redo] = /** @type {HTMLButtonElement[]} */ ([byId("undo"), byId("redo")]);
  undo.addEventListener("click", stepBack);
  redo.addEventListener("click", () => store.redo());
  addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    if (
      !(event.ctrlKey || event.metaKey) ||
      event.altKey ||
      !["z", "y"].includes(key) ||
      document.querySelector("dialog")
    )
      return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) store.redo();
    else stepBack();
  });
  watch(() => {
    undo.disabled = store.now.past.length === 0;
    redo.disabled = store.now.future.length === 0;
    document.title = `${titleOf(store.work)} · simterra`;
  });
}

/**
 * @param {Studio} studio
 * @param {Saver} saver
 */
function followProgram(studio, saver) {
  const watchers = [api.watchConnection(), followChanges(() => refreshListing(studio))];
  api.connection.listen(() => {
    const text =
      "simterra has stopped, or cannot be reached. Your work is kept. Start simterra again to carry on.";
    notice("connection", api.connection.now.lost ? text : null);
  });
  const quit = async () => {
    await studio.act();
    await saver.flush();
    if (!api.connection.now.lost) await api.post("quit", null);
    for (const stop of watchers) stop();
    farewell(
      "simterra has quit",
      `${saver.isUpToDate ? "Your work is saved" : "Your last changes are kept in this browser"}, for the next time. You can close this tab.`,
    );
  };
  byId("quit").addEventListener("click", () => attempt(quit));
}

async function start() {
  const library = await api.post("start", null);
  const { history, base } = await workToResume(library);
  const store = new Store(history);
  const controls = await api.post("controls", history.present);
  /** @type {Signal<Shown>} */
  const shown = new Signal(
    /** @type {Shown} */ ({
      land: null,
      landKey: "",
      controls,
      busy: true,
      acting: 0,
      outcomes: new Map(),
      builds: [],
      refusal: null,
      inVain: null,
      inspection: null,
      before: false,
      placing: false,
      route: null,
      step: "choose",
    }),
  );
  /** @type {Studio} */
  const studio = {
    library,
    store,
    shown,
    simulator: new Signal(/** @type {Simulator} */ ({ listing: null, failure: null })),
    kit: new Kit({ library, store, shown }),
    thumbnails: new Thumbnails(shown),
    act: actor({ store, shown }),
    async setAside() {
      if (store.now.past.length === 0) return;
      await saver.setAside();
      toast("Your last work is under Recent.");
    },
    watch(update) {
      store.listen(update);
      shown.listen(update);
      update();
    },
  };
  const saver = new Saver(store, {
    failed: (why) => notice("saving", why),
    parted: (why) => toast(why),
  });
  saver.turnTo(history, base);

  // The cards do not wait for the 3D view, which is slow to start.
  followSteps(studio);
  byId("choose").append(choose(studio));
  const stage = await Stage.open(studio);
  new Maker(studio, stage);
  byId("shape").append(shape(studio));
  byId("layout").append(layout(studio));
  byId("dress").append(dress(studio));
  byId("use").append(use(studio));
  followToolSettings(studio, stage.hand.aim);
  followBuilds(studio);
  followHistory(studio, stage);
  followRefusals(studio);
  followProgram(studio, saver);
  takeDrops(studio);
  byId("saved").addEventListener("click", () => attempt(() => showRecent(studio, saver)));
  if (library.opening.length > 0) await attempt(() => openUploads(studio, library.opening));
  return studio;
}

// The address of a new run differs only in its fragment, which does not load the page again by itself.
addEventListener("hashchange", () => location.reload());

const started = start();
onFiles(/** @type {HTMLInputElement} */ (byId("open")), async (files) =>
  openFiles(await started, files),
);
started.catch((error) => {
  const isLost = error instanceof api.Lost;
  farewell(
    "The studio cannot start",
    isLost
      ? "This address belongs to a run of simterra that has ended. Start simterra again, and use the page that it opens."
      : error.message,
  );
  if (!(error instanceof api.Refusal)) throw error;
});
