// Made from the Rust types by `cargo test page_types`. Do not edit it.

export type Routes = {
  "start": { request: null, reply: Library },
  "alive": { request: null, reply: null },
  "quit": { request: null, reply: null },
  "works/list": { request: null, reply: Listed },
  "works/load": { request: string, reply: Saved },
  "works/save": { request: SaveRequest, reply: Stored },
  "works/delete": { request: string, reply: null },
  "act": { request: ActRequest, reply: Acted },
  "outside": { request: Work, reply: Outside },
  "controls": { request: Work, reply: Array<Control> },
  "land": { request: LandRequest, reply: AboutLand },
  "map": { request: MapRequest, reply: null },
  "chart": { request: ChartRequest, reply: Chart },
  "region-map": { request: NamedFile, reply: null },
  "texture": { request: string, reply: null },
  "models": { request: null, reply: Models },
  "sculpt": { request: SculptRequest, reply: Tiles },
  "builds": { request: BuildsRequest, reply: Array<Build> },
  "identify": { request: string, reply: Identity },
  "pick-regions": { request: Array<string>, reply: Array<boolean> },
  "pick-tiles": { request: Array<string>, reply: Array<boolean> },
  "gather": { request: Array<string>, reply: Gathered | null },
  "inspect": { request: InspectRequest, reply: Inspection },
  "download": { request: DownloadRequest, reply: AboutDownload },
  "save": { request: Work, reply: SavedFolder },
  "check-backup": { request: string, reply: Verdict },
  "console-backups": { request: null, reply: Array<ConsoleBackup> },
  "show-folder": { request: string, reply: null },
  "sim/regions": { request: RegionsRequest, reply: Listing },
  "sim/setup": { request: string, reply: SetUp },
  "sim/open": { request: OneRegion, reply: BroughtRegion },
  "sim/open-all": { request: OpenRegions, reply: BroughtRegions },
  "sim/add": { request: AddRegions, reply: Array<NewRegion> },
  "sim/forecast": { request: ChangeRequest, reply: Forecasts },
  "sim/change": { request: ChangeRequest, reply: null },
  "sim/backups": { request: OneRegion, reply: Array<ListedBackup> },
  "sim/backup-map": { request: BackupMapRequest, reply: null },
  "sim/accept": { request: OneRegion, reply: null },
  "sim/progress": { request: null, reply: Progress },
  "sim/stop": { request: null, reply: null },
  "sim/show-backups": { request: string, reply: null },
};

export type AboutDownload = { name: string, notes: Array<string>, };

export type AboutDressing = { prims: number, sheets: Array<Sheet>, budget: number, landings: Array<[number, number, number]>, sandLine: number, rockLine: number, notes: Array<string>, };

export type AboutLand = { columns: number, rows: number, spacing: number, extent: [number, number], offset: [number, number], draft: boolean, revision: number | null, outcomes: Array<Outcome>, kept: Kept | null, water: number, knowsWater: boolean, textures: [number, number], ground: [string, string, string, string] | null, hasAClimate: boolean, hasSheets: boolean, hasPlots: boolean, dressing: AboutDressing | null, models: number, stone: string | null, knowsItsGround: boolean, enlargement: Enlargement | null, walls: Array<[string, number]>, grass: number, sea: string, figures: Figures, landing: [number, number, number] | null, controls: Array<Control>, regions: Array<Region> | null, landscapes: Array<Array<Region>> | null, notes: Array<string>, cautions: Array<string>, stem: string, hasRecipe: boolean, versionNote: string | null, archiveNote: string | null, command: string, commandNeeds: Array<string>, };

export type ActRequest = { work: Work, action: Action, };

export type Acted = { work: Work, notes: Array<string>, };

export type Action = { "kind": "choosePreset", preset: string, } | { "kind": "openFile", opened: Opened, water: number | null, keepsPlace: boolean, } | { "kind": "closeFile" } | { "kind": "growFromOpened", takenAs: string, } | { "kind": "growFromDrawing", file: string, reading: Reading, takenAs: string, } | { "kind": "openRecipe", recipe: Record<string, any>, keepsPlace: boolean, } | { "kind": "openRegion", region: RunningRegion, } | { "kind": "openRegionFiles", files: Array<string>, } | { "kind": "openRegions", opensim: string, regions: Array<MappedRegion>, sends: string | null, } | { "kind": "mapRegions" } | { "kind": "setRegion", at: [number, number], region: MappedRegion | null, } | { "kind": "enlarge", size: number, at: [number, number], } | { "kind": "makeEstate" } | { "kind": "keepBuilds", file: string, reading: Reading, } | { "kind": "stopKeepingBuilds" } | { "kind": "addNeighbour", side: string, neighbour: NamedFile, } | { "kind": "toggleSea", side: string, } | { "kind": "startFromOpenSea", sea: Edit, keepsEdits: boolean, } | { "kind": "removeOutside" } | { "kind": "laySteepRoads" } | { "kind": "raiseSeaFloor" };

export type AddRegions = { opensim: string, regions: Array<MappedRegion>, writes: boolean, };

export type Attempt = { kind: ChangeKind, names: Array<string>, tag: string | null, failure: string | null, notes: Array<string>, };

export type BackupMapRequest = { opensim: string, region: string, backup: string, water?: number | null, };

export type BroughtRegion = { region: RunningRegion, notes: Array<string>, };

export type BroughtRegions = { regions: Array<MappedRegion>, notes: Array<string>, };

export type Build = { id: string, name: string, stands: boolean, boxes: Array<number>, };

export type Builds = { standing: number, disturbed: Array<Disturbed>, new: Array<string>, unread: number, };

export type BuildsRequest = { archive: KeptArchive, among: number, };

export type ChangeKind = "load" | "restore" | "undo";

export type ChangeRequest = { opensim: string, errand: Errand, title?: string | null, tag?: string | null, seen?: { [key in string]: number } | null, };

export type Chart = { picture: string, key: Array<[[number, number, number] | null, string]>, };

export type ChartRequest = { work: Work, tab: string, revision?: number | null, showsChanges: boolean, keel?: number | null, };

export type ConsoleBackup = { name: string, savedAt: number, line: string, isEstate: boolean, };

export type Control = { section: string, help: string, rank: number | null, idle: string | null, whole: boolean, auto: boolean, isSwitch: boolean, choices: Array<Named>, value: string | null, name: string, label: string, unit: string, slider: [number, number] | null, };

export type Design = { preset: string, seed: string, settings: Record<string, string | number | boolean | number[]>, opened: Opened | null, source: NamedFile | null, pads: Array<Pad>, edits: Array<Edit>, leavesOutSteepRoads: boolean, takesPresetsClimate: boolean, };

export type Disturbed = { name: string, rise: number, };

export type DownloadKind = "r32" | "raw" | "oar" | "png" | "map" | "recipe" | "textures" | "plots" | "plotmap" | { "scene": string };

export type DownloadRequest = { work: Work, kind: DownloadKind, folder?: string | null, };

export type Edit = { tool: string, points: [number, number][], width?: number, [key: string]: any };

export type Enlarged = { file: NamedFile, at: [number, number], };

export type Enlargement = { side: number, movesBuilds: [string, string] | null, resetsParcels: string, };

export type Entry = { id: string, savedAt: number, work: Work, };

export type Errand = { "kind": "send", work: Work, region: string | null, terrainOnly: boolean, opened: string | null, } | { "kind": "undo", region: string, } | { "kind": "goBack", region: string, backup: string, };

export type Estate = { files: Array<string> | null, across: number, up: number, at: string, part: number, regions: Array<MappedRegion>, textures: unknown, sends: string | null, };

export type Failure = { error: string, setting: string | null, };

export type Figures = { min: number, max: number, land: number, walkable: number, buildable: number, };

export type Finding = { code: string, message: string, mends: Array<Mend> | null, does: string, places: Array<[number, number]>, };

export type Forecast = { key: string, name: string, crc32: number, terraformed: Terraformed | null, builds: Builds | null, dressing: Array<string>, leftOut: Array<string>, };

export type Forecasts = { undoes: string | null, regions: Array<Forecast>, };

export type Gathered = { file: string, checksum: string, };

export type HalfDone = { isUndo: boolean, replaced: Array<string>, changing: Array<string>, untouched: Array<string>, };

export type Identity = { "kind": "regions" } | { "kind": "recipe", recipe: Record<string, any>, } | { "kind": "bundle", files: Array<string>, } | { "kind": "terrain", checksum: string | null, backup: Surface | null, };

export type InspectRequest = { opened: Opened, water?: number | null, };

export type Inspection = { format: string | null, size: [number, number] | null, cell: [number, number] | null, isSurvey: boolean, mayBeMirrored: boolean, objects: number | null, seems: string | null, findings: Array<Finding>, question: Question | null, };

export type Kept = { found: number, standing: number, area: number, };

export type KeptArchive = { file: string, region: string | null, release: Array<string>, reader?: number, };

export type LandRequest = { work: Work, tab?: string | null, draft?: boolean | null, forSculpting?: boolean | null, most?: number | null, revision?: number | null, };

export type Library = { presets: Array<Named>, scenes: Array<Named>, tools: Array<ToolControls>, mostPoints: number, sides: Array<string>, sizes: Array<number>, slopes: Slopes, largestUpload: number, tooLarge: string, loadArchive: string, downloads: string, opening: Array<string>, opensim: string | null, };

export type Listed = { works: Array<Entry>, unreadable: Array<string>, };

export type ListedBackup = { id: string, time: string, occasion: string, title: string | null, isThereNow: boolean, water: number | null, };

export type Listing = { folder: string, isSetUp: boolean, flaw: string | null, regions: Array<LiveRegion>, loads: Array<Load>, latest: Attempt | null, notes: Array<string>, };

export type LiveRegion = { id: string, name: string, at: string, size: number, problem: string | null, };

export type Load = { time: string, title: string | null, regions: Array<string>, isFinished: boolean, halfDone: HalfDone | null, };

export type MapRequest = { work: Work, pixels: number, style?: string | null, contours?: number | null, draft?: boolean | null, };

export type MappedRegion = { at: [number, number], size: number, name?: string, land: "kept" | "remade" | "added", file?: string, region?: string, release?: Array<string>, };

export type Mend = "salvage" | { "read-as-size": [number, number] } | "read-big-endian" | { "read-up-to": number } | { "crop": [number, number, number, number] } | "flip-north-south" | { "resample": number } | "true-slopes" | "despike" | "deterrace" | { "fit": [number, number] } | { "shift": number } | { "real-place": number } | { "floor": number } | { "ceiling": number };

export type Models = { species: Array<[string, boolean]>, rockShapes: number, rockCorners: [number, number], };

export type Named = { name: string, summary: string, };

export type NamedFile = { file: string, [key: string]: any };

export type NewRegion = { name: string, at: string, size: number, port: number, file: string | null, hasAnEstate: boolean, };

export type Number = { allowed: [number, number], usual: number | null, name: string, label: string, unit: string, slider: [number, number] | null, };

export type OneRegion = { opensim: string, region: string, };

export type OpenRegions = { opensim: string, running: Array<string>, };

export type Opened = { file: string, reading: Reading, mends: Array<Mend> | null, corners: Array<[number, number]> | null, isFitted: boolean, repairsIgnoreThePlace: boolean, };

export type Origin = { opensim: string, region: string, name: string, file: string, };

export type Outcome = { index: number, survey: Survey | null, plots: Array<Plot>, pond: Pond | null, falls: number, notes: Array<string>, fault: string | null, };

export type Outside = { pads: number, edits: number, };

export type OwnGround = { file: NamedFile, size: number, };

export type PackedHistory = { past: (Work & { edit_runs?: [number, number][] })[], present: Work, future: (Work & { edit_runs?: [number, number][] })[], edits: Edit[], };

export type Pad = { x: number, y: number, radius: number, height?: number | "auto" };

export type Place = { name: string | null, size: number | null, water: number | null, builds: KeptArchive | null, neighbours: { [key in string]: NamedFile }, estate: Estate | null, ground: OwnGround | null, enlarged: Enlarged | null, at: string, opensim: string | null, region: string | null, origin: Origin | null, };

export type Plot = { number: number, name: string, outline: Array<[number, number]>, middle: [number, number], area: number, level: number, };

export type Pond = { shore: Array<[number, number]>, level: number, };

export type Progress = { running: Running | null, changesEnded: number, };

export type Question = { asks: string, answers: Array<[string, Reading]>, };

export type Reading = { in_format?: string, in_size?: string, in_range?: string, byte_order?: string, in_unit?: string, region?: string, reader?: number, };

export type Region = { name: string | null, at: string, x: number, y: number, size: number, isKept: boolean, };

export type RegionsRequest = { opensim: string, connect?: boolean | null, };

export type Running = { heading: string | null, doing: string, share: number, isStopping: boolean, };

export type RunningRegion = { origin: Origin, at: string, neighbours: { [key in string]: string }, };

export type SaveRequest = { base?: [string, number] | null, history: PackedHistory, };

export type Saved = { version: number, revision: number, saved_at: number, past: (Work & { edit_runs?: [number, number][] })[], present: Work, future: (Work & { edit_runs?: [number, number][] })[], edits: Edit[], };

export type SavedFolder = { name: string, folder: string, backup: string | null, lines: Array<string>, dressing: [string, string] | null, versionNote: string | null, notes: Array<string>, };

export type SculptRequest = { tab: string, revision: number, kept: number, more: Array<[number, Edit]>, };

export type SetUp = { file: string, notes: Array<string>, };

export type Sheet = { texture: string, opacity: number, flow: number, corners: number, };

export type Slopes = { walk: number, build: number, freeboard: number, };

export type Stored = { base: [string, number], parted: string | null, };

export type Surface = { water: number, corners: [[number, number], [number, number], [number, number], [number, number]], };

export type Survey = { course: Array<[number, number]>, length: number, grade: number, cut: number, fill: number, };

export type Terraformed = { isSinceOpening: boolean, squareMetres: number, most: number, };

export type Tiles = { revision: number, side: number, places: Array<[number, number]>, kept: number, outcomes: Array<Outcome>, };

export type ToolControls = { kind: ToolKind, width: Number | null, numbers: Array<Number>, keys: { [key in string]: Array<Named> }, name: string, summary: string, };

export type ToolKind = "plan" | "brush" | "plant" | "curve" | "plot" | "spot";

export type Verdict = { verdict: string, doubts: Array<string>, };

export type Work = { place: Place, design: Design, behind: Work | null, };
