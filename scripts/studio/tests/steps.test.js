import assert from "node:assert/strict";
import { draw } from "./editing.js";
import { sees } from "./simulator.js";
import { fixture, studioTest } from "./support.js";

const LAPTOP = { viewport: { width: 1366, height: 768 } };

/** Each step's heading, and its controls from the first to the last that must be in sight. */
const STEPS = [
  ["Choose", "Choose your land", ["Size", "isles", "classic", "Seed"]],
  ["Shape", "Shape it", ["Land", "Water level", "Lowland", "Raise", "Restore"]],
  ["Lay out", "Lay it out", ["Road", "River"]],
  ["Dress", "Dress it", ["Climate", "Woods", "Landing point east"]],
  ["Use", "Use it", ["How do you reach your region?", "Get the file to upload"]],
];

async function assertOn(tab, name) {
  const [, heading] = STEPS.find(([step]) => step === name);
  assert.deepEqual(await tab.page.locator("[aria-current=step]").allTextContents(), [name]);
  assert.deepEqual(await tab.page.getByRole("heading", { level: 2 }).allTextContents(), [heading]);
}

/** Whether the window shows all of it, with nothing scrolled over it. */
const isInSight = (control) =>
  control.evaluate(
    (found) =>
      new Promise((resolve) =>
        new IntersectionObserver(([seen]) => resolve(seen.intersectionRatio > 0.99)).observe(found),
      ),
  );

const hasFocus = (control) => control.evaluate((found) => found === document.activeElement);

studioTest(
  "one step shows at a time with its main controls in sight, and a refusal leads to its setting",
  async ({ tab }) => {
    // This land has a warning to show.
    await tab.type("Seed", 7);
    for (const [index, [name, , controls]] of STEPS.entries()) {
      await assertOn(tab, name);
      for (const control of controls)
        assert.ok(await isInSight(tab.field(control).or(tab.button(control)).first()), control);
      const [after, heading] = STEPS[index + 1] ?? [];
      if (!after) break;
      assert.ok(await isInSight(tab.button(`Next: ${after}`)));
      await tab.press(`Next: ${after}`);
      assert.ok(await hasFocus(tab.page.getByRole("heading", { name: heading })));
    }
    assert.equal(await tab.page.getByRole("button", { name: "Next" }).count(), 0);

    await tab.step("Shape");
    await tab.page.getByText("More", { exact: true }).click();
    const floor = tab.page.getByRole("spinbutton", { name: "Sea floor" });
    await floor.fill("9000");
    await tab.settled();
    await tab.page.getByText("More", { exact: true }).click();
    await tab.step("Dress");
    await tab.page.reload();
    await tab.settled();
    await assertOn(tab, "Dress");
    await tab.press("Show the setting");
    await assertOn(tab, "Shape");
    assert.ok((await isInSight(floor)) && (await hasFocus(floor)));
  },
  { ...LAPTOP, preset: "bay" },
);

studioTest(
  "another step puts the tool down, and Use repeats what the other steps warn of",
  async ({ tab }) => {
    await tab.press("Raise");
    await draw(tab, [128, 128]);
    await tab.press("Show it");
    await assertOn(tab, "Lay out");
    assert.ok(await isInSight(tab.button("Remove edit 1")));
    assert.ok(await tab.button("Done").isHidden());

    await tab.step("Shape");
    await tab.page.getByText("Building pads").click();
    await tab.press("Place a pad");
    await tab.step("Dress");
    await tab.step("Shape");
    assert.equal(await tab.button("Place a pad").getAttribute("aria-pressed"), "false");

    await tab.field("Open a file").setInputFiles(fixture("opensim/village.oar"));
    await tab.button("Make new land around its builds").click();
    await tab.press("Release Tower");
    await tab.step("Use");
    await sees(tab, "You released 1 build");
    await tab.step("Choose");
    await tab.radio("An estate").check();
    await tab.press("Close");
    await tab.step("Use");
    await tab.page.getByRole("button", { name: "Show: This estate does not keep your" }).click();
    await assertOn(tab, "Choose");
  },
  LAPTOP,
);
