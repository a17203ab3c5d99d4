// The level of each rule in each file.

import type { Rule, RuleLevel } from '../queries/rule.js';
import type { Finding } from '../engine/finding.js';
import { nestedFileIn, overridesFor } from '../engine/plan/layers.js';
import { rulesNamed } from '../engine/rule-names.js';
import type { Settings } from '../engine/settings.js';

export class Levels {
  private readonly defaults: ReadonlyMap<string, RuleLevel>;

  constructor(
    private readonly rules: readonly Pick<Rule, 'id' | 'group' | 'level'>[],
    private readonly settings: Pick<Settings, 'rules' | 'overrides' | 'forcedRules'>,
  ) {
    this.defaults = new Map(rules.map(({ id, level }) => [id, level]));
  }

  /** The ids that an id, a group or `all` stands for. */
  idsOf(name: string): string[] {
    return rulesNamed(name, this.rules).map(({ id }) => id);
  }

  isOn(id: string, path: string): boolean {
    return (this.chosen(id, path) ?? this.defaults.get(id)) !== 'off';
  }

  /** The rules that must run, since they are on for some path. */
  enabledRules(): string[] {
    const { rules, overrides, forcedRules } = this.settings;
    const isOnSomewhere = ({ id, level }: Pick<Rule, 'id' | 'level'>): boolean => {
      const overridden = overrides.map((override) => override.rules[id] ?? (override.isWhole ? level : 'off'));
      return [rules[id] ?? level, ...overridden].some((own) => (forcedRules[id] ?? own) !== 'off');
    };
    return this.rules.filter(isOnSomewhere).map(({ id }) => id);
  }

  /** The finding at the level that the user chose, else at its own; nothing if its rule is off there. */
  apply(finding: Finding): Finding | undefined {
    const { rule, location } = finding;
    const level = this.chosen(rule, location.path) ?? (this.defaults.get(rule) === 'off' ? 'off' : finding.level);
    return level === 'off' ? undefined : { ...finding, level };
  }

  private chosen(id: string, path: string): RuleLevel | undefined {
    const { rules, overrides, forcedRules } = this.settings;
    const applying = overridesFor(path, overrides);
    const overridden = applying.findLast((override) => override.rules[id] !== undefined)?.rules[id];
    return forcedRules[id] ?? overridden ?? (nestedFileIn(applying) ? undefined : rules[id]);
  }
}
