// Compiles each .ksy file in this folder to NAME.ksy.go.
"use strict";
const fs = require("fs");
const path = require("path");
const yaml = require("js-yaml");
const compiler = require("kaitai-struct-compiler");

async function main() {
  for (const name of fs.readdirSync(__dirname).filter((n) => n.endsWith(".ksy"))) {
    const file = path.join(__dirname, name);
    const [code] = Object.values(await compiler.compile("go", yaml.load(fs.readFileSync(file, "utf8")), null, false));
    // The compiler's JavaScript build has no option for the package.
    fs.writeFileSync(file + ".go", code.replace(/^import/m, "package kaitai\n\nimport"));
  }
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
