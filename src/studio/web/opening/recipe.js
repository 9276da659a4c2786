// Opening a recipe. The program reads no file that a recipe names, so the user is asked for each.

import * as api from "../core/api.js";
import { nameOf } from "../core/work.js";
import { actions, confirmed, dialog } from "../ui/dialogs.js";
import { strong, words } from "../ui/dom.js";
import { filePicker } from "../ui/widgets.js";
import { upload } from "./files.js";
import { askWhichPlace } from "./place.js";

/** @import { Studio } from "../core/types.js" */

/** @type {Record<string, string>} */
const ROLES = {
  source: "what the land grows from",
  keep_builds: "the archive whose builds are kept",
  keep_land: "the land that is kept",
  locked_ground: "the ground that is locked",
  region: "the land of one of its regions",
};

/**
 * @param {Studio} studio
 * @param {string} name
 * @param {string} role
 * @returns {Promise<string[] | null>} It may come with the others that the recipe names.
 */
async function askFor(studio, name, role) {
  /** @type {File[] | null} */
  const files = await dialog("This recipe needs another file", (answer) => {
    const picker = filePicker({ multiple: true }, answer, "Find it");
    picker.classList.add("primary");
    return [
      words("", "It names ", strong(name), ` as ${role}. You can pick all its files at once.`),
      actions(answer, picker),
    ];
  });
  return files && upload(studio, files);
}

/**
 * The tiles and headers among these uploads, copied into one. That can take long.
 * @param {string[]} uploads
 */
const gather = async (uploads) => (uploads.length > 1 ? api.post("gather", uploads) : null);

/**
 * Makes a section name the gathered upload, if that holds the files that it was saved with.
 * @param {Record<string, any>} section
 * @param {Awaited<ReturnType<typeof gather>>} gathered
 */
function takeTogether(section, gathered) {
  const isUnsummed = (section.checksum ?? "auto") === "auto" && section.other_tiles?.length > 0;
  if (!gathered || (gathered.checksum !== section.checksum && !isUnsummed)) return false;
  section.file = gathered.file;
  delete section.checksum;
  delete section.other_tiles;
  return true;
}

/**
 * @param {Studio} studio
 * @param {Record<string, any>} recipe With only the names of its files.
 * @param {string[]} beside Uploads that came with it.
 */
export async function openRecipe(studio, recipe, beside) {
  const keys = [...Object.keys(ROLES), ...studio.library.sides];
  /** @type {[string, Record<string, any>][]} */
  const sections = keys.flatMap((key) =>
    [recipe[key] ?? []].flat().map((section) => /** @type {[string, any]} */ ([key, section])),
  );
  const withFiles = sections.filter(([, { file }]) => file);
  const gathered = [withFiles.length > 0 ? await gather(beside) : null];
  for (const [key, section] of withFiles) {
    const role = ROLES[key] ?? `the neighbour to the ${key}`;
    const namesakes = () => beside.filter((upload) => nameOf(upload) === section.file);
    if (gathered.some((together) => takeTogether(section, together))) continue;
    const found =
      namesakes().length > 0 && !section.other_tiles?.length
        ? []
        : await askFor(studio, section.file, role);
    if (found === null) return;
    beside = [...beside, ...found];
    gathered.unshift(await gather(found));
    if (takeTogether(section, gathered[0])) continue;
    const candidates = namesakes().length > 0 ? namesakes() : found.slice(0, 1);
    const sums = await Promise.all(
      candidates.map(async (file) => {
        const identity = await api.post("identify", file);
        return identity.kind === "terrain" ? identity.checksum : null;
      }),
    );
    const match = (section.checksum ?? "auto") === "auto" ? 0 : sums.indexOf(section.checksum);
    if (
      match < 0 &&
      !(await confirmed(
        "That file has changed",
        `It is not the ${section.file} that the recipe was saved with, or a header or a tile that goes with it is missing. So the land will differ.`,
        "Use it anyway",
      ))
    )
      return;
    section.file = candidates[Math.max(match, 0)];
    delete section.checksum;
    delete section.other_tiles;
  }
  const hasItsPlace = sections.some(([key]) => key !== "source");
  const keepsPlace = !hasItsPlace && (await askWhichPlace(studio, "this recipe"));
  if (keepsPlace === null) return;
  await studio.setAside();
  await studio.act({ kind: "openRecipe", recipe, keepsPlace });
}
