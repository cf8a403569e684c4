package org.onlydense.rom.forecast;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.onlydense.rom.forecast.bodies.Contact;

/** Another evolution with other values. */
abstract class EvolutionWrapper implements Evolution {
  final Evolution free;

  EvolutionWrapper(Evolution free) {
    this.free = free;
  }

  @Override
  public final double[][][] coefficients(double[] times) {
    return free.coefficients(times);
  }

  @Override
  public final float[] disagreement() {
    return free.disagreement();
  }

  @Override
  public final Optional<float[]> uncertainty(double time) {
    return free.uncertainty(time);
  }

  @Override
  public List<Contact> contacts(double ahead) {
    return free.contacts(ahead);
  }

  @Override
  public OptionalDouble collision(double ahead) {
    return free.collision(ahead);
  }

  @Override
  public Optional<float[]> deflection(double ahead) {
    return free.deflection(ahead);
  }
}
