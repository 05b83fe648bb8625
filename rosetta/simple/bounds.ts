import type { ScalarType } from '../model/types.js';
import { Decimal } from '../values/decimal.js';
import { floorDivide } from '../values/digits.js';
import { badFacet } from './checks.js';

/** The least and the greatest integer that a type's range facets allow. */
export function integerBounds(type: ScalarType): { min?: bigint; max?: bigint } {
  const bounds: { min?: bigint; max?: bigint } = {};
  for (const facet of ['minInclusive', 'minExclusive', 'maxInclusive', 'maxExclusive'] as const) {
    const text = type.facets?.[facet];
    if (text === undefined) continue;
    const bound = Decimal.fromNumberText(text.trim());
    if (!bound) throw badFacet(facet, text, 'a number');
    const one = 10n ** BigInt(bound.scale);
    const floor = floorDivide(bound.unscaled, one);
    const ceiling = -floorDivide(-bound.unscaled, one);
    if (facet.startsWith('min')) {
      const min = facet === 'minInclusive' ? ceiling : floor + 1n;
      if (bounds.min === undefined || min > bounds.min) bounds.min = min;
    } else {
      const max = facet === 'maxInclusive' ? floor : ceiling - 1n;
      if (bounds.max === undefined || max < bounds.max) bounds.max = max;
    }
  }
  return bounds;
}
