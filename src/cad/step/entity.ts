/** Instances of a STEP file with their attributes by name, checked as they are read. */
import { ZonefitError } from '../../base/errors.js';
import { decodeString, type Instance, type Part21, type Value } from './part21.js';
import { entityType } from './schema.js';

/** From a shape representation down to a control point is about a dozen references. */
const MAX_CHAIN = 100;
/** Beyond this, products of a few coordinates overflow. */
const MAX_MAGNITUDE = 1e50;
/** Supertypes that a complex instance lists but that say nothing of what it is. */
const VAGUE_TYPE = /^(BOUNDED_)?(CURVE|SURFACE)$|REPRESENTATION_ITEM$/;

/** Valid content of a kind that is not read. It costs one face its shape, not the whole file. */
export class Unread extends Error {}

/** The instances of a type or its subtypes, in ascending order of their names. */
export function instancesOf(file: Part21, type: string): number[] {
  return [...file.byTypes]
    .filter(([types]) => types.split(' ').some((name) => entityType(name).lineage.includes(type)))
    .flatMap(([, ids]) => ids)
    .sort((a, b) => a - b);
}

export class Entity {
  private readonly instance: Instance;
  private readonly depth: number;

  /** `referrer` is the entity through which this one was reached; the chain reveals cycles. */
  constructor(
    private readonly file: Part21,
    readonly id: number,
    private readonly referrer?: Entity,
  ) {
    const instance = file.instance(id);
    if (!instance)
      throw broken('step-reference', `#${referrer?.id} refers to #${id}, which is missing`);
    this.instance = instance;
    this.depth = referrer ? referrer.depth + 1 : 0;
    for (let link = referrer; link; link = link.referrer) {
      if (link.id === id)
        throw broken('step-cycle', `#${id} is defined in terms of itself, a cycle`);
    }
    if (this.depth > MAX_CHAIN) {
      throw broken('step-too-deep', `references nest more than ${MAX_CHAIN} deep at #${id}`);
    }
  }

  /** The most specific of its types. */
  get type(): string {
    const names = [...this.instance.records.keys()];
    const rank = (name: string): number =>
      VAGUE_TYPE.test(name) ? 0 : entityType(name).lineage.length;
    return names.reduce((best, name) => (rank(name) > rank(best) ? name : best));
  }

  is(type: string): boolean {
    for (const name of this.instance.records.keys()) {
      if (entityType(name).lineage.includes(type)) return true;
    }
    return false;
  }

  /** The error for content that the standard forbids. */
  invalid(cause: string): ZonefitError {
    return broken('step-entity', `in #${this.id} (${this.type}), ${cause}`);
  }

  value(attribute: string): Value {
    const { complex, records } = this.instance;
    for (const [name, values] of records) {
      const index = entityType(name)[complex ? 'own' : 'all'].indexOf(attribute);
      if (index >= 0 && index < values.length) return values[index];
    }
    throw this.invalid(`${attribute} is missing`);
  }

  number(attribute: string, value = this.value(attribute)): number {
    if (typeof value === 'number' && Math.abs(value) < MAX_MAGNITUDE) return value;
    throw this.invalid(`${attribute} needs a number below ${MAX_MAGNITUDE}`);
  }

  positive(attribute: string, value = this.value(attribute)): number {
    const number = this.number(attribute, value);
    if (number > 0) return number;
    throw this.invalid(`${attribute} must be positive, not ${number}`);
  }

  list(attribute: string, value = this.value(attribute)): Value[] {
    if (Array.isArray(value)) return value;
    throw this.invalid(`${attribute} needs a list`);
  }

  numbers(attribute: string): number[] {
    return this.list(attribute).map((value) => this.number(attribute, value));
  }

  /** An enumeration's value, or a string's text; empty if it is unset. */
  word(attribute: string): string {
    const value = this.value(attribute);
    if (typeof value !== 'object' || value === null) return '';
    if ('enumeration' in value) return value.enumeration;
    return 'text' in value ? decodeString(value.text) : '';
  }

  flag(attribute: string): boolean {
    const word = this.word(attribute);
    if (word === 'T' || word === 'F') return word === 'T';
    throw this.invalid(`${attribute} needs .T. or .F.`);
  }

  /** The entity that an attribute refers to, which must be of `type` if that is given. */
  child(attribute: string, type?: string, value = this.value(attribute)): Entity {
    if (typeof value !== 'object' || value === null || !('reference' in value)) {
      throw this.invalid(`${attribute} needs a reference to an entity`);
    }
    const child = new Entity(this.file, value.reference, this);
    if (type === undefined || child.is(type)) return child;
    throw this.invalid(`${attribute} needs a ${type}, but #${child.id} is a ${child.type}`);
  }

  children(attribute: string, type?: string, list = this.value(attribute)): Entity[] {
    return this.list(attribute, list).map((value) => this.child(attribute, type, value));
  }
}

function broken(code: string, cause: string): ZonefitError {
  return new ZonefitError(code, `${cause}; export the model again`);
}
