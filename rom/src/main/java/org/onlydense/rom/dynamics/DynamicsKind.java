package org.onlydense.rom.dynamics;

/** The families of dynamics. Within a family, backtests choose the settings. */
public enum DynamicsKind {
  /** Whichever family does best in the backtests. */
  AUTO,
  /** A network that takes one frame interval at a time. */
  DISCRETE,
  /** A neural ordinary differential equation. */
  ODE,
  /** Operator inference, or a linear filter of past velocities. */
  LINEAR,
  /** Kernel ridge regression of one frame interval. */
  KERNEL
}
