// Analyses one file in each of its configurations, and gives its facts.

import { RULES } from '../../rules/index.js';
import { Preprocessor } from '../preprocess/preprocessor.js';
import type { IncludeLookup } from '../preprocess/unit.js';
import { memoized } from '../semantics/lazy.js';
import { Binder } from '../semantics/model.js';
import type { SourceReader } from '../source/source-file.js';
import { targetOf, type Target } from '../source/target.js';
import { ChunkParser } from '../syntax/parser.js';
import { FactsBuilder } from './analysis/facts-builder.js';
import { RuleSet } from './analysis/rule-set.js';
import { Stopwatch } from './analysis/stopwatch.js';
import { UnitCheck } from './analysis/unit-check.js';
import type { AnalysisOptions, FileAnalysis, FileJob } from './facts.js';
import type { Rule } from '../queries/rule.js';

export interface Project {
  reader: SourceReader;
  files: () => readonly string[];
}

/** One for each thread. */
export interface Analyzer {
  /** Never rejects: whatever goes wrong is among the facts' problems. */
  analyze(job: FileJob): Promise<FileAnalysis>;
}

/** What they keep of headers holds for one target only. */
interface FrontEnd {
  preprocessor: Preprocessor;
  binder: Binder;
}

export async function createAnalyzer(
  options: AnalysisOptions,
  project: Project,
  catalogue: readonly Rule[] = RULES,
): Promise<Analyzer> {
  const parser = await ChunkParser.create();
  const frontEnds = new Map<Target, FrontEnd>();
  const frontEndFor = (target: Target): FrontEnd =>
    memoized(frontEnds, target, () => ({
      preprocessor: new Preprocessor({ reader: project.reader, projectFiles: project.files, target }),
      binder: new Binder(parser, target),
    }));
  const rules = new RuleSet(catalogue.filter(({ id }) => options.rules.includes(id)));
  return {
    async analyze(job: FileJob): Promise<FileAnalysis> {
      const facts = new FactsBuilder(job.path);
      const lookups: IncludeLookup[] = [];
      const target = targetOf(job.compile, options.target);
      const { preprocessor, binder } = frontEndFor(target);
      await parser.load(job.language);
      const stopwatch = new Stopwatch(options.timing, 'preprocess');
      try {
        for (const unit of preprocessor.units({ ...job, maxConfigs: options.maxConfigs }, lookups, facts.addLimit)) {
          const setup = { unit, target, declared: options.functions, rules, facts, stopwatch };
          stopwatch.time('parse and bind', () => new UnitCheck(setup, binder.modelOf(unit)).run());
        }
      } catch (error) {
        facts.fail(error);
      }
      return { facts: facts.finish(), lookups, ...(options.timing && { timing: stopwatch.totals() }) };
    },
  };
}
