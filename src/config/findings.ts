import { type ErrorDetails, RosettaError } from '../../rosetta/error.js';

/** What reading a configuration turns up, besides its plan. */
export class Findings {
  /** Every file that was read, apart from modules. */
  readonly files = new Set<string>();
  private readonly mistakes: RosettaError[] = [];
  private readonly remarks: RosettaError[] = [];

  /** It gives undefined, so that a reader can return it in place of what it could not read. */
  mistake(reason: string, where: ErrorDetails): undefined {
    this.mistakes.push(new RosettaError('config', reason, where));
  }

  warn(reason: string, where: ErrorDetails): undefined {
    this.remarks.push(new RosettaError('config', reason, where));
  }

  get mistakeCount(): number {
    return this.mistakes.length;
  }

  get warnings(): string[] {
    return inOrder(this.remarks).map(({ message }) => message);
  }

  /** One error, placed at the first mistake, whose message has a line for each. */
  throwMistakes(): void {
    const [first, ...others] = inOrder(this.mistakes);
    if (!first) return;
    const { reason, path, file, line, column, cause } = first;
    const reasons = [reason, ...others.map(({ message }) => message)];
    throw new RosettaError('config', reasons.join('\n'), { path, file, line, column, cause });
  }
}

function inOrder(errors: readonly RosettaError[]): RosettaError[] {
  const distinct = [...new Map(errors.map((error) => [error.message, error])).values()];
  const files = [...new Set(distinct.map(({ file }) => file))];
  return distinct.sort(
    (a, b) =>
      files.indexOf(a.file) - files.indexOf(b.file) ||
      (a.line ?? 0) - (b.line ?? 0) ||
      (a.column ?? 0) - (b.column ?? 0),
  );
}
