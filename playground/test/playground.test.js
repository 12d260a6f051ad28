import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { deflateSync } from "node:zlib";
import { build } from "esbuild";
import { serveSite } from "../scripts/site.js";
import { launch } from "./browser.js";

const browser = await launch();
const site = await serveSite(0);
after(() => Promise.all([browser.close(), site.close()]));

const linkTo = (text) => `#script=${deflateSync(text).toString("base64url")}`;

/** A fresh visit, which must end with no error in the console and no request to another site. */
async function visit(t, fragment = "", options = {}) {
  const context = await browser.newContext({
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(site.url) || faults.push(request.url()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(site.url + fragment);
  await page.locator("#status:not(:empty)").waitFor();
  return {
    page,
    text: (selector) => page.locator(selector).innerText(),
    press: (name) => page.getByRole("button", { name, exact: true }).click(),
    pick: (title) => page.selectOption("#examples", title),
    reaches: (status) => page.locator(`#status[data-status=${status}]`).waitFor(),
    async write(text) {
      await page.locator(".cm-content").click();
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.insertText(text);
    },
  };
}

test("it opens on the pricing example, with its output, fuel and bytecode", async (t) => {
  const { page, text, reaches } = await visit(t);
  await reaches("Done");
  assert.match(await text("#output"), /12 × Notebook: €37\.80/);
  assert.equal(await text(".result"), "€80.20");
  assert.match(await text("#fuel"), /^Fuel used: [1-9][\d,]+$/);
  await page.getByRole("tab", { name: "Bytecode" }).click();
  assert.match(await text("#bytecode"), /lineTotal/);
  assert.equal(await page.locator("#output").isVisible(), false);
});

test("the vectors example uses the host's operators", async (t) => {
  const { text, pick, reaches } = await visit(t);
  await pick("Vectors");
  await reaches("Done");
  assert.match(await text(".result"), /^It lands near \(35, -3\.69\)/);
});

test("an error is marked in the editor, rendered, and can be found in the script", async (t) => {
  const { page, text, pick, press, reaches } = await visit(t);
  await pick("An error");
  await reaches("Failed");
  assert.match(await text(".error"), /^error\[TypeMismatch\].*playground\.cell:5:11.*\^{6}/s);
  assert.equal(await text(".cm-lintRange-error"), '"4.90"');
  await press("Show in script");
  assert.equal(await page.evaluate(() => String(getSelection())), '"4.90"');
});

test("a runaway loop runs out of fuel, and with no limit, Stop ends it", async (t) => {
  const { page, text, pick, press, reaches, write } = await visit(t);
  await pick("A runaway loop");
  await reaches("Failed");
  assert.match(await text(".error"), /OutOfFuel/);
  assert.equal(await text("#fuel"), "Fuel used: 100,000,000");
  await page.getByLabel("Limit fuel").uncheck();
  await press("Run");
  await page.locator(".line").waitFor();
  await press("Stop");
  await reaches("Stopped");
  await write("6 * 7");
  await page.keyboard.press("ControlOrMeta+Enter");
  await reaches("Done");
  assert.equal(await text(".result"), "42");
});

test("a flood of output is cut off", async (t) => {
  const { page, reaches } = await visit(t, linkTo("for i in 0..50_000 { print(i) }"));
  await reaches("Done");
  assert.equal(await page.locator(".line").count(), 2000);
  assert.equal(await page.getByText("further output is left out").count(), 1);
});

test("a workflow pauses, and goes on with each answer", async (t) => {
  const { page, text, pick, press, reaches } = await visit(t);
  await pick("A paused workflow");
  await reaches("Paused");
  assert.match(await text(".questions"), /an image of [\d,]+ bytes/);
  await press("Approve");
  await page.getByLabel("Add a note").fill("Sorry!");
  await press("Answer");
  await reaches("Done");
  assert.equal(await text(".result"), 'Refunded €79.50, with the note "Sorry!"');
  await press("Run");
  await press("Decline");
  await reaches("Done");
  assert.equal(await text(".result"), "Refused");
});

test("the server completes the host's members, and formats", async (t) => {
  const { page, text, press, write } = await visit(t);
  // A dot starts a completion only once the server is up, and a mark on a mistake shows that it is.
  await write("nope");
  await page.locator(".cm-lintRange-error").waitFor();
  await write("order");
  await page.keyboard.type(".");
  await page.locator(".cm-completionLabel", { hasText: "country" }).waitFor();
  await write("let  v=Vec2( 1,2 )");
  await press("Format");
  await page.getByText("let v = Vec2(1, 2)").waitFor();
  assert.equal((await text(".cm-content")).trim(), "let v = Vec2(1, 2)");
});

test("a script's text is never read as HTML", async (t) => {
  const html = "<img src=icon.svg><b>bold</b>";
  const script = `/// Harmless ${html} ![](icon.svg) [link](icon.svg)
fn documented() { "${html}" }
print(documented())
if await approve(documented()) { throw documented() }
documented()`;
  const { page, text, press, reaches } = await visit(t, linkTo(script));
  const noMarkup = async () =>
    assert.equal(await page.locator("main :is(img[src], b, a)").count(), 0);
  await reaches("Paused");
  assert.equal(await text(".question p"), html);
  await noMarkup();
  await press("Approve");
  await reaches("Failed");
  assert.equal(await text(".line"), `${html}\n`);
  assert.ok((await text(".error")).includes(html));
  await noMarkup();
  await press("Run");
  await press("Decline");
  assert.equal(await text(".result"), html);
  await page.locator(".cm-content .call").last().hover();
  await page.locator(".cm-tooltip", { hasText: "Harmless" }).waitFor();
  await noMarkup();
});

test("a shared link opens the same script in another browser", async (t) => {
  const first = await visit(t);
  await first.write('"größe 😀" + "?#&"');
  await first.press("Share");
  await first.page.getByText("The link is copied.").waitFor();
  const link = await first.page.evaluate(() => navigator.clipboard.readText());
  const second = await visit(t, new URL(link).hash);
  assert.equal(await second.text(".result"), "größe 😀?#&");
});

test("a damaged or oversized link is refused, and the page still works", async (t) => {
  for (const [fragment, reason] of [
    [linkTo("1 + 2").slice(0, -3), /damaged or cut short/],
    ["#script=%%%", /damaged or cut short/],
    [linkTo(" ".repeat(2 ** 21)), /more than 1 MiB/],
  ]) {
    const { text } = await visit(t, fragment);
    assert.match(await text("#notice"), reason);
    assert.equal(await text(".result"), "€80.20");
  }
});

test("one's own script outlives an example and a reload", async (t) => {
  const { page, text, pick, reaches, write } = await visit(t);
  await write("20 + 22");
  await pick("Vectors");
  await page.reload();
  await reaches("Done");
  assert.equal(await text(".result"), "42");
});

test("the page in docs/editors.md works as it is written", async (t) => {
  const here = (path) => fileURLToPath(new URL(path, import.meta.url));
  const manual = readFileSync(here("../../docs/editors.md"), "utf8");
  const [host, server, editor, html] = [
    ...manual.matchAll(/^```(?:js|html)[^\n]*\n(.*?)^```/gms),
  ].map(([, code]) => code);
  const folder = mkdtempSync(join(tmpdir(), "protocell-page-"));
  t.after(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(here("../.."), join(folder, "node_modules/protocell"), "junction");
  const files = { "host.js": host, "server.js": server, "editor.js": editor };
  for (const [name, code] of Object.entries(files)) writeFileSync(join(folder, name), code);
  const outdir = here("../dist/manual");
  t.after(() => rmSync(outdir, { recursive: true }));
  await build({
    entryPoints: [join(folder, "editor.js"), join(folder, "server.js")],
    nodePaths: [here("../node_modules"), here("../../node_modules")],
    bundle: true,
    format: "esm",
    outdir,
    logLevel: "error",
  });
  writeFileSync(join(outdir, "index.html"), `<link rel="icon" href="data:,">${html}`);

  const { page, text, write } = await visit(t);
  await page.goto(`${site.url}manual/`);
  await write("vat(order.contry)");
  assert.equal(await text(".cm-lintRange-error"), "contry");
});

for (const [name, colorScheme, width, height] of [
  ["light", "light", 1280, 720],
  ["dark", "dark", 1280, 720],
  ["phone-light", "light", 375, 740],
  ["phone-dark", "dark", 320, 640],
]) {
  test(`it fits the window, and follows its colours: ${name}`, async (t) => {
    const { page, pick, reaches } = await visit(t, "", {
      colorScheme,
      viewport: { width, height },
    });
    for (const [title, status] of [
      ["Pricing", "Done"],
      ["An error", "Failed"],
      ["A paused workflow", "Paused"],
    ]) {
      await pick(title);
      await reaches(status);
      const size = await page.evaluate(() => [
        document.documentElement.scrollWidth,
        document.documentElement.scrollHeight,
      ]);
      assert.deepEqual(size, [width, height]);
      const { SCREENSHOTS } = process.env;
      if (SCREENSHOTS)
        await page.screenshot({ path: join(SCREENSHOTS, `${name}-${status.toLowerCase()}.png`) });
    }
    const background = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    assert.equal(Number(/\d+/.exec(background)) < 128, colorScheme === "dark");
  });
}
