package org.onlydense.rom.basis;

/** What a step of training a neural basis looks at. */
public enum Training {
  /** All frames in every step, with particles drawn by their energy. */
  COMPRESSED,
  /** The paper's algorithm: one frame a step, with disjoint example and query points. */
  PAPER
}
