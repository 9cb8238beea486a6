const fs = require('node:fs');
const path = require('node:path');
const { lack } = require('../../../scripts/programs');

const candidates = process.env.PATH.split(path.delimiter).flatMap((folder) =>
  ['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(folder, name)),
);
const executablePath = process.env.CHROMIUM ?? candidates.find((file) => fs.existsSync(file));
if (!executablePath) lack('there is no chromium on PATH, and CHROMIUM is not set.');

const args = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];
const launch = () => nodeRequire(__filename, 'playwright-core').chromium.launch({ executablePath, args });

module.exports = { describeInBrowser: executablePath ? describe : describe.skip, launch };
