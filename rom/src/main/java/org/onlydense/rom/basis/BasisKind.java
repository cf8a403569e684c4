package org.onlydense.rom.basis;

/** The ways to represent the basis functions. */
public enum BasisKind {
  /** A neural basis sized to the data. */
  AUTO,
  /** A network of sines. */
  SIREN,
  /** A network of Fourier features. */
  FOURIER,
  /** Features at several resolutions, down to the particles, with a small network. */
  GRID,
  /** POD modes with kriging between the fitted points, for smooth fields. */
  KERNEL,
  /** Proper orthogonal decomposition: a table at the fitted particles, not a function. */
  POD
}
