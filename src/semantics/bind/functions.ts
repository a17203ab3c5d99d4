// Functions and methods: one symbol for all the declarations of each.

import { annotationsIn } from '../../library/annotations.js';
import type { Behaviour } from '../../library/behaviour.js';
import type { Extent } from '../../preprocess/token.js';
import { memoized } from '../../source/memoized.js';
import type { Lazy } from '../lazy.js';
import type { FunctionSymbol, MethodInfo } from '../symbols.js';
import type { FunctionDefinition } from '../tree.js';
import { functionType, UNKNOWN } from '../type-builders.js';
import { decay, pointeeOf, withBases } from '../type-queries.js';
import type { FunctionType, Type } from '../types.js';
import { hasAttribute } from './attributes.js';
import { ClassScope } from './class-scope.js';
import { bindDefinition } from './definitions.js';
import { agreed, haveSameText, inOwnFile } from './entities.js';
import { isAddressUnion, isSocketAddress, withLibraryParameters } from './library-prototypes.js';
import type { BoundRecord } from './records.js';
import { isDeclarator, isSameSite, type DeclaratorSite, type Placed } from './sites.js';
import { enterTemplate } from './templates.js';
import { parameterKeys } from './type-keys.js';
import { bindFunctionType, bindType } from './types.js';
import type * as ast from '../../syntax/ast.js';

type FunctionSite = Placed<DeclaratorSite>;

const UNKNOWN_FUNCTION = functionType(UNKNOWN, undefined, false);

/** The functions of one name in one namespace. In C there is only one. */
export function groupOverloads(sites: readonly FunctionSite[]): BoundFunction[] {
  if (sites.length === 1) return sites.map((only) => new BoundFunction(only));
  const groups = new Map<string, FunctionSite[]>();
  for (const placed of sites) {
    const signature = placed.scope.unit.isCpp ? signatureOf(placed) : '';
    memoized(groups, signature, (): FunctionSite[] => []).push(placed);
  }
  return [...groups.values()].flatMap((group) => {
    const main = inOwnFile(group.filter(({ site }) => site.definition))[0] ?? group.find(statesParameters) ?? group[0];
    return main ? new BoundFunction(main, group, { isOverloaded: groups.size > 1 }) : [];
  });
}

function statesParameters({ site }: FunctionSite): boolean {
  return parametersOf(site) !== undefined;
}

function parametersOf({ type }: DeclaratorSite): readonly ast.Parameter[] | undefined {
  return type.kind === 'function' ? type.parameters : undefined;
}

function typeAt({ site, scope }: FunctionSite): FunctionType {
  const inner = enterTemplate(scope, site.template);
  const type = site.type.kind === 'function' ? bindFunctionType(site.type, inner) : bindType(site.type, inner);
  return type.kind === 'function' ? type : UNKNOWN_FUNCTION;
}

/** What tells overloads apart: `(int,char const*) const`. */
function signatureOf(placed: FunctionSite, type = typeAt(placed)): string {
  const written = parametersOf(placed.site);
  const keys = parameterKeys(type).map((key, index) => {
    const parameter = written?.[index]?.type;
    return parameter?.kind === 'reference' && parameter.isRvalue ? `${key}&` : key;
  });
  return `(${keys.join(',')})${placed.site.type.isConst ? ' const' : ''}`;
}

export class BoundFunction implements FunctionSymbol {
  readonly kind = 'function';
  readonly name: string;
  readonly at: Extent;
  readonly isNoReturn: boolean;
  readonly behaviour: Behaviour | undefined;
  private readonly lazyType: Lazy<FunctionType>;
  private knownAnnotations: Behaviour | null | undefined = undefined;
  private libraryType: FunctionType | undefined = undefined;
  private knownDefinition: FunctionDefinition | null | undefined = undefined;
  private knownLinkName: string | undefined = undefined;
  private knownMethod: MethodInfo | undefined = undefined;
  private knownSites: readonly FunctionSite[] | undefined = undefined;

  /** `main` is the declaration that says most. A method's `declared` are those inside its class. */
  constructor(
    private readonly main: FunctionSite,
    private readonly declared: readonly FunctionSite[] = [main],
    private readonly options: { readonly owner?: BoundRecord; readonly isOverloaded?: boolean } = {},
  ) {
    const { unit } = main.scope;
    this.name = main.site.name.text;
    this.at = main.site.name;
    this.lazyType = unit.lazy(() => typeAt(main), UNKNOWN_FUNCTION);
    this.behaviour = this.findBehaviour();
    const isMarked = declared.some(({ site }) => hasAttribute(site.attributes, 'noreturn'));
    this.isNoReturn = isMarked || this.behaviour?.noReturn === true;
  }

  get type(): FunctionType {
    return this.libraryType ?? this.lazyType.get();
  }

  get annotations(): Behaviour | undefined {
    if (this.knownAnnotations === undefined) {
      const skew = Number(this.method?.isStatic === false);
      const found = this.declared.map(({ site, scope: { chunk } }) =>
        annotationsIn(chunk?.outline ?? chunk?.tokens ?? [], site.name.last, this.type, skew),
      );
      this.knownAnnotations = found.find(Boolean) ?? null;
    }
    return this.knownAnnotations ?? undefined;
  }

  get linkName(): string | undefined {
    return (this.knownLinkName ??= this.makeLinkName());
  }

  get method(): MethodInfo | undefined {
    const { owner } = this.options;
    return owner && (this.knownMethod ??= this.describeMethod(owner));
  }

  /** A weak definition, or that of one specialization, may not be the one that runs. */
  get definition(): FunctionDefinition | undefined {
    if (this.knownDefinition === undefined) this.knownDefinition = this.findDefinition() ?? null;
    return this.knownDefinition ?? undefined;
  }

  private findDefinition(): FunctionDefinition | undefined {
    const hasRivals = this.declared.some(
      ({ site }) => hasAttribute(site.attributes, 'weak') || site.name.templateArguments,
    );
    if (hasRivals || this.main.scope.isInstance) return undefined;
    const chosen = agreed(
      this.sites.filter(({ site }) => site.definition),
      haveSameText,
    );
    const syntax = chosen?.scope.unit.wholeDefinition(chosen);
    return chosen && syntax && bindDefinition(syntax, chosen, this);
  }

  /** Parameters with default values need no argument, nor does a pack. */
  get requiredArguments(): number {
    const count = this.type.parameters?.length ?? 0;
    const firstDefaults = this.declared.map(
      ({ site }) => parametersOf(site)?.findIndex((one) => one.defaultValue) ?? -1,
    );
    const hasPack = this.type.isVariadic && this.main.site.template !== undefined;
    return Math.min(hasPack ? count - 1 : count, ...firstDefaults.filter((index) => index >= 0));
  }

  isDeclaredAt(site: DeclaratorSite): boolean {
    const isIt = (placed: FunctionSite): boolean => isSameSite(placed.site, site);
    return this.declared.some(isIt) || (site.name.qualifiers.length > 0 && this.sites.some(isIt));
  }

  private get sites(): readonly FunctionSite[] {
    return (this.knownSites ??= [...this.declared, ...this.sitesOutsideClass()]);
  }

  private sitesOutsideClass(): FunctionSite[] {
    const { owner } = this.options;
    if (!(owner?.scope instanceof ClassScope) || this.main.site.definition) return [];
    const alike = owner.scope
      .sitesOutside(this.name)
      .filter(isDeclarator)
      .filter((other) => this.isAlike(other));
    // A template's parameters may be named differently outside, so types are compared only where they must be.
    const hasRivals = owner.methods.some(
      (rival) => rival !== this && rival.name === this.name && this.isAlike(rival.main),
    );
    const signature = hasRivals ? signatureOf(this.main, this.type) : undefined;
    return alike.filter((other) => signature === undefined || signatureOf(other) === signature);
  }

  private isAlike({ site }: FunctionSite): boolean {
    const own = this.main.site;
    return (
      site.kind === 'function' &&
      site.type.isConst === own.type.isConst &&
      parametersOf(site)?.length === parametersOf(own)?.length
    );
  }

  private hasSpecifier(specifier: ast.Specifier): boolean {
    return this.declared.some(({ site }) => site.specifiers.includes(specifier));
  }

  private get isMarkedVirtual(): boolean {
    const { declarator, definition } = this.main.site;
    const suffix = declarator?.suffix;
    return (
      this.hasSpecifier('virtual') || suffix === 'pure' || suffix === 'override' || definition?.isOverride === true
    );
  }

  private describeMethod(owner: BoundRecord): MethodInfo {
    const { name } = this;
    const { type, declarator } = this.main.site;
    const overrides = (other: FunctionSymbol): boolean =>
      other instanceof BoundFunction && other.name === name && other.isMarkedVirtual && this.isAlike(other.main);
    return {
      owner,
      role: name === owner.name ? 'constructor' : name.startsWith('~') ? 'destructor' : 'ordinary',
      isStatic: this.hasSpecifier('static'),
      isConst: type.isConst,
      isVirtual:
        this.isMarkedVirtual || withBases(owner).some((base) => base !== owner && base.methods.some(overrides)),
      isExplicit: this.hasSpecifier('explicit'),
      isDefaulted: declarator?.suffix === 'default',
      isHiddenConstructor: owner.hides(this.main.site.name.first),
      isDeleted: declarator?.suffix === 'delete',
    };
  }

  /** A function that C could declare goes by its plain name, since `extern "C"` may stand around it. */
  private makeLinkName(): string | undefined {
    const { site, scope } = this.main;
    const isInternal = !this.options.owner && this.hasSpecifier('static');
    if (isInternal || !scope.hasLinkage || site.template) return undefined;
    if (!scope.unit.isCpp) return this.name;
    const signature = signatureOf(this.main, this.type);
    const needsCpp = scope.prefix !== '' || ['&', '::', '<'].some((mark) => signature.includes(mark));
    return needsCpp || this.options.isOverloaded ? scope.prefix + this.name + signature : this.name;
  }

  /** A project may declare or replace a library function, or just happen to use its name. */
  private findBehaviour(): Behaviour | undefined {
    const { site, scope } = this.main;
    const isPrivate = !scope.hasLinkage || (this.hasSpecifier('static') && !this.hasSpecifier('inline'));
    if (scope.prefix !== '' || site.template || isPrivate) return undefined;
    const entry = scope.unit.tools.library.function(this.name);
    const fits = entry && isCompatible(this.type, entry.type) && !sparesWhatIsWritten(this.type, entry.behaviour);
    if (fits) this.libraryType = withLibraryParameters(this.type, entry.type);
    return fits ? entry.behaviour : undefined;
  }
}

/** As the `dirname(const char *)` of some BSDs, which works on a copy. */
function sparesWhatIsWritten({ parameters }: FunctionType, { buffers }: Behaviour): boolean {
  return buffers.some(
    ({ argument, access }) => access !== 'read' && pointeeOf(parameters?.[argument] ?? UNKNOWN)?.isConst,
  );
}

function isCompatible(declared: FunctionType, standard: FunctionType): boolean {
  const { parameters } = standard;
  if (!declared.parameters || !parameters) return true;
  const hasSameCount = standard.isVariadic
    ? declared.parameters.length >= parameters.length
    : declared.parameters.length === parameters.length;
  return (
    hasSameCount &&
    declared.parameters.every((type, index) => mayPassAs(decay(type), decay(parameters[index] ?? UNKNOWN)))
  );
}

function mayPassAs(declared: Type, standard: Type): boolean {
  if (declared.kind === 'unknown' || standard.kind === 'unknown' || isAddressUnion(declared)) return true;
  if (declared.kind !== 'pointer' || standard.kind !== 'pointer') {
    return declared.kind === standard.kind || (declared.kind === 'enum' && standard.kind === 'integer');
  }
  // A header may make a handle a pointer to a struct of its own.
  if (standard.alias !== undefined) return true;
  const takesBytes = standard.pointee.kind === 'void' || standard.pointee.kind === 'integer';
  return !takesBytes || declared.pointee.kind !== 'record' || isSocketAddress(declared.pointee);
}
