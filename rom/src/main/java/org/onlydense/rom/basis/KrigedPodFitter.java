package org.onlydense.rom.basis;

/** Rounded POD modes, kriged between the particles. */
final class KrigedPodFitter implements BasisFitter {
  @Override
  public String name() {
    return "kriged-pod";
  }

  @Override
  public FittedBasis fit(Pod pod, TrainingPlan plan) {
    var sampler = ImportanceSampler.of(pod.values().pointEnergy(pod.shares(pod.energies())));
    Kriging kriging = KernelChoice.tapered(pod.body(), pod.values(), pod.energies(), sampler);
    return pod.rounded(table -> new KernelBasis(table, kriging));
  }
}
