// Drives pages as a reader does.

import assert from "node:assert/strict";
import { test } from "node:test";

import { blemishes, open, transitions } from "./support.js";

const TERM = String.raw`let two = \f x.f (f x); id = \y.y in two two id id`;
const STG = String.raw`
add = \a b -> case a of x -> case b of y -> +# x y;
main = \ => let one = \ => add 0# 1# in let two = \ => add one one in let four = \ => add two two in Pair two four`;
const CATCH = "(catch out ((rec f (n) (if n ((rec g (m) (m + (f (n - 1)))) n) (throw out 7))) 3))";
const ALGOL = "newvar x in newvar y in x := 2; while !x do (y := !y + 10; x := !x - 1); print (!y)";
const PCF = "let rec f n = ifz n then 1 else n * f (n - 1) in f 3";

/** @type {(expression: string, rest?: string) => {name: string, text: string}} */
const haskell = (expression, rest = "") => ({
  name: "Main.hs",
  text: `import Data.List\n\nmain :: IO ()\nmain = ${expression}\n${rest}`,
});

const TOWERS = [
  { name: "name.lam", text: TERM, flags: ["--strategy", "name"], levels: 2, result: "y" },
  { name: "value.lam", text: TERM, flags: ["--strategy", "value"], levels: 4, result: "y" },
  { name: "need.stg", text: STG, levels: 5, result: "Pair 2# 4#" },
  { name: "a.pcf", text: PCF, levels: 2, result: "6" },
  { name: "a.ia", text: ALGOL, levels: 2, result: "20" },
  { name: "a.catch", text: CATCH, levels: 5, result: "7" },
];

for (const program of TOWERS) {
  test(`${program.name} steps, goes back, jumps and follows a link`, async (t) => {
    const steps = transitions(program);
    const { tab, page, address } = await open(t, program);
    const expectStep = async (
      /** @type {Promise<number>} */ action,
      /** @type {number} */ step,
    ) => {
      assert.equal(await action, step);
      assert.equal((await tab.text("#rule-name")).split(" ")[0], steps[step - 1]?.rule ?? "Start");
    };
    await expectStep(tab.step(), 0);
    await expectStep(tab.press("ArrowRight"), 1);
    await expectStep(tab.click("#forward"), 2);
    await expectStep(tab.press("ArrowLeft"), 1);
    await expectStep(tab.jump(17), 17);
    assert.ok((await tab.text("#rule")).includes(steps[16].why.replaceAll("`", "")));
    assert.ok((await tab.text(".figure")) && program.text.includes(await tab.text("#source mark")));
    assert.equal(await page.locator(".level[data-step]").count(), program.levels - 1);
    const state = await tab.text("main");
    await page.waitForURL(`${address}#step=17`);

    await expectStep(tab.press("End"), steps.length);
    assert.match(await tab.text(".ending"), /finished/);
    assert.ok((await tab.text("#output")).includes(program.result));
    await expectStep(tab.clickChart(12 / steps.length), 12);
    await page.locator("#slider").fill("5");
    await expectStep(tab.step(), 5);

    await page.goto("about:blank");
    await page.goto(`${address}#step=17`);
    await expectStep(tab.step(), 17);
    assert.equal(await tab.text("main"), state);

    for (const width of [1440, 360]) {
      await page.setViewportSize({ width, height: 900 });
      // The chart learns of its new width only when a frame is drawn.
      await page.evaluate(
        () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
      );
      for (const share of [0.3, 0.6, 0.9]) {
        await tab.jump(Math.round(share * steps.length));
        assert.deepEqual(await page.evaluate(blemishes), [], `at ${share} and ${width} pixels`);
      }
    }
  });
}

test("each level is beside the step that refines it, and can be made the current one", async (t) => {
  const program = TOWERS[1];
  const steps = transitions(program);
  const calls = steps.filter((it) => it.rule.endsWith("App")).map((it) => it.step);
  const { tab, page, address } = await open(t, program);
  await tab.jump(calls[3]);
  assert.equal(await page.getAttribute("[data-level=calculus].level", "data-step"), "4");
  assert.equal(await tab.click("#tabs button"), 4);
  assert.equal(await tab.press("ArrowRight"), 5);
  assert.equal(await page.getAttribute("[data-level=heap].level", "data-step"), String(calls[4]));
  await page.waitForURL(`${address}#step=5&level=calculus`);
});

test("a call is stepped over, and its frame has both links", async (t) => {
  const program = { name: "over.catch", text: "(1 + ((rec f (n) (if n (f (n - 1)) 0)) 2))" };
  const rules = transitions(program).map((it) => it.rule);
  const { tab, page } = await open(t, program);
  await tab.jump(rules.indexOf("Jsr"));
  assert.equal(await tab.press("o"), rules.lastIndexOf("Rts") + 1);
  assert.equal(await tab.press("O"), rules.indexOf("Jsr"));
  await tab.jump(rules.lastIndexOf("Jsr") + 1);
  for (const link of [".static-link", ".dynamic-link"])
    assert.equal(await page.locator(link).count(), 3);
  await page.selectOption("#speed", "30");
  await tab.click("#play");
  await page.waitForSelector("#play[aria-pressed=false]");
  assert.equal(await tab.step(), rules.length);
});

test("the store shows each variable, and marks an assignment", async (t) => {
  const assignments = transitions(TOWERS[4]).filter((it) => it.rule === "OpAssign");
  const { tab } = await open(t, TOWERS[4]);
  await tab.jump(assignments[1].step);
  assert.equal(await tab.text("#store"), "ℓ0 x2ℓ1 y10");
  assert.equal(await tab.text("#store .fresh b"), "10");
});

test("a shared thunk becomes a black hole, a value and garbage, at one address", async (t) => {
  const { tab, page } = await open(t, TOWERS[2]);
  await tab.jump(4);
  const address = await page.getAttribute(
    ".object:has(.title:text-matches('^two ='))",
    "data-address",
  );
  const kinds = new Set();
  const last = transitions(TOWERS[2]).length;
  while ((await tab.press("j")) < last) {
    const kind = page.locator(`.object[data-address='${address}'] .kind`);
    (await kind.allTextContents()).forEach((it) => kinds.add(it));
  }
  assert.deepEqual([...kinds], ["thunk", "black hole", "value", "garbage"]);
});

test("Haskell's library steps are hidden at first", async (t) => {
  const { tab, page } = await open(t, haskell("print (take 5 (map (*2) [1..]))"));
  const stops = async () => Number(await page.getAttribute("#slider", "max"));
  const own = await stops();
  assert.ok(own > 12 && own < 60, `${own} steps`);
  const [marks, values] = [new Set(), new Set()];
  for (let count = 0; count < own - 1; count++) {
    marks.add(await tab.text("#source mark.focus"));
    values.add((await tab.text(".here")).match(/becomes (.*?)\./)?.[1]);
    assert.doesNotMatch((await tab.text("#heap")) + (await tab.text("#state")), /\$[cdf]|world/);
    await tab.press("j");
  }
  assert.ok(marks.has("[1..]") && marks.has("(*2)"), [...marks].join());
  for (const value of ["3 : _", "6", "10"]) assert.ok(values.has(value), [...values].join());
  await tab.press("l");
  assert.ok((await stops()) > 10 * own);
});

test("a program's own names stay, and derived code counts as a library's", async (t) => {
  const rest = "data List = Nil | Cons Int List deriving Show\ngrow world = Cons 1 world";
  const { tab } = await open(t, haskell("let t = Cons 2 Nil in print (grow t)", rest));
  let seen = "";
  for (let [before, step] = [-1, await tab.step()]; step > before;) {
    seen += await tab.text("#state");
    assert.ok(!(await tab.page.locator("#source mark").allTextContents()).includes("Show"));
    [before, step] = [step, await tab.press("j")];
  }
  for (const name of ["t = Cons 2 Nil", "world = Cons 2 Nil"]) assert.ok(seen.includes(name), seen);
});

test("an exception that is not caught ends the page, and is marked where it was raised", async (t) => {
  const text = `import Debug.Trace\nmain = do\n  n <- readLn\n  print (trace "go" (7 \`div\` n :: Int))`;
  const { tab } = await open(t, { name: "Main.hs", text, input: "0\n" }, 1);
  await tab.press("End");
  assert.equal(await tab.text(".ending"), "Uncaught exception: divide by zero");
  assert.match(await tab.text("mark.failed"), /^\(?7 `div` n/);
  assert.equal(await tab.text("#output"), "go\n");
  await tab.press("k");
  assert.equal(await tab.text("#rule-name"), "Raise");
});

test("the chart shows the leak of foldl, names it, and says what holds it", async (t) => {
  const flags = ["--steps", "3000"];
  const peak = async (/** @type {{text: (selector: string) => Promise<string>}} */ tab) =>
    Number((await tab.text("#chart-note")).replaceAll(",", "").match(/\d+/));
  const lazy = await open(t, { ...haskell("print (foldl (+) 0 [1 .. 10000])"), flags });
  assert.ok((await peak(lazy.tab)) > 9900);
  assert.equal(await lazy.tab.text("#legend code"), "foldl (+) 0 [1 .. 10000]");
  assert.match(await lazy.tab.text("#notice"), /holds steps 0 to 3,000 of/);
  assert.ok((await lazy.tab.clickChart(0.5)) > 3000);
  assert.match(await lazy.tab.text("#notice"), /single state.*--from \d+/);
  await lazy.tab.click(".object.thunk:has(.beyond) >> nth=0");
  assert.match(
    await lazy.tab.text("#inspector"),
    /for foldl \(\+\) 0.*Kept alive by.*more like it/,
  );
  assert.deepEqual(await lazy.page.evaluate(blemishes), []);

  const strict = await open(t, { ...haskell("print (foldl' (+) 0 [1 .. 10000])"), flags });
  assert.ok((await peak(strict.tab)) < 100);
});

test("a window that has only library steps shows them", async (t) => {
  const flags = ["--from", "600", "--steps", "20"];
  const { tab } = await open(t, { ...haskell(`print ${"9".repeat(60)}`), flags });
  assert.equal(await tab.press("j"), 601);
});

test("a top-level list is kept alive by the code that names it", async (t) => {
  const program = haskell("print (length xs) >> print (sum xs)", "xs :: [Int]\nxs = [1 .. 300]");
  const { tab } = await open(t, program);
  await tab.click("#legend button");
  assert.match(await tab.text("#inspector"), /\[1 \.\. 300\].*Kept alive by/);
});

test("the chart's key leads to the thunk that keeps a list alive", async (t) => {
  const mean = "mean :: [Int] -> Int\nmean xs = sum xs `div` length xs";
  const { tab } = await open(t, haskell("print (mean [1 .. 200])", mean));
  await tab.click("#legend button");
  assert.match(await tab.text("#inspector"), /Kept alive by.*sum xs@\d+, through xs1 : 2 : 3/);
});

test("a page of 100,000 steps is small, and a jump unpacks no more than any other", async (t) => {
  const fib = "fib :: Int -> Int\nfib n = if n < 2 then n else fib (n - 1) + fib (n - 2)";
  const program = haskell("print (fib 16)", fib);
  const { tab, page, bytes } = await open(t, program);
  assert.match(await tab.text("#notice"), /holds steps 0 to 100,000 of/);
  assert.ok(bytes < 20e6, `${bytes} bytes`);
  await page.evaluate(() => {
    const decode = atob;
    window.atob = (text) => {
      document.body.dataset.unpacked = String(Number(document.body.dataset.unpacked) + text.length);
      return decode(text);
    };
  });
  for (const step of [99_999, 30_000, 70_000]) {
    await page.evaluate(() => (document.body.dataset.unpacked = "0"));
    assert.equal(await tab.jump(step), step);
    const [{ rule }] = transitions(program, "--from", String(step), "--steps", "1");
    assert.equal((await tab.text("#rule-name")).split(" ")[0], rule);
    const unpacked = Number(await page.getAttribute("body", "data-unpacked"));
    assert.ok(unpacked > 0 && unpacked < bytes / 20, `${unpacked} bytes for step ${step}`);
  }
});

test("a run that is stuck or loops ends with the reason", async (t) => {
  const stuck = await open(t, { name: "stuck.catch", text: "(1 + (2 3))" }, 1);
  await stuck.tab.press("End");
  assert.match(await stuck.tab.text(".ending"), /No rule applies: .*procedure/);
  assert.equal(await stuck.tab.text("mark.failed"), "(2 3)");

  const flags = ["--fuel", "5000", "--from", "100", "--steps", "50"];
  const { tab } = await open(
    t,
    { name: "loop.lam", text: String.raw`(\x.x x) (\x.x x)`, flags },
    3,
  );
  assert.equal(await tab.step(), 100);
  assert.equal(await tab.press("End"), 5000);
  assert.match(await tab.text(".ending"), /stopped: .*fuel/);
  await tab.jump(2);
  assert.match(await tab.text("#notice"), /does not hold step 2;/);
});

test("markup in the name, the source, the input and the output stays text", async (t) => {
  const markup = "</script><img src=x onerror=console.log(1)><!-- λ";
  const program = haskell(`getLine >>= \\line -> putStr (line ++ "${markup}")`);
  const { tab, page } = await open(t, { ...program, name: "<b>&amp;.hs", input: "<i>in</i>\n" });
  assert.ok((await tab.text("#source")).includes(markup));
  await tab.press("End");
  assert.equal(await tab.text("#output"), `<i>in</i>${markup}`);
  assert.equal(await tab.text("h1"), "<b>&amp;.hs");
  assert.equal(await page.locator("img, h1 b, #output i").count(), 0);
});
