// The failure that costs one construct, never the file.

import { siteOf, type Token } from '../preprocess/token.js';

/** The tokens are not the construct that was expected. The nearest construct that can be left out catches it. */
export class Mismatch extends Error {
  constructor(
    readonly at: Token,
    problem = `syntax error: unexpected \`${at.text}\``,
  ) {
    super(problem);
  }

  get reason(): string {
    const { file, start } = siteOf(this.at);
    return `${this.message} at line ${file.position(start).line}`;
  }
}
