package org.onlydense.rom;

import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.basis.Projection;
import org.onlydense.rom.basis.Projector;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.snapshots.Staging;

/** Finds the coefficients of frames at the points of a decoder. */
public final class Encoder {
  private final List<Field> fields;
  private final List<Projector> projectors;

  /** Makes an encoder by least squares from all points. */
  Encoder(List<Field> fields, List<ModeMatrix> modes) {
    this(fields, modes, Projection.LEAST_SQUARES, Integer.MAX_VALUE);
  }

  Encoder(List<Field> fields, List<ModeMatrix> modes, Projection method, int count) {
    this.fields = fields;
    projectors =
        Fields.of(fields)
            .byField(
                Fields.of(fields).groups().stream()
                    .map(group -> Projector.sampled(modes.get(group[0]), method, count, 1))
                    .toList());
  }

  /** Returns coefficients by field and mode. */
  public double[][] encode(Snapshot frame) {
    return IntStream.range(0, fields.size())
        .mapToObj(f -> projectors.get(f).project(frame.values().get(f), frame.absent()))
        .toArray(double[][]::new);
  }

  /** Returns the coefficients of every frame of a run. */
  public History encode(Run run, Progress progress) {
    double[][][] coefficients = new double[run.times().length][][];
    for (int j = 0; j < coefficients.length; j++) {
      coefficients[j] = encode(read(run, j));
      progress.update("Encoding frames", (j + 1.0) / coefficients.length);
    }
    return new History(run.times(), coefficients, run.parameters());
  }

  /** Reads a frame and checks that it fits these fields and points. */
  public Snapshot read(Run run, int frame) {
    return Staging.checked(run, frame, fields, projectors.get(0).modes().points());
  }
}
