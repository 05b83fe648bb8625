import type { DispatcherPlan } from './plan.js';

/** Keeps calls away from a service that keeps failing, and lets one through now and then to see if it is back. */
export class CircuitBreaker {
  private readonly threshold: number;
  private readonly cooldown: number;
  private failures = 0;
  private nextProbe = 0;

  constructor(plan: DispatcherPlan['circuitBreaker'] = {}) {
    this.threshold = plan === false ? Number.POSITIVE_INFINITY : (plan.threshold ?? 3);
    this.cooldown = plan === false ? 0 : (plan.cooldown ?? 5000);
  }

  get isOpen(): boolean {
    return this.failures >= this.threshold;
  }

  admits(): boolean {
    if (!this.isOpen) return true;
    if (performance.now() < this.nextProbe) return false;
    this.nextProbe = performance.now() + this.cooldown;
    return true;
  }

  record(isReachable: boolean): void {
    this.failures = isReachable ? 0 : this.failures + 1;
    if (this.isOpen) this.nextProbe = performance.now() + this.cooldown;
  }
}
