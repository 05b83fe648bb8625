import { resolve } from '../model/resolve.js';
import type { ListType, Model, ResolvedType, TypeNode } from '../model/types.js';
import type { Limits } from '../options.js';
import type { StepCompiler } from '../typed/walk.js';
import { isPlainList, type ObjectPlan, objectPlan } from './containers.js';
import { Source } from './source.js';
import type { TreeStreams } from './tree-stream.js';

/** Generates a function for each list and object of a model, when a payload first reaches it. */
export abstract class TreeGenerator<Generated> {
  protected readonly model: Model;
  private readonly generated = new Map<ResolvedType, Generated>();

  /** `compiler` gives the steps for all that is not generated. */
  constructor(
    protected readonly compiler: StepCompiler,
    protected readonly streams: TreeStreams,
    protected readonly limits: Limits,
  ) {
    this.model = compiler.model;
  }

  /** Among them is `depth`, the count of the containers around this one. */
  protected abstract readonly parameters: string;
  protected abstract list(source: Source, type: ListType): string;
  protected abstract object(source: Source, plan: ObjectPlan): string;

  covers(node: TypeNode): boolean {
    const type = resolve(this.model, node);
    return isPlainList(this.model, type) || objectPlan(this.model, type) !== undefined;
  }

  /** For a type that it covers. */
  functionFor(node: TypeNode): Generated {
    const type = resolve(this.model, node);
    let generated = this.generated.get(type);
    if (!generated) {
      const source = new Source();
      const plan = objectPlan(this.model, type);
      const body = plan ? this.object(source, plan) : this.list(source, type as ListType);
      const checkDepth = `if (++depth > ${source.constant(this.limits.maxDepth)}) giveUp();`;
      generated = source.compile<Generated>(this.parameters, checkDepth + body);
      this.generated.set(type, generated);
    }
    return generated;
  }
}
