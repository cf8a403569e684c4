package org.onlydense.workflow.export;

import java.util.BitSet;
import java.util.Optional;
import org.onlydense.io.DataArray;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.model.Particles;

/**
 * How far a forecast strays from conserving momentum and kinetic energy.
 *
 * @param momentum |P − P₀| over the starting Σ m |v|, at the end of the forecast
 * @param kineticEnergy (E − E₀) / E₀ there
 * @param byMass whether the input gave masses; otherwise all count alike
 */
public record Drift(double momentum, double kineticEnergy, boolean byMass) {
  /** Compares two velocity fields, unless nothing moves at the start. */
  static Optional<Drift> of(Particles particles, float[] start, float[] end, BitSet absent) {
    DataArray masses = particles.constant(particles.massName()).orElse(null);
    double[] change = new double[3];
    double scale = 0;
    double before = 0;
    double after = 0;
    for (int i = absent.nextClearBit(0); i < start.length / 3; i = absent.nextClearBit(i + 1)) {
      double mass = masses == null ? 1 : masses.getDouble(i);
      double square = 0;
      for (int c = 0; c < 3; c++) {
        double from = start[3 * i + c];
        double to = end[3 * i + c];
        change[c] += mass * (to - from);
        square += from * from;
        after += mass * to * to;
      }
      before += mass * square;
      scale += mass * Math.sqrt(square);
    }
    return before > 0
        ? Optional.of(new Drift(Vectors.norm(change) / scale, after / before - 1, masses != null))
        : Optional.empty();
  }
}
