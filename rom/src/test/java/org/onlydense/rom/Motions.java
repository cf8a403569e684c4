package org.onlydense.rom;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.dynamics.DynamicsKind;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.network.Device;

/** Motions in closed form, for tests. Lengths are millimetres and times nanoseconds, in SI. */
public final class Motions {
  public static final double MM = 1e-3;
  public static final double NS = 1e-9;
  public static final List<Field> FIELDS =
      List.of(Field.displacement(), Field.velocity("velocity"));

  /** The displacement of a reference position at a time, all in mm and ns. */
  public interface Motion {
    double[] at(double[] x, double t);
  }

  /** Two travelling waves on top of a stretch; it has five independent shapes. */
  public static final Motion WAVES =
      (x, t) ->
          new double[] {
            0.01 * t * x[0] + 0.05 * Math.sin(3 * x[1] - 0.3 * t),
            0.05 * Math.sin(2 * x[0] - 0.2 * t),
            0
          };

  private Motions() {}

  /** Returns a flat, slightly irregular square of 1 mm with {@code side}² particles. */
  public static Body square(int side) {
    var random = new Random(side);
    double[] positions = new double[3 * side * side];
    for (int i = 0; i < side * side; i++) {
      positions[3 * i] = (i % side + 0.5 + 0.05 * random.nextDouble()) / side * MM;
      positions[3 * i + 1] = (i / side + 0.5 + 0.05 * random.nextDouble()) / side * MM;
    }
    return Body.of(positions);
  }

  public static double[] times(int count) {
    return IntStream.range(0, count).mapToDouble(j -> j * NS).toArray();
  }

  public static Snapshot frame(Body body, Motion motion, double time) {
    float[] displacement = new float[3 * body.size()];
    float[] velocity = new float[3 * body.size()];
    double t = time / NS;
    for (int i = 0; i < body.size(); i++) {
      double[] x = Vectors.times(1 / MM, Arrays.copyOfRange(body.positions(), 3 * i, 3 * i + 3));
      for (int c = 0; c < 3; c++) {
        displacement[3 * i + c] = (float) (MM * (motion.at(x, t)[c] - motion.at(x, 0)[c]));
        velocity[3 * i + c] =
            (float) (MM / NS * (motion.at(x, t + 1e-4)[c] - motion.at(x, t - 1e-4)[c]) / 2e-4);
      }
    }
    return Snapshot.of(displacement, velocity);
  }

  public static Run run(Body body, Motion motion, double[] times, double... parameters) {
    return new Run(
        "run" + Arrays.toString(parameters), times, parameters, j -> frame(body, motion, times[j]));
  }

  public static Dataset data(Body body, Motion motion, int frames) {
    return Dataset.of(body, FIELDS, run(body, motion, times(frames)));
  }

  /** Returns options for a fit that is fast and repeatable. */
  public static FitOptions quick(BasisKind basis) {
    return FitOptions.defaults()
        .basis(basis)
        .dynamics(DynamicsKind.LINEAR)
        .device(Device.CPU)
        .steps(200);
  }

  public static double relativeError(float[] truth, float[] guess) {
    return Math.sqrt(Vectors.squaredDistance(truth, guess) / Vectors.dot(truth, truth));
  }
}
