package org.onlydense.rom.basis;

/** The ways to find a field's coefficients. */
public enum Projection {
  /** c = (ΦᵀΦ)⁻¹ Φᵀ s. */
  LEAST_SQUARES,
  /** c = Φᵀ s / N, which equals least squares where the modes are orthonormal. */
  INNER_PRODUCT
}
