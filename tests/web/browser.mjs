// Drives HTML reports in headless Chromium. tests/tools/reports.rs writes them and runs this.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const { HOSTILE_REPORT = "", LARGE_REPORT = "", GROUPED_REPORT = "", CLASS = "", FILE = "", CHROMIUM } = process.env;

const browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-quic"] });
after(() => browser.close());

/**
 * Opens a report. `incidents` gathers what must never happen: errors, dialogs and further requests.
 * @param {string} file
 * @param {"light" | "dark"} colorScheme
 */
async function open(file, colorScheme = "light") {
  const page = await browser.newPage({ colorScheme });
  const url = pathToFileURL(file).href;
  /** @type {string[]} */
  const incidents = [];
  page.on("pageerror", (error) => incidents.push(error.message));
  page.on("console", (message) => incidents.push(message.text()));
  page.on("request", (request) => request.url() === url || incidents.push(request.url()));
  page.on("dialog", (dialog) => {
    incidents.push(`dialog ${dialog.message()}`);
    return dialog.dismiss();
  });
  await page.goto(url);
  return { page, incidents };
}

test("markup from a jar or a guideline stays text", async () => {
  const { page, incidents } = await open(HOSTILE_REPORT);
  assert.equal(await page.locator("h1").innerText(), "2 findings");
  for (const summary of await page.locator(".finding > summary, .assumption > summary").all()) await summary.click();
  await page.waitForFunction(() => !document.querySelector("details[open]:not(:has(> .body))"));

  const text = await page.locator("main").innerText();
  const literals = ["alert(2)", "alert(3)", "<img src=x onerror=alert(4)>", "<script>alert(5)"];
  for (const shown of [`${CLASS}.main`, FILE, "Cut.class", ...literals]) {
    assert.ok(text.includes(shown), `${shown} is not in\n${text}`);
  }
  assert.equal(await page.locator("main :is(img, script, b, i, u, s, [onload])").count(), 0);
  assert.equal(await page.locator(".move.failing text").last().textContent(), "<s>");
  assert.deepEqual(incidents, []);
});

test("the colours follow the system", async () => {
  const brightness = async (/** @type {"light" | "dark"} */ scheme) => {
    const { page } = await open(HOSTILE_REPORT, scheme);
    return Number((await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).match(/\d+/));
  };
  assert.ok((await brightness("light")) > 200 && (await brightness("dark")) < 50);
});

test("thousands of findings are paged, filtered and linked", async () => {
  const { page, incidents } = await open(LARGE_REPORT);
  const count = () => page.locator("#count").innerText();
  assert.equal(await count(), "5,000 of 5,000 findings");
  assert.equal(await page.locator(".finding").count(), 100);
  await page.getByRole("button", { name: "Show more" }).click();
  assert.equal(await page.locator(".finding").count(), 200);

  await page.getByRole("button", { name: "path-traversal" }).click();
  assert.equal(await count(), "50 of 5,000 findings");
  await page.getByLabel("Filter findings").fill("page49.JAVA");
  assert.equal(await count(), "1 of 5,000 findings");

  await page.locator(".finding > summary").click();
  assert.match(await page.locator(".marked").innerText(), /new File/);
  assert.equal(await page.locator(".state.failing").first().textContent(), "loose");
  await page.getByRole("link", { name: "Link to this finding" }).click();
  await page.reload();
  assert.match(await page.locator(".finding[open] > summary").innerText(), /path-traversal[^]*Page49/);
  assert.deepEqual(incidents, []);
});

test("a cause holds its findings, and a folded step opens", async () => {
  const { page, incidents } = await open(GROUPED_REPORT);
  assert.equal(await page.locator("#count").innerText(), "4 of 4 findings, with 2 causes");
  assert.match(await page.locator(".cause > summary").innerText(), /one check at Page.java:\d+ removes 3 findings/);
  await page.locator(".cause > summary").click();
  await page.locator(".cause .finding > summary").last().click();
  assert.equal(await page.locator(".cause .finding").count(), 3);

  const finding = page.locator(".finding[open]");
  await finding.getByText("passes through Page.tidy").waitFor();
  assert.equal(await finding.getByText("returned from").count(), 0);
  await finding.locator(".folded > summary").click();
  await finding.getByText("returned from demo.Page.tidy").waitFor();

  await finding.getByRole("link", { name: "Link to this finding" }).click();
  await page.reload();
  assert.equal(await page.locator(".cause[open] .finding[open] .folded").count(), 1);
  await page.getByLabel("Guideline").selectOption("path-traversal");
  assert.equal(await page.locator("#count").innerText(), "1 of 4 findings");
  assert.deepEqual(incidents, []);
});
