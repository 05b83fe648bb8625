/** Runs set-up work once for each key, and again if it failed. */
export class Once<Result> {
  private readonly results = new Map<string, Promise<Result>>();

  get(key: string, work: () => Promise<Result>): Promise<Result> {
    let result = this.results.get(key);
    if (!result) {
      result = work();
      this.results.set(key, result);
      result.catch(() => this.forget(key));
    }
    return result;
  }

  forget(key: string): void {
    this.results.delete(key);
  }
}
