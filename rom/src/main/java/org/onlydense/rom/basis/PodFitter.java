package org.onlydense.rom.basis;

/** Rounded POD modes, known only at the particles. */
final class PodFitter implements BasisFitter {
  @Override
  public String name() {
    return "pod";
  }

  @Override
  public FittedBasis fit(Pod pod, TrainingPlan plan) {
    return pod.rounded(table -> table);
  }

  @Override
  public Rounding.Allowance allowance() {
    return Rounding.Allowance.REFERENCE;
  }
}
