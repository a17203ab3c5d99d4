// Draws a batch of Debian source packages by a seed, and prints its rows for packages.tsv.
// Usage: node bench/precision/draw.js BATCH SOURCES PACKAGES [TIMES], with the archive's unpacked indexes.

import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { readLedger } from './ledger.js';

/** Of a package's upstream archives. Firmware and Windows programs are few, so theirs may vary more. */
const USUAL_BYTES = [150_000, 4_000_000];
const RARE_BYTES = [30_000, 12_000_000];

/** The rules were tuned on these too, outside the ledger. */
const TUNED_ON = `aria2 chocolate-doom cjdns curl dhewm3 gemrb git haproxy hashcat leveldb libarchive libgit2 libsdl2
  libusb-1.0 libuv1 lua5.4 lwip lxc micropython mpv ninja-build openttd openvpn poppler redis seabios sqlite3 strace
  taglib tcpdump util-linux zlib`.split(/\s+/);

const CROSS_TOOLS = /gcc-arm-none-eabi|gcc-avr|avr-libc|sdcc|gcc-xtensa|riscv64-unknown-elf|gcc-or1k|gnu-efi/;
const isFirmware = (source) =>
  CROSS_TOOLS.test(source['Build-Depends']) || /bios$|^optiboot|^arduino-/.test(source.Package);
const isC = ({ languages }) => languages.has('c') && !languages.has('c++');

const STRATA = [
  { name: 'firmware', count: 2, bytes: RARE_BYTES, holds: isFirmware },
  { name: 'Windows', count: 1, bytes: RARE_BYTES, holds: (source) => /mingw/.test(source['Build-Depends']) },
  { name: 'old', count: 6, holds: (source) => isC(source) && /^3\./.test(source['Standards-Version']) },
  { name: 'C++', count: 14, holds: ({ languages }) => languages.has('c++') },
  { name: 'C', count: 19, holds: isC },
];

function readIndex(file) {
  const fieldsOf = (stanza) => [...stanza.matchAll(/^([\w-]+):[ ]?(.*(?:\n .*)*)/gm)].map((match) => match.slice(1));
  const stanzas = fs.readFileSync(file, 'utf8').split('\n\n');
  return stanzas.map((stanza) => Object.fromEntries(fieldsOf(stanza))).filter((entry) => entry.Package);
}

/** By the tags of each source's binary packages. */
function languagesBySource(binaries) {
  const languages = new Map();
  for (const { Package: name, Source: source = name, Tag: tags = '' } of binaries) {
    const [key] = source.split(' ');
    const tagged = [...tags.matchAll(/implemented-in::([\w+]+)/g)].map(([, language]) => language);
    languages.set(key, new Set([...(languages.get(key) ?? []), ...tagged]));
  }
  return languages;
}

function hasSize({ Files: files }, [least, most]) {
  const archives = [...files.matchAll(/ (\d+) \S+\.tar\.\w+$/gm)].filter(([line]) => !line.includes('.debian.'));
  const bytes = archives.reduce((sum, [, size]) => sum + Number(size), 0);
  return least <= bytes && bytes <= most;
}

const [batch, sourcesFile, packagesFile, times = '1'] = process.argv.slice(2);
if (!packagesFile || !/^[1-9]$/.test(times)) {
  console.error('usage: node bench/precision/draw.js BATCH SOURCES PACKAGES [TIMES]');
  process.exit(2);
}
const listed = readLedger(fileURLToPath(new URL('.', import.meta.url))).packages;
const taken = new Set([...TUNED_ON, ...listed.filter((entry) => entry.batch !== batch).map((entry) => entry.package)]);
const languages = languagesBySource(readIndex(packagesFile));
const lotOf = (name) => createHash('sha256').update(`${batch} ${name}`).digest('hex');
const shuffled = readIndex(sourcesFile)
  .map((source) => ({ ...source, languages: languages.get(source.Package) ?? new Set(), lot: lotOf(source.Package) }))
  .sort((a, b) => (a.lot < b.lot ? -1 : 1));

for (const { name, count: share, holds, bytes = USUAL_BYTES } of STRATA) {
  const count = share * Number(times);
  const fitting = shuffled.filter((source) => holds(source) && hasSize(source, bytes)).map((source) => source.Package);
  const free = new Set(fitting.filter((candidate) => !taken.has(candidate)));
  if (free.size < count) console.error(`only ${free.size} packages are left of the kind "${name}"`);
  for (const drawn of [...free].slice(0, count)) {
    taken.add(drawn);
    console.log(`${drawn}\t${batch}`);
  }
}
