// Shows the report that the page embeds. Strings of the report become text nodes, never markup.
"use strict";

/* global drawAutomaton */

/** How many causes are listed at first, and added by "Show more". */
const PAGE_SIZE = 100;
const SMALL_AUTOMATON = 6;
const SEVERITIES = ["low", "medium", "high", "critical"];

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {PageData} */
const { report, automata, excerpts, meanings } = JSON.parse(byId("data").textContent ?? "");
const search = /** @type {HTMLInputElement} */ (byId("search"));
const guidelineFilter = /** @type {HTMLSelectElement} */ (byId("guideline"));
const severityFilter = /** @type {HTMLSelectElement} */ (byId("severity"));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children.map((child) => (typeof child === "string" ? visible(child) : child)));
  return node;
}

/**
 * Spells out the characters that would hide or reorder their neighbours.
 * @param {string} text
 */
function visible(text) {
  const spell = (/** @type {string} */ found) => `\\u{${found.charCodeAt(0).toString(16)}}`;
  return text.replace(/(?![\t\n])[\p{Cc}\p{Bidi_Control}]/gu, spell);
}

/**
 * A sentence in which backquotes mark code.
 * @param {string} text
 */
function prose(text) {
  return text.split(/`([^`]*)`/).map((part, index) => (index % 2 ? element("code", "", part) : part));
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : noun.endsWith("s") ? "es" : "s"}`;
}

/** @param {Counts} counts */
function hiddenCounts({ unproven, baselined, suppressed }) {
  const counts = { unproven, "in the baseline": baselined, suppressed };
  return Object.entries(counts).flatMap(([label, count]) => (count ? [`${count} ${label}`] : []));
}

/** @param {Place} place */
function methodOf(place) {
  return `${place.class}.${place.method}`;
}

/**
 * @param {Place} place
 * @param {string} file
 */
function placeLabel(place, file = place.file.slice(place.file.lastIndexOf("/") + 1)) {
  const label = element("span", "place", place.line ? `${file}:${place.line}` : methodOf(place));
  label.title = `${methodOf(place)} in ${place.file}`;
  return label;
}

/**
 * The source around a place, or nothing if it was not found.
 * @param {Place} place
 * @param {number} context
 */
function excerpt({ file, line }, context) {
  const lines = Object.hasOwn(excerpts, file) ? excerpts[file] : {};
  if (line === null || !(line in lines)) return "";
  const numbers = Array.from({ length: 2 * context + 1 }, (_, index) => line - context + index);
  const shown = numbers.filter((number) => number in lines);
  const indent = Math.min(...shown.map((number) => lines[number].search(/\S/)).filter((column) => column >= 0));
  const rows = shown.map((number) => {
    const row = element("span", context && number === line ? "marked" : "", lines[number].slice(indent));
    row.dataset.line = String(number);
    return row;
  });
  return element("pre", "", ...rows);
}

/**
 * A box whose content is built when it is first opened.
 * @param {string} className
 * @param {(Node | string)[]} summary
 * @param {() => (Node | string)[]} content
 */
function foldable(className, summary, content) {
  const box = element("details", className, element("summary", "", ...summary));
  box.addEventListener("toggle", () => box.append(element("div", "body", ...content())), { once: true });
  return box;
}

/**
 * @template Item
 * @param {"ol" | "ul"} tag
 * @param {Item[]} items
 * @param {(item: Item, index: number) => (Node | string)[]} content
 */
function list(tag, items, content) {
  const node = element(tag, "");
  items.forEach((item, index) => node.append(element("li", "", ...content(item, index))));
  return node;
}

/**
 * A small automaton is drawn whole. Of a large one, the path comes first and the rest on request.
 * @param {Finding} finding
 */
function drawings({ guideline, failure }) {
  const automaton = automata[guideline];
  const draw = (/** @type {boolean} */ whole) => element("div", "drawing", drawAutomaton(automaton, failure, whole));
  if (automaton.states.length <= SMALL_AUTOMATON) return [draw(true)];
  return [draw(false), foldable("whole", [`All ${automaton.states.length} states`], () => [draw(true)])];
}

/**
 * @param {string} what
 * @param {Place} place
 */
function step(what, place) {
  return [...prose(what), placeLabel(place), excerpt(place, 0)];
}

/**
 * The short form of a trace. A step that stands for several opens to show them.
 * @param {Finding} finding
 * @param {number} index
 */
function outline({ outlines, traces }, index) {
  let end = 0;
  return list("ol", outlines[index], ({ message, location, count }, at) => {
    const covered = traces[index].slice(end, (end += count));
    const all = () => [list("ol", covered, (one) => step(one.message, one.location))];
    const next = outlines[index][at + 1]?.location;
    const staysOnLine = next?.file === location.file && next.line === location.line;
    return [
      ...(staysOnLine ? prose(message) : step(message, location)),
      count > 1 ? foldable("folded", [counted(count, "step")], all) : "",
    ];
  });
}

/** @param {Finding} finding */
function findingDetails(finding) {
  const guideline = /** @type {Guideline} */ (report.guidelines.find(({ name }) => name === finding.guideline));
  const heading = (/** @type {string} */ text) => element("h3", "", text);
  const traces = finding.traces.flatMap((_, index) => [
    heading(`${finding.sources.length ? "Flow" : "Path"}${finding.traces.length > 1 ? ` ${index + 1}` : ""}`),
    outline(finding, index),
  ]);
  const others = finding.sources.slice(finding.traces.length);
  const link = element("a", "", "Link to this finding");
  link.href = `#${finding.fingerprint}`;
  return [
    finding.baseline_note ? element("p", "notice", finding.baseline_note) : "",
    heading("Where"),
    element(
      "p",
      "",
      element("code", "", methodOf(finding.location)),
      finding.entry_is_unreached ? ", from the uncalled method " : ", from the entry point ",
      element("code", "", methodOf(finding.entry)),
    ),
    excerpt(finding.location, 2),
    ...traces,
    ...(others.length ? [heading("Other sources"), list("ul", others, (one) => step(one.name, one.location))] : []),
    heading("Why"),
    element("p", "", guideline.description, guideline.cwe ? ` (CWE-${guideline.cwe})` : ""),
    element("p", "", ...prose(`Here ${finding.failure.reason}.`)),
    ...drawings(finding),
    ...(guideline.help ? [heading("How to fix it"), element("p", "help", ...prose(guideline.help))] : []),
    element("p", "", link),
  ];
}

/** @param {Finding} finding */
function findingBox(finding) {
  const summary = [
    element("span", `severity ${finding.severity}`, finding.severity),
    element("span", "title", element("strong", "", finding.guideline), ": ", finding.message),
    placeLabel(finding.location, finding.location.file),
  ];
  const box = foldable("finding", summary, () => findingDetails(finding));
  box.id = finding.fingerprint;
  return box;
}

/**
 * The box of a cause with some of its findings, or that of a finding which is its own cause.
 * @param {Match} match
 */
function causeBox({ cause, findings }) {
  if (cause.findings.length === 1) return findingBox(findings[0]);
  const names = [...new Set(findings.map(({ guideline }) => guideline))].join(", ");
  const summary = [
    element("span", `severity ${findings[0].severity}`, findings[0].severity),
    element("span", "title", element("strong", "", names), ": ", ...prose(cause.message)),
    placeLabel(cause.location, cause.location.file),
  ];
  return foldable("cause", summary, () => [excerpt(cause.location, 2), ...findings.map(findingBox)]);
}

/** For each finding, the text that a search looks at. */
const searchable = report.findings.map(({ guideline, message, sink, location, sources }) => {
  const origins = sources.map((source) => `${source.name} ${source.location.file}`);
  const words = [guideline, message, sink, `${location.file}:${location.line}`, methodOf(location), origins];
  return words.join(" ").toLowerCase();
});

/** @typedef {{ cause: Cause, findings: Finding[] }} Match */
/** @type {Match[]} */
let matching = [];

function applyFilters() {
  const words = search.value.toLowerCase().split(/\s+/);
  const lowest = SEVERITIES.indexOf(severityFilter.value);
  const passes = (/** @type {number} */ index) =>
    SEVERITIES.indexOf(report.findings[index].severity) >= lowest &&
    ["", report.findings[index].guideline].includes(guidelineFilter.value) &&
    words.every((word) => searchable[index].includes(word));
  matching = report.causes
    .map((cause) => ({ cause, findings: cause.findings.filter(passes).map((index) => report.findings[index]) }))
    .filter(({ findings }) => findings.length > 0);
  const count = matching.reduce((sum, { findings }) => sum + findings.length, 0);
  const causes = matching.length < count ? `, with ${counted(matching.length, "cause")}` : "";
  byId("count").textContent = `${count.toLocaleString("en")} of ${counted(searchable.length, "finding")}${causes}`;
  byId("findings").replaceChildren();
  showUpTo(PAGE_SIZE);
}

/** @param {number} count */
function showUpTo(count) {
  const shown = byId("findings");
  for (const match of matching.slice(shown.childElementCount, count)) shown.append(causeBox(match));
  byId("more").hidden = shown.childElementCount >= matching.length;
}

function openLinkedFinding() {
  const isLinked = (/** @type {Finding} */ finding) => `#${finding.fingerprint}` === location.hash;
  const index = matching.findIndex(({ findings }) => findings.some(isLinked));
  if (index < 0) return;
  showUpTo(index + 1);
  const open = (/** @type {Element} */ box) => {
    box.toggleAttribute("open", true);
    // The event would come later, and it is what fills the box.
    box.dispatchEvent(new Event("toggle"));
    return box;
  };
  open(byId("findings").children[index]);
  open(byId(location.hash.slice(1))).scrollIntoView();
}

function showHeader() {
  const { summary } = report;
  const none = summary.baselined ? "No new findings" : "No findings";
  const headline = summary.reported ? counted(summary.reported, "finding") : none;
  document.title = `jarward: ${headline}`;
  byId("version").textContent = report.tool.version;
  byId("headline").textContent = headline;
  const scope = [counted(summary.classes, "class"), counted(summary.entry_points, "entry point")];
  if (summary.unreached_roots) scope.push(counted(summary.unreached_roots, "uncalled method"));
  byId("scope").textContent = [...scope, ...hiddenCounts(summary)].join(" · ");

  const unreadable = report.assumptions.filter(({ kind }) => kind === "unreadable-class");
  const warnings = [...unreadable.map(({ subject }) => `not analysed: ${subject}`), ...report.warnings];
  const content = () => [list("ul", warnings, (warning) => [warning])];
  const box = foldable("", [counted(warnings.length, "warning")], content);
  box.open = warnings.length <= 5;
  byId("warnings").append(box);
  byId("warnings").hidden = warnings.length === 0;
}

/** @param {Guideline} guideline */
function verdictChip(guideline) {
  const counts = [...(guideline.reported ? [guideline.reported] : []), ...hiddenCounts(guideline)].join(", ");
  const remark = guideline.verdict === "holds" && guideline.lacks_source ? "no source was reached" : counts;
  const label = remark ? `${guideline.name} · ${remark}` : guideline.name;
  const chip = element(guideline.reported ? "button" : "span", `chip ${guideline.verdict}`, label);
  chip.title = guideline.description;
  if (guideline.reported) {
    guidelineFilter.append(new Option(guideline.name, guideline.name));
    chip.addEventListener("click", () => {
      guidelineFilter.value = guidelineFilter.value === guideline.name ? "" : guideline.name;
      applyFilters();
    });
  }
  return chip;
}

function showVerdicts() {
  const labels = { violated: "Violated", unproven: "Unproven", holds: "Holds", "not-exercised": "Not exercised" };
  for (const [verdict, label] of Object.entries(labels)) {
    const chips = report.guidelines.filter((guideline) => guideline.verdict === verdict).map(verdictChip);
    if (chips.length) byId("verdicts").append(element("dt", "", label), element("dd", "", ...chips));
  }
  const counted = report.guidelines.flatMap(({ name, sinks }) => {
    const counts = Object.entries(sinks).filter(([, count]) => count > 0);
    return counts.length ? [`${name} (${counts.map(([outcome, count]) => `${count} ${outcome}`).join(", ")})`] : [];
  });
  if (counted.length) byId("verdicts").append(element("dt", "", "Sinks"), element("dd", "muted", counted.join(", ")));
}

function showAssumptions() {
  const section = byId("assumptions");
  const intro = report.assumptions.length ? "A guideline holds as far as these are true." : "None were needed.";
  section.append(element("p", "muted", intro));
  if (report.unproven.length) {
    const meaning = "These calls were not proved safe, and input can get to them only by a widened step.";
    const summary = [meaning, element("span", "muted", ` (${report.unproven.length})`)];
    const calls = () =>
      list("ul", report.unproven, ({ guideline, sink, location, widened }) => [
        `${guideline}: `,
        element("code", "", sink ?? ""),
        placeLabel(location),
        widened ? element("div", "muted", widened.message, placeLabel(widened.location)) : "",
      ]);
    section.append(foldable("unproven", summary, () => [calls()]));
  }
  for (const [kind, meaning] of Object.entries(meanings)) {
    const assumptions = report.assumptions.filter((assumption) => assumption.kind === kind);
    assumptions.sort((left, right) => right.count - left.count);
    const row = (/** @type {Assumption} */ { subject, count, location }) => [
      element("code", "", subject),
      location ? placeLabel(location) : "",
      count > 1 ? element("span", "muted", ` and ${counted(count - 1, "other place")}`) : "",
    ];
    const summary = [meaning, element("span", "muted", ` (${assumptions.length})`)];
    section.append(foldable("assumption", summary, () => [list("ul", assumptions, row)]));
  }
}

showHeader();
showVerdicts();
showAssumptions();
applyFilters();
openLinkedFinding();
byId("findings-section").hidden = report.findings.length === 0;
for (const filter of [search, guidelineFilter, severityFilter]) filter.addEventListener("input", applyFilters);
byId("more").addEventListener("click", () => showUpTo(byId("findings").childElementCount + PAGE_SIZE));
window.addEventListener("hashchange", openLinkedFinding);
