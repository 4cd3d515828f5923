export const FORCE_FIELDS = ['parse', 'amber', 'charmm', 'tyl06', 'peoepb', 'swanson'] as const;
export type ForceFieldName = (typeof FORCE_FIELDS)[number];
