// The land that each region has had, to go back to.

import * as api from "../core/api.js";
import { actions, dialog } from "../ui/dialogs.js";
import { box, element, fill, showPicture, strong, words } from "../ui/dom.js";
import { button, field, tile } from "../ui/widgets.js";
import { goBack } from "./errands.js";
import { spokenTime } from "./listing.js";

/** @import { Backup, Listing, Studio } from "../core/types.js" */

/**
 * @param {Backup} backup
 * @param {boolean} isTheFirst
 */
function captionOf({ occasion, title }, isTheFirst) {
  if (occasion === "sent") return `Sent: ${title ?? "new land"}`;
  if (occasion === "restored") return `Brought back: ${title ?? "a backup"}`;
  return isTheFirst ? "Before the first send" : "Backup";
}

/**
 * Fetches the maps one by one, so that a closed dialog asks for no more.
 * @param {{ opensim: string, region: string }} place
 * @param {{ backup: Backup, image: HTMLImageElement }[]} tiles
 */
async function drawMaps(place, tiles) {
  const water = tiles.map(({ backup }) => backup.water).find((level) => level !== null);
  for (const { backup, image } of tiles) {
    if (!image.isConnected) return;
    // A damaged backup gets no map, and says why when it is picked.
    const map = await api.backupMap({ ...place, backup: backup.id, water }).catch(() => null);
    if (map) showPicture(image, map);
  }
}

/**
 * @param {Studio} studio
 * @param {Listing} listing
 * @param {string} first The region to begin with.
 */
export async function showEarlierLand(studio, { folder: opensim, regions }, first) {
  /** @type {{ region: string, backup: Backup } | null} */
  const chosen = await dialog("Earlier land", (answer) => {
    const options = regions.map(({ id, name }) =>
      element("option", { value: id, selected: id === first }, name),
    );
    const which = element("select", {}, ...options);
    const list = box("answers earlier");
    const show = async () => {
      const region = which.value;
      fill(list, words("muted", "Looking…"));
      /** @type {Backup[] | Error} */
      const backups = await api.post("sim/backups", { opensim, region }).catch((error) => error);
      if (region !== which.value) return;
      if (backups instanceof Error) return fill(list, words("caution", backups.message));
      if (backups.length === 0)
        return fill(list, words("", "Nothing has been sent to this region yet."));
      const tiles = backups.map((backup, index) => ({
        backup,
        ...tile(
          { "aria-pressed": String(backup.isThereNow) },
          () => answer({ region, backup }),
          captionOf(backup, index === backups.length - 1),
          element("span", { class: "muted" }, spokenTime(backup.time)),
          backup.isThereNow && strong("There now"),
        ),
      }));
      fill(list, ...tiles.map(({ root }) => root));
      await drawMaps({ opensim, region }, tiles);
    };
    which.addEventListener("change", show);
    show();
    return [
      words(
        "muted",
        "Every land that this region has had, the newest first. Pick one to go back to it.",
      ),
      field("Region", which),
      list,
      actions(
        answer,
        button({}, () => api.post("sim/show-backups", opensim), "Show the folder"),
      ),
    ];
  });
  if (chosen) await goBack(studio, opensim, chosen.region, chosen.backup);
}
