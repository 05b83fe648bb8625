import type { Model, TypeNode } from '../../../model/types.js';
import type { Limits } from '../../../options.js';
import { scalarTest } from '../../../shortcut/scalar-test.js';
import { Source } from '../../../shortcut/source.js';
import { checkerOf } from '../../../typed/directions.js';
import type { StepCompiler } from '../../../typed/walk.js';
import type { Layout } from '../layout/layout.js';
import type { LeafCodecs } from '../typed/leaves.js';
import { type MessagePlan, messagePlan } from './message-plan.js';

/** Generates a function for each message that has a plan, when a payload first reaches it. */
export abstract class MessageGenerator<Generated> {
  protected readonly checker: StepCompiler;
  private readonly generated = new Map<string, Generated>();

  constructor(
    protected readonly model: Model,
    protected readonly layout: Layout,
    protected readonly leaves: LeafCodecs,
    private readonly limits: Limits,
  ) {
    this.checker = checkerOf(model);
  }

  /** Among them is `depth`, the count of the objects and arrays around the message's value. */
  protected abstract readonly parameters: string;
  protected abstract body(source: Source, plan: MessagePlan): string;

  functionFor(name: string): Generated {
    let generated = this.generated.get(name);
    if (!generated) {
      const source = new Source();
      const plan = messagePlan(this.model, this.layout, name) as MessagePlan;
      // It leaves a level for the message's lists.
      const checkDepth = `if (${plan.object ? '++depth' : 'depth'} >= ${source.constant(this.limits.maxDepth)}) giveUp();`;
      generated = source.compile<Generated>(this.parameters, checkDepth + this.body(source, plan));
      this.generated.set(name, generated);
    }
    return generated;
  }

  /** Checks the variable `item`, and leaves it as decoding would give it. */
  protected accept(source: Source, type: TypeNode): string {
    return `
      if (!(${scalarTest(source, this.model, type) ?? false})) {
        walk.depth = depth;
        item = ${source.lazy(() => this.checker.step(type))}(item, walk);
      }`;
  }
}
