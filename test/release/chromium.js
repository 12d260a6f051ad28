import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function findBrowser() {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) =>
      ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
    );
  const found = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!found)
    throw new Error("Chromium is not on the PATH; install it, or set CHROMIUM to its path");
  return found;
}

/** Runs a bundle's `runSuite(tiers)` in a page, and counts the times that it broke the page's policy. */
export async function inChromium(bundle, { strict }) {
  const server = createServer(({ url }, response) => {
    if (strict) response.setHeader("Content-Security-Policy", "default-src 'self'");
    response.setHeader("Content-Type", url === "/main.js" ? "text/javascript" : "text/html");
    response.end(
      url === "/main.js"
        ? readFileSync(bundle)
        : '<!doctype html><meta charset="utf-8"><script type="module" src="/main.js"></script>',
    );
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const browser = await chromium.launch({ executablePath: findBrowser(), args: FLAGS });
  try {
    const page = await browser.newPage();
    // The page reports through its console: code that the driver runs in it is exempt from the policy.
    const report = new Promise((resolve, reject) => {
      page.on(
        "console",
        (message) => message.text().startsWith("{") && resolve(JSON.parse(message.text())),
      );
      page.on("pageerror", reject);
    });
    await page.goto(`http://127.0.0.1:${server.address().port}/`, { waitUntil: "commit" });
    return await report;
  } finally {
    await browser.close();
    server.close();
  }
}
