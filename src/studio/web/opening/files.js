// Getting a file to the program, and settling how it is to be read.

import * as api from "../core/api.js";
import { asOpened, nameOf, showing } from "../core/work.js";
import { chooseByPicture } from "../ui/dialogs.js";
import { toast } from "../ui/messages.js";

/** @import { Inspection, Reading, Studio } from "../core/types.js" */

/**
 * @param {Studio} studio
 * @param {File[]} files
 * @returns {Promise<string[]>} Their ids.
 */
export async function upload({ library }, files) {
  const huge = files.find((file) => file.size > library.largestUpload);
  if (huge) throw new api.Refusal(`${huge.name}: ${library.tooLarge}`);
  const pending = toast(
    `Opening ${files.length === 1 ? files[0].name : `${files.length} files`}…`,
    "pending",
  );
  try {
    const ids = [];
    for (const file of files) {
      // Otherwise a file that cannot be read looks like a lost connection.
      await file
        .slice(0, 1)
        .arrayBuffer()
        .catch(() =>
          Promise.reject(
            new api.Refusal(`${file.name} cannot be read. Is another program using it?`),
          ),
        );
      ids.push(await api.upload(file));
    }
    return ids;
  } finally {
    pending.remove();
  }
}

/**
 * Asks whatever the file leaves open, and refuses one that cannot be read.
 * @param {Studio} studio
 * @param {string} file An upload.
 * @param {Reading} [reading]
 * @returns {Promise<{ reading: Reading, inspection: Inspection } | null>} Null if the user gave up.
 */
export async function readTerrain(studio, file, reading = {}) {
  const inspection = await api.post("inspect", { opened: asOpened(file, reading) });
  const { question } = inspection;
  if (!question) {
    if (inspection.format) return { reading, inspection };
    throw new api.Refusal(`${nameOf(file)} cannot be opened. ${inspection.findings[0].message}`);
  }
  const choices = question.answers.map(([label, reading]) => ({
    label,
    value: reading,
    work: showing(asOpened(file, reading)),
  }));
  const answer = await chooseByPicture(studio, nameOf(file), question.asks, choices);
  return answer && readTerrain(studio, file, answer);
}
