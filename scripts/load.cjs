// Loads the bundle with V8's code cache, which spares each thread the parsing and compiling of it.
// V8 ignores a cache that was made by another version of Node, or under other flags.

const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');
const { getEnvironmentData, setEnvironmentData } = require('node:worker_threads');

const BUNDLE = path.join(__dirname, 'bundle.js');
const CODE_CACHE = path.join(__dirname, 'bundle.cache');

const source = `(function (exports, require, __filename, __dirname, bundleUrl, renewCodeCache) {${fs.readFileSync(BUNDLE, 'utf8')}\n})`;
const cachedData =
  getEnvironmentData(CODE_CACHE) ?? (fs.existsSync(CODE_CACHE) ? fs.readFileSync(CODE_CACHE) : undefined);
const script = new Script(source, { filename: BUNDLE, cachedData });
const renewCodeCache = () => setEnvironmentData(CODE_CACHE, script.createCachedData());
const entries = {};
script.runInThisContext()(entries, require, BUNDLE, __dirname, pathToFileURL(BUNDLE).href, renewCodeCache);

module.exports = { entries, script, CODE_CACHE };
