// A shortcut does what the careful path does, for ordinary valid payloads alone. It throws at anything else, and the
// careful path then starts afresh, so errors and rare cases are written once.

import type { Settings } from '../options.js';

const GIVING_UP = Symbol('the shortcut gives up');

export function giveUp(): never {
  throw GIVING_UP;
}

/** A shortcut gives up at a field that `onUnknown` would be told of, so that it is told once. */
export const intolerant = (settings: Settings): Settings =>
  settings.onUnknown ? { ...settings, onUnknown: giveUp } : settings;

/** Tries the shortcut on each input that it `isWorth`, which is told whether this is the codec's first call. */
export function withShortcut<Input, Output>(
  careful: (input: Input) => Output,
  shortcut: ((input: Input) => Output) | undefined,
  isWorth: (input: Input, isFirst: boolean) => boolean,
): (input: Input) => Output {
  if (!shortcut) return careful;
  let isFirst = true;
  return (input) => {
    const isTried = isWorth(input, isFirst);
    isFirst = false;
    try {
      if (isTried) return shortcut(input);
    } catch {
      // The careful path says what is wrong, if anything is.
    }
    return careful(input);
  };
}
