import { taskCount } from '../../../core/job.ts';
import type { Operator } from '../../../core/linalg/iteration.ts';
import { Arena } from '../../../core/parallel/arena.ts';
import type { Planner } from '../../../core/solution.ts';
import type { MibSettings } from '../../mib.ts';
import { treatmentOf } from '../../regularization/treatment.ts';
import { planSharp } from '../../solver/plan.ts';
import { krylovSystem, type SchemeBuilder } from '../../solver/scheme.ts';
import { mibOperator } from '../../stencil/operator.ts';
import { buildStencils } from '../../stencil/stencils.ts';
import { ROW_CHUNK } from './layout.ts';
import { differentiate, fitRows } from './rows.ts';

/**
 * The immersed interface method (Wang, Wang, Cai, Li, Zhao and Luo 2013): a fitted row of 27 nodes wherever the
 * surface passes. It presumes one smooth sheet, so a node in a crevice, or with no such row, takes MIB's.
 * Values on the surface are fitted to the nodes afterwards.
 */
const iimScheme: SchemeBuilder = async (job, arena, domain) => {
  const { cut, model, system } = domain;
  const rows = await fitRows(job, arena, domain);
  const tasks = taskCount(rows.count, ROW_CHUNK);
  const stencils = await buildStencils(job, arena, cut, model);
  const others = mibOperator(job, arena, system, stencils, rows.fitted);
  const apply: Operator = async (x, out) => {
    await others.apply(x, out);
    job.run.iimApply(tasks, rows, x, out);
  };
  const fittedRows = rows.nodes.reduce((count, node) => count + rows.fitted[node], 0);
  return {
    system: krylovSystem(job, arena, system, { ...others, apply }),
    async addJumps(jumps, rhs) {
      using scratch = new Arena();
      const gradientSlopes = await differentiate(job, scratch, rows, 3, jumps.gradients);
      const fluxSlopes = await differentiate(job, scratch, rows, 1, jumps.fluxes);
      others.addJumps(jumps, rhs);
      job.run.iimAddJumps(tasks, rows, jumps, gradientSlopes, fluxSlopes, rhs);
    },
    details: { fittedRows, mibRows: rows.count - fittedRows },
  };
};

export const planIim: Planner<MibSettings> = (job, problem, settings) =>
  planSharp(job, problem, settings, iimScheme, treatmentOf(settings));
