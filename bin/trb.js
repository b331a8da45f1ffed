#!/usr/bin/env node
// bin/package.json makes this CommonJS, which starts sooner than a module does.
require("../dist/launcher.cjs").launch(process.argv.slice(2));
