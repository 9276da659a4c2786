// Words for what a change would do to the regions as they are right now.

import { element, words } from "../ui/dom.js";
import { inQuotes } from "./listing.js";

/** @import { Child } from "../ui/dom.js" */
/** @import { Forecast } from "../core/types.js" */

const MOST_NAMED = 5;

/** @param {number} value */
const metres = (value) => `${Math.abs(value).toFixed(Math.abs(value) < 10 ? 1 : 0)}\u00a0m`;

/**
 * @param {number} count
 * @param {string} noun
 */
const counted = (count, noun) =>
  `${count.toLocaleString("en-GB")} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string[]} names */
const someOf = (names) =>
  names.length > MOST_NAMED
    ? `${inQuotes(names.slice(0, MOST_NAMED))}, among others`
    : inQuotes(names);

/**
 * Whether the owner may lose something by going on.
 * @param {Forecast} forecast
 */
export const isRisky = ({ terraformed, builds }) =>
  Boolean(terraformed || builds?.new.length || builds?.disturbed.length);

/**
 * @param {Forecast} forecast
 * @returns {Child[]}
 */
function changesSince({ name, terraformed, builds }) {
  const since = terraformed?.isSinceOpening ? "you opened it" : "the last send";
  return [
    terraformed &&
      words(
        "caution",
        `“${name}” has changed since ${since}. ${terraformed.squareMetres.toLocaleString("en-GB")}\u00a0m² of its ground was raised or lowered, by up to ${metres(terraformed.most)}. If you go on, that work is replaced.`,
      ),
    builds &&
      builds.new.length > 0 &&
      words(
        "caution",
        `“${name}” has ${counted(builds.new.length, "new build")} since you opened it: ${someOf(builds.new)}.`,
      ),
  ];
}

/**
 * @param {Forecast[]} regions
 * @param {boolean} goesBack
 * @returns {Child[]}
 */
function fateOfBuilds(regions, goesBack) {
  const unknown = regions
    .filter(({ builds }) => !builds || builds.unread > 0)
    .map(({ name }) => name);
  const standing = regions.reduce((sum, { builds }) => sum + (builds?.standing ?? 0), 0);
  const disturbed = regions
    .flatMap(({ name, builds }) =>
      (builds?.disturbed ?? []).map((build) => ({ ...build, region: name })),
    )
    .sort((a, b) => Math.abs(b.rise) - Math.abs(a.rise));
  const line = (/** @type {(typeof disturbed)[number]} */ { name, rise, region }) =>
    element(
      "li",
      {},
      `“${name}”${regions.length > 1 ? ` in “${region}”` : ""}: the ground ${rise > 0 ? "rises" : "drops"} by up to ${metres(rise)}`,
    );
  const more = disturbed.length - MOST_NAMED;
  const allIsWell = unknown.length === 0 && disturbed.length === 0;
  return [
    disturbed.length > 0 &&
      element(
        "div",
        { class: "caution" },
        words(
          "",
          goesBack
            ? `The ground under ${counted(disturbed.length, "build")} goes back to what it was then. That is right for a build that stood there then. One that you have placed since may be buried or left in the air.`
            : `${counted(disturbed.length, "build")} may be buried or left in the air.`,
        ),
        element(
          "ul",
          {},
          ...disturbed.slice(0, MOST_NAMED).map(line),
          more > 0 && element("li", {}, `and ${more} more`),
        ),
      ),
    unknown.length > 0 &&
      words(
        "caution",
        `simterra could not read all the builds of ${someOf(unknown)}. They stay where they are, so new ground may bury them or leave them in the air.`,
      ),
    allIsWell &&
      words(
        "good",
        standing === 0
          ? "No builds stand on this ground."
          : `The ground stays as it is under ${standing === 1 ? "your build" : `all ${counted(standing, "build")} that stand on it`}.`,
      ),
  ];
}

/**
 * @param {Forecast[]} regions
 * @param {boolean} goesBack To earlier land.
 * @returns {Child[]}
 */
export const forecastWords = (regions, goesBack) => [
  ...regions.flatMap(changesSince),
  ...fateOfBuilds(regions, goesBack),
];

/**
 * What becomes of our plants and rocks, and of the landing point.
 * @param {Forecast[]} regions
 */
export const dressingWords = (regions) => [
  ...regions
    .filter(({ dressing }) => dressing.length > 0)
    .slice(0, MOST_NAMED)
    .map(({ name, dressing }) =>
      words("muted", regions.length > 1 && `“${name}”: `, dressing.join(" ")),
    ),
  ...regions.flatMap(({ leftOut }) => leftOut).map((text) => words("caution", text)),
];
