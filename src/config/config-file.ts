// Reads a `.cinit-lint.toml`. Every complaint starts with file:line:column.

import { parse, TomlError } from 'smol-toml';
import { UsageError } from '../engine/settings.js';
import { relativePath } from '../source/paths.js';
import { readText } from '../source/reader.js';
import { SourceFile, type Position } from '../source/source-file.js';
import { CONFIG_KEYS, CONFIG_SCHEMA, ShapeError, validate, type Config } from './schema.js';
import { offsetOf } from './toml-position.js';

function syntaxComplaint({ message }: TomlError): string {
  const complaint = message.replace(/^Invalid TOML document: /, '').replace(/\n.*/s, '');
  return complaint.includes('escape') ? `${complaint}; write paths with / or in 'single quotes'` : complaint;
}

/** In TOML, a key that is added at the end of the file lands in the last table. */
function shapeComplaint({ keyPath, isUnknownKey, message }: ShapeError): string {
  const key = String(keyPath.at(-1));
  const isMisplaced = isUnknownKey && CONFIG_KEYS.includes(key);
  return isMisplaced ? `${keyPath[0]}: \`${key}\` belongs above the first [table]` : message;
}

/** Paths in the result are as written: relative to the file. */
export function readConfig(path: string, cwd: string): Config {
  const text = readText(path).replace(/\r\n?/g, '\n');
  const faultAt = ({ line, column }: Position, message: string): UsageError =>
    new UsageError(`${relativePath(cwd, path)}:${line}:${column}: ${message}`);
  try {
    return validate(CONFIG_SCHEMA, parse(text));
  } catch (error) {
    if (error instanceof TomlError) throw faultAt(error, syntaxComplaint(error));
    if (!(error instanceof ShapeError)) throw error;
    throw faultAt(new SourceFile(path, text).position(offsetOf(text, error.keyPath)), shapeComplaint(error));
  }
}
