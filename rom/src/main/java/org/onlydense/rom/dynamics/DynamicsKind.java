package org.onlydense.rom.dynamics;

/** The families of dynamics. Within a family, backtests choose the settings. */
public enum DynamicsKind {
  /** For one run of particles, a mixture of stable predictors; else the family that does best. */
  AUTO,
  /** A network that takes one frame interval at a time. */
  DISCRETE,
  /** A neural ordinary differential equation. */
  ODE,
  /** As auto, but only what is linear in the frames: no rigid fragments and no networks. */
  LINEAR,
  /** Kernel ridge regression of one frame interval. */
  KERNEL,
  /** A network for the potential energy of the motion. Other fields get a neural ODE. */
  HAMILTONIAN
}
