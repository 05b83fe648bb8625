import { checkRepetition } from '../../expansion.js';
import type { Model } from '../../model/types.js';
import type { Settings } from '../../options.js';
import { Walk } from '../walk.js';
import { faultsFrom } from './faults.js';
import { compileJsonView } from './json-view.js';
import { compileValidator, type Validator } from './validator.js';

const firstErrorValidators = new WeakMap<object, Validator>();
const allErrorValidators = new WeakMap<object, Validator>();

/** Holds accepted values to a model's `rules`. Only a model that has some loads ajv. */
export function jsonRulesCheck(model: Model, settings: Settings): ((value: unknown) => void) | undefined {
  const { rules } = model;
  if (!rules) return undefined;
  const validators = settings.allErrors ? allErrorValidators : firstErrorValidators;
  const validate = validators.get(rules) ?? compileValidator(rules, settings.allErrors);
  validators.set(rules, validate);
  const view = compileJsonView(model);
  return (value) => {
    checkRepetition(value, settings.limits);
    const json = view(value, new Walk(settings, false));
    const errors = validate(json);
    if (!errors) return;
    const [first, ...others] = faultsFrom(errors, json);
    if (settings.allErrors) for (const other of others) first.others.push(other);
    throw first;
  };
}
