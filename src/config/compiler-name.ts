// Tells whether a command runs Microsoft's compiler, whose flags and quoting differ.

const MSVC_NAME = /(?:^|[\\/])(?:clang-)?cl(?:\.exe)?$/i;
/** These cannot be the name of a folder, so they count wherever they stand. */
const CERTAIN = /^--driver-mode=cl$|^(?!-)(?:.*[\\/])?(?:clang-)?cl\.exe$/i;
const OTHER_COMPILER = /(?:(?<!dist|ice)cc|\+\+|clang)(?:-[\d.]+)?(?:\.exe)?$/i;

/** Launchers such as `ccache` stand in front of the compiler. After it, `-I /opt/CL` names a folder. */
export function runsMsvc(command: string | readonly string[]): boolean {
  if (typeof command === 'string') return /\bcl\b/i.test(command) && runsMsvc(roughWords(command));
  const first = command.find((word) => MSVC_NAME.test(word) || OTHER_COMPILER.test(word) || word.startsWith('-')) ?? '';
  return (MSVC_NAME.test(first) && !first.startsWith('-')) || command.some((word) => CERTAIN.test(word));
}

/** The exact words depend on the answer. */
function roughWords(command: string): string[] {
  return (command.match(/(?:"[^"]*"|\S)+/g) ?? []).map((word) => word.replaceAll('"', ''));
}
