package org.onlydense.rom.basis;

/** Kriged POD modes that are not rounded, because kriging of smooth fields magnifies that noise. */
final class KernelFitter implements BasisFitter {
  @Override
  public String name() {
    return "kernel";
  }

  @Override
  public FittedBasis fit(Pod pod, TrainingPlan plan) {
    Kriging kriging = KernelChoice.smooth(pod.body(), pod.values(), pod.energies());
    var basis = new KernelBasis(TableBasis.exact(pod.body(), pod.values()), kriging);
    return new FittedBasis(
        basis, pod.values(), pod.onSample(), pod.shares(pod.energies()), 0, null, null);
  }

  @Override
  public BasisKind onCommonShape() {
    return BasisKind.KERNEL;
  }

  @Override
  public boolean roundsPod() {
    return false;
  }
}
