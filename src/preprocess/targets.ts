// Sizes follow the reading: unless the user named a target, a configuration's macros choose it.

import { targetOf, type Target, type TargetName } from '../source/target.js';
import type { Subject } from './pass.js';
import { architectureOf, impliedBy } from './platforms.js';
import type { Pin } from './solver.js';

const NARROWER: Partial<Record<TargetName, TargetName>> = { lp64: 'ilp32', llp64: 'win32' };

export function targetFor(subject: Subject, pins: readonly Pin[]): Target {
  const { target } = subject.workspace;
  if (isNamed(subject)) return target;
  const defined = definedNames(subject, pins);
  const architecture = subject.compile.m32 ? 'i386' : defined.map(architectureOf).find((name) => name);
  if (!defined.some((name) => name === '_WIN32' || impliedBy(name) === '_WIN32'))
    return named(subject, architecture ?? target.name);
  // A file that asks for `_WIN64` is read with it only where a pin says so.
  const isWide = architecture ? architecture === 'lp64' : !subject.file.source.text.includes('_WIN64');
  return named(subject, isWide && !subject.compile.undefines.includes('_WIN64') ? 'llp64' : 'win32');
}

/** The sizes of a pass that has included the Windows API, whichever macro led it there. Cygwin keeps its own. */
export function withWindowsApi(subject: Subject, pins: readonly Pin[], target: Target): Target {
  if (target.isWindows || isNamed(subject) || definedNames(subject, pins).includes('__CYGWIN__')) return target;
  return named(subject, target.pointer === 8 ? 'llp64' : 'win32');
}

/** The 32-bit target for which code that was read for `target` may be built as well. */
export function narrowerTarget(subject: Subject, pins: readonly Pin[], target: Target): Target | undefined {
  const name = NARROWER[target.name];
  const isOpen = !isNamed(subject) && !definedNames(subject, pins).some(architectureOf);
  return name && isOpen ? named(subject, name) : undefined;
}

function isNamed({ compile, workspace: { target } }: Subject): boolean {
  const isUsual = target.name === (compile.m32 ? 'i386' : 'lp64');
  return compile.target !== undefined || !isUsual;
}

function definedNames({ compile }: Subject, pins: readonly Pin[]): string[] {
  return [
    ...compile.defines.map((define) => define.replace(/[(=].*/s, '')),
    ...pins.filter(({ macro }) => macro.kind === 'pinned').map(({ macro }) => macro.name.text),
  ];
}

function named({ compile, workspace: { target } }: Subject, name: TargetName): Target {
  return name === target.name ? target : targetOf({ ...compile, target: name }, name);
}
