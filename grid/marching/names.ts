/** `ie` is implicit Euler and `cn` Crank–Nicolson; the digit is the variant of Wilson and Zhao (2016). */
export const SPLITTING_NAMES = [
  'adi1',
  'adi2',
  'lod-ie1',
  'lod-ie2',
  'lod-cn1',
  'lod-cn2',
  'lod-cn-strang',
  'aos-ie1',
  'aos-ie2',
  'aos-cn1',
  'aos-cn2',
  'maos-ie',
  'maos-cn',
  'explicit',
] as const;

export type SplittingName = (typeof SPLITTING_NAMES)[number];

/** The change, a spare vector, the previous x and the first run's result. */
export const MARCHING_BYTES_PER_NODE = 32;
