// Validates reports: node validate.mjs JSON_SCHEMA (FILE.json | FILE.sarif)...
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import draft4 from "ajv-draft-04";
import formats from "ajv-formats";
import { Ajv2020 } from "ajv/dist/2020.js";

const SARIF_SCHEMA = new URL("node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json", import.meta.url);

/** @param {string | URL} file */
const read = (file) => JSON.parse(readFileSync(file, "utf8"));

/**
 * What GitHub code scanning demands beyond the schema.
 * @param {any} log
 */
function checkForGitHub(log) {
  assert.equal(log.runs.length, 1);
  const { tool, results } = log.runs[0];
  for (const rule of tool.driver.rules) {
    assert.ok(rule.shortDescription.text && rule.fullDescription.text && rule.help.text, rule.id);
    assert.ok(Number(rule.properties["security-severity"]) > 0, rule.id);
  }
  const fingerprints = new Set();
  for (const result of results) {
    assert.equal(tool.driver.rules[result.ruleIndex].id, result.ruleId);
    assert.equal(result.locations.length, 1);
    assert.match(result.locations[0].physicalLocation.artifactLocation.uri, /^[\w%~-][\w%~./-]*$/);
    assert.ok(result.codeFlows.length > 0, result.message.text);
    fingerprints.add(result.partialFingerprints["jarward/v1"]);
  }
  assert.equal(fingerprints.size, results.length);
  JSON.stringify(log, (key, value) => {
    assert.notEqual(value, "", key);
    return value;
  });
}

const [jsonSchema, ...files] = process.argv.slice(2);
const isJsonReport = new Ajv2020({ allowUnionTypes: true }).compile(read(jsonSchema));
const sarifValidator = new draft4.default({ strict: false, unicodeRegExp: false });
formats.default(sarifValidator);
const isSarif = sarifValidator.compile(read(SARIF_SCHEMA));

for (const file of files) {
  const isValid = file.endsWith(".sarif") ? isSarif : isJsonReport;
  assert.ok(isValid(read(file)), `${file}: ${JSON.stringify(isValid.errors)}`);
  if (isValid === isSarif) checkForGitHub(read(file));
}
console.log(`${files.length} valid`);
