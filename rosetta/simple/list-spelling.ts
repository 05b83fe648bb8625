import type { Automaton, State } from './pattern/automaton.js';
import type { Patterns } from './spelling.js';

/** The items spelled so far, last first, and where that leaves each pattern. */
interface Attempt {
  readonly states: readonly State[];
  readonly text: string;
  readonly before?: Attempt;
}

/** How many attempts go on to the next item. */
const MAX_ATTEMPTS = 32;

/**
 * Picks a spelling for each item so that the whole list matches its patterns. Trying every combination would take
 * exponential time, so of the attempts that leave the patterns in the same states only the first goes on.
 */
export function* spellItems<Item>(
  items: readonly Item[],
  spellingsOf: (item: Item) => Iterable<string>,
  patterns: Patterns,
): Iterable<string> {
  const automata = patterns.matchers.flatMap((matcher) => matcher.automaton ?? []);
  let attempts: Attempt[] = [{ states: automata.map((automaton) => automaton.start), text: '' }];
  for (const [index, item] of items.entries()) {
    attempts = extend(attempts, automata, index === 0 ? '' : ' ', spellingsOf(item));
    if (attempts.length === 0) return;
  }
  yield* patterns.filter(attempts.map(wholeText));
}

function extend(attempts: Attempt[], automata: Automaton[], gap: string, spellings: Iterable<string>): Attempt[] {
  const byStates = new Map<string, Attempt>();
  for (const spelling of spellings) {
    const text = gap + spelling;
    for (const before of attempts) {
      const states = automata.map((automaton, index) => automaton.advance(before.states[index], text));
      if (!states.every((state) => state !== undefined)) continue;
      const key = states.map((state) => state.key).join('|');
      if (!byStates.has(key)) byStates.set(key, { states, text, before });
    }
    if (byStates.size >= MAX_ATTEMPTS) break;
  }
  return [...byStates.values()];
}

function wholeText(last: Attempt): string {
  const texts: string[] = [];
  for (let attempt: Attempt | undefined = last; attempt; attempt = attempt.before) texts.push(attempt.text);
  return texts.reverse().join('');
}
