import { ERROR_KINDS, type Policy } from '../../policy/policy.js';
import { source } from './config-text.js';

/** One entry of a policy that can change the findings. */
export interface PolicyLine {
  /** Such as `boundaries: 'src/http/**'`. */
  text: string;
  /** The policy less this entry. */
  without: Policy;
}

export function linesOf(policy: Policy): PolicyLine[] {
  const line = (key: string, entry: unknown, without: Policy): PolicyLine => ({
    text: `${key}: ${source(entry).replace(/\s*\n\s*/g, ' ')}`,
    without,
  });
  const kinds = ERROR_KINDS.flatMap((kind) =>
    (policy.errors?.[kind] ?? []).map((entry, _index, all) =>
      line(`errors.${kind}`, entry, {
        ...policy,
        errors: { ...policy.errors, [kind]: all.filter((other) => other !== entry) },
      }),
    ),
  );
  const places = (['boundaries', 'adapters'] as const).flatMap((key) =>
    (policy[key] ?? []).map((glob, _index, all) =>
      line(key, glob, { ...policy, [key]: all.filter((other) => other !== glob) }),
    ),
  );
  return [...kinds, ...places];
}

/** A policy with none of the entries that `linesOf` lists. */
export function withoutLines(policy: Policy): Policy {
  return { ...policy, errors: {}, boundaries: [], adapters: [] };
}
