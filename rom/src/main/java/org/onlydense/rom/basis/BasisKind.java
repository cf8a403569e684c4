package org.onlydense.rom.basis;

/** The ways to represent the basis functions. */
public enum BasisKind {
  /** The default, which is {@link #KRIGED_POD}. */
  AUTO,
  /** Rounded POD modes, kriged between the particles. */
  KRIGED_POD,
  /** A network of sines. */
  SIREN,
  /** A network of Fourier features. */
  FOURIER,
  /** Features at several resolutions, down to the particles, with a small network. */
  GRID,
  /** Unrounded POD modes with kriging between the fitted points, for smooth fields. */
  KERNEL,
  /** Proper orthogonal decomposition: a table at the fitted particles, not a function. */
  POD
}
