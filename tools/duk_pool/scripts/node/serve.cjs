// node serve.cjs TRANSPILER PACKAGE...: answers each line of standard input, a job in JSON, with one line of JSON.
// TRANSPILER is a file of this folder. It gets the folders of the user's packages, and has a function for each action.
// The user's texts are only translated, never run, and no configuration file is read.
"use strict";

const [name, ...packages] = process.argv.slice(2);
const actions = require(`./${name}.cjs`)(...packages);

require("readline")
  .createInterface({ input: process.stdin })
  .on("line", (line) => {
    const job = JSON.parse(line);
    process.stdout.write(`${JSON.stringify(actions[job.action](job))}\n`);
  });
