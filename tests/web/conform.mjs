// node conform.mjs SCHEMA DOCUMENTS: of an object of named documents, prints those that break a draft 7 schema.
import { readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { Ajv } from "ajv";

/** @param {string} file */
const read = async (file) => JSON.parse(await readFile(file, "utf8"));

const [schema, documents] = process.argv.slice(2);
const ajv = new Ajv({ allowUnionTypes: true, loadSchema: (name) => read(join(dirname(schema), name)) });
const isValid = await ajv.compileAsync(await read(schema));

const broken = Object.entries(await read(documents)).flatMap(([name, document]) =>
  isValid(document) ? [] : [[name, ajv.errorsText(isValid.errors)]],
);
console.log(JSON.stringify(Object.fromEntries(broken)));
