// The shapes of what the page keeps. Those of what it sends and is sent are made from the Rust types.

import type { AboutLand, Action, Control, Edit, Inspection, Library } from "../../routes.js";
import type {
  Build as FoundBuild,
  Listing,
  Models,
  Outcome,
  Tiles,
  ToolControls,
  ToolKind,
  Work,
} from "../../routes.js";
import type { Kit } from "../editing/kit.js";
import type { Refusal } from "./api.js";
import type { Signal } from "./signal.js";
import type { Store } from "./store.js";
import type { Thumbnails } from "./thumbnails.js";

export * from "../../routes.js";
export type { ListedBackup as Backup } from "../../routes.js";

/** `makes` is the tool that its edits name. Some of the page's own make none. */
export type Tool = Omit<ToolControls, "kind"> & {
  kind: ToolKind | "select" | "ruler";
  label: string;
  makes: string | null;
};

/** In an estate, `home` is its region's location. One that `isFixed` stands on kept land. */
export type Build = FoundBuild & { home?: string; isFixed?: boolean };

/** Metres east, north and up. */
export type Vector = [number, number, number];
/** Metres east and north, or pixels from the top left. */
export type Point = [number, number];

export type History = { past: Work[]; present: Work; future: Work[] };
/** Its heights run from the south-west, row by row. `sheets` holds the corners of its roads and water. */
export type Land = AboutLand & { heights: Float32Array; prims: Float32Array; sheets: Float32Array };
export type Shapes = Models & { floats: Float32Array };
/** A setting's value. Undefined leaves it to the preset. */
export type Given = string | number | boolean | number[] | undefined;
export type Patch = Tiles & { heights: Float32Array };
/** The `failure` is of a request from this page. */
export type Simulator = {
  listing: Listing | null;
  failure: { tag: string; message: string } | null;
};

/** What is on show, as opposed to what is saved. */
export type Shown = {
  land: Land | null;
  /** The key of the work that it was made from. */
  landKey: string;
  controls: Control[];
  busy: boolean;
  /** How many actions the program has yet to answer. */
  acting: number;
  outcomes: Map<Edit, Outcome>;
  builds: Build[];
  /** Why the land could not be made. */
  refusal: Refusal | null;
  /** The setting that was last changed, if that left the land as it was. */
  inVain: string | null;
  inspection: Inspection | null;
  /** An opened file is shown without its repairs. */
  before: boolean;
  /** The next click on the land places a pad. */
  placing: boolean;
  /** The way into the region that the owner has picked. */
  route: string | null;
  /** The step of the panel. */
  step: string;
};

/** What every part of the page is given. */
export type Studio = {
  library: Library;
  store: Store;
  shown: Signal<Shown>;
  simulator: Signal<Simulator>;
  kit: Kit;
  thumbnails: Thumbnails;
  /** Has the program do an action to the work, after any that came before it. With none, it only waits for those. */
  act: (action?: Action) => Promise<void>;
  /** Leaves the work as it is under Recent, and goes on with a copy. */
  setAside: () => Promise<void>;
  /** Calls `update` now, and after every change. */
  watch: (update: () => void) => void;
};
