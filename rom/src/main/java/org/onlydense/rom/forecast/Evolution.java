package org.onlydense.rom.forecast;

import java.util.Optional;
import org.onlydense.rom.forecast.bodies.Contact;

/** The fields of one forecast at its points, at any time from its start on. */
public interface Evolution {
  /** Returns the coefficients by time, field and mode. */
  double[][][] coefficients(double[] times);

  /** Returns a field, given the coefficients at that time, in a new array. */
  float[] values(double time, double[][] coefficients, int field);

  /** Returns how unsure each point is, up to a factor. */
  float[] disagreement();

  /** Returns the first contact up to a time ahead, if contacts are looked for. */
  default Optional<Contact> contact(double ahead) {
    return Optional.empty();
  }

  /** Returns each point's uncertainty at a time, if this knows it without a calibration. */
  default Optional<float[]> uncertainty(double time) {
    return Optional.empty();
  }
}
