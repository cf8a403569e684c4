package org.onlydense.rom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.onlydense.rom.Motions.MM;
import static org.onlydense.rom.Motions.NS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.dynamics.DynamicsKind;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.math.Vectors;

/** What a forecast must keep of the mechanics, on motions in closed form. */
class ForecastPhysicsTest {
  /** Two blocks of 8 × 8 particles, 2 mm apart. */
  private static final Body BLOCKS = blocks();

  private static Body blocks() {
    double[] positions = new double[3 * 128];
    for (int i = 0; i < 128; i++) {
      positions[3 * i] = (0.1 * (i % 8 - 3.5) + (i < 64 ? -1 : 1)) * MM;
      positions[3 * i + 1] = 0.1 * (i / 8 % 8 - 3.5) * MM;
    }
    return Body.of(positions)
        .withMasses(IntStream.range(0, 128).mapToDouble(i -> i < 64 ? 1 : 3).toArray());
  }

  /** The blocks fly apart and spin, while a checkerboard with no momentum rings in them. */
  private static double[] spinning(double[] x, double t) {
    double side = Math.signum(x[0]);
    double ring = 0.002 * Math.sin(2.1 * t + 30 * Math.abs((x[0] - side) * x[1]));
    double a = (x[0] - side) * (1 + ring);
    double b = x[1] * (1 + ring);
    double angle = (0.05 + 0.02 * side) * t;
    return new double[] {
      a * Math.cos(angle) - b * Math.sin(angle) + 0.05 * side * t,
      a * Math.sin(angle) + b * Math.cos(angle) + 0.01 * t,
      0
    };
  }

  private static Model fit(Body body, Motions.Motion motion, int frames, int modes) {
    FitOptions options = Motions.quick(BasisKind.POD).modes(modes).dynamics(DynamicsKind.AUTO);
    return Model.fit(Motions.data(body, motion, frames), options, Progress.SILENT);
  }

  private static float[] at(Forecast forecast, double time, int field) {
    return forecast.values(forecast.at(time * NS).get(0), field);
  }

  private static float[] truth(Body body, Motions.Motion motion, double time, int field) {
    return Motions.frame(body, motion, time * NS).values().get(field);
  }

  /** Returns the momentum along x and y, the angular momentum about z, and Σ m v² of a range. */
  private static double[] totals(float[] u, float[] v, int from, int to) {
    double[] sums = new double[7];
    for (int i = from; i < to; i++) {
      double x = BLOCKS.positions()[3 * i] + u[3 * i];
      double y = BLOCKS.positions()[3 * i + 1] + u[3 * i + 1];
      double p = v[3 * i];
      double q = v[3 * i + 1];
      double[] terms = {p, q, x * q - y * p, p * p + q * q, x, y, 1};
      sums = Vectors.plus(sums, BLOCKS.mass(i), terms);
    }
    sums[2] -= (sums[4] * sums[1] - sums[5] * sums[0]) / sums[6];
    return sums;
  }

  @Test
  void fragmentsSpinThroughARevolutionThatTwoModesCannotHold(@TempDir Path folder)
      throws IOException {
    fit(BLOCKS, ForecastPhysicsTest::spinning, 40, 2).write(folder.resolve("m.odm"));
    Model model = Model.read(folder.resolve("m.odm"));
    Forecast forecast = model.decoder().forecast(0);
    float[] later = truth(BLOCKS, ForecastPhysicsTest::spinning, 130, 0);
    double miss = Math.sqrt(Vectors.squaredDistance(later, at(forecast, 130, 0)) / BLOCKS.size());
    // The blocks have a radius of 0.32 mm, and the ballistic guess is off by 1.5 mm.
    assertThat(miss).isLessThan(0.02 * MM);
    assertThat(model.dynamics().get(0)).contains("rigid fragments");
    assertThat(contact(forecast, 130 * NS)).isEmpty();
  }

  @Test
  void keepsMomentumAndEachFragmentsSpinAndGainsNoEnergy() {
    Motions.Motion motion = ForecastPhysicsTest::spinning;
    Forecast forecast = fit(BLOCKS, motion, 40, 2).decoder().forecast(0);
    double[] real = totals(truth(BLOCKS, motion, 39, 0), truth(BLOCKS, motion, 39, 1), 0, 128);
    double spin = totals(at(forecast, 39, 0), at(forecast, 39, 1), 64, 128)[2];
    for (double time : new double[] {39.5, 47, 300}) {
      float[] u = at(forecast, time, 0);
      float[] v = at(forecast, time, 1);
      double[] all = totals(u, v, 0, 128);
      assertThat(all[0] / real[0]).isCloseTo(1, within(1e-6));
      assertThat(all[1] / real[1]).isCloseTo(1, within(1e-6));
      assertThat(totals(u, v, 64, 128)[2] / spin).isCloseTo(1, within(1e-4));
      assertThat(all[3] / real[3]).isLessThan(1.001);
    }
  }

  @Test
  void followsFreeFallAndItsEnergy() {
    Motions.Motion falling = (x, t) -> new double[] {0.01 * t, 0.3 * t - 0.005 * t * t, 0};
    Forecast forecast = fit(BLOCKS, falling, 30, 2).decoder().forecast(0);
    for (int field = 0; field < 2; field++) {
      assertThat(Motions.relativeError(truth(BLOCKS, falling, 90, field), at(forecast, 90, field)))
          .isLessThan(1e-3);
    }
  }

  @Test
  void aBodyAtRestStaysPutAndTheForecastSaysWhenItIsStruck() {
    // The gap is 1.3 mm. Particles touch at one spacing, so after 1.2 mm.
    Motions.Motion approach = (x, t) -> new double[] {x[0] < 0 ? 0.025 * t : 0, 0, 0};
    Forecast forecast = fit(BLOCKS, approach, 20, 1).decoder().forecast(0);
    assertThat(Arrays.copyOfRange(at(forecast, 400, 0), 3 * 64, 3 * 128)).containsOnly(0f);
    assertThat(forecast.firstImpact(45 * NS)).isEmpty();
    for (double until : new double[] {60, 2000}) {
      assertThat(forecast.firstImpact(until * NS).orElseThrow() / NS).isCloseTo(48, within(0.5));
    }
    assertThat(forecast.warnings(60 * NS)).anyMatch(text -> text.contains("nothing has touched"));
  }

  @Test
  void saysWhenTwoMovingBodiesMeet() {
    Motions.Motion approach = (x, t) -> new double[] {-0.0125 * t * Math.signum(x[0]), 0.1 * t, 0};
    Forecast forecast = fit(BLOCKS, approach, 20, 1).decoder().forecast(0);
    assertThat(forecast.firstImpact(100 * NS).orElseThrow() / NS).isCloseTo(48, within(0.5));
    assertThat(contact(forecast, 100 * NS).orElseThrow() / NS).isCloseTo(48, within(0.5));
  }

  /** Returns the time from which a forecast warns that particles pass through something. */
  private static OptionalDouble contact(Forecast forecast, double until) {
    return forecast.warnings(until).stream()
        .filter(text -> text.contains("pass through"))
        .mapToDouble(text -> Double.parseDouble(text.split(" ", -1)[2]))
        .findFirst();
  }
}
