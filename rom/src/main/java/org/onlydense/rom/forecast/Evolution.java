package org.onlydense.rom.forecast;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import org.onlydense.rom.forecast.bodies.Contact;

/** The fields of one forecast at its points, at any time from its start on. */
public interface Evolution {
  /** Returns the coefficients by time, field and mode. */
  double[][][] coefficients(double[] times);

  /** Returns a field, given the coefficients at that time, in a new array. */
  float[] values(double time, double[][] coefficients, int field);

  /** Returns how unsure each point is, up to a factor. */
  float[] disagreement();

  /** Returns the first contacts up to a time ahead, if any are looked for. */
  default List<Contact> contacts(double ahead) {
    return List.of();
  }

  /** Does so for paths other than its own, which are given as the displacement at a time ahead. */
  default List<Contact> contacts(double ahead, DoubleFunction<float[]> paths) {
    return List.of();
  }

  /** Returns the first time ahead, up to one, at which particles would run into a wall. */
  default OptionalDouble collision(double ahead) {
    return OptionalDouble.empty();
  }

  /**
   * Returns how far walls have turned each particle aside, unless a flow has taken them into
   * account.
   */
  default Optional<float[]> deflection(double ahead) {
    return Optional.empty();
  }

  /** Returns the rate of the displacement at the start, if this follows particles. */
  default float[] rate() {
    throw new UnsupportedOperationException();
  }

  /** Returns each point's uncertainty at a time, if this knows it without a calibration. */
  default Optional<float[]> uncertainty(double time) {
    return Optional.empty();
  }
}
