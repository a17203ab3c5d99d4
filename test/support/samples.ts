// Small C files for tests that need a finding, or none, and do not care about the analysis.

export const CLEAN = 'int add(int a, int b) { return a + b; }\n';

/** An error of `sizeof-array-param`, on line 2. */
export const WITH_ERROR = 'unsigned long size(int values[8]) {\n  return sizeof values;\n}\n';

/** A warning of `zero-length-array` that has a fix, on line 3. */
export const WITH_WARNING = 'struct packet {\n  int length;\n  char data[0];\n};\n';
