package org.onlydense.workflow.audit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.PeriodicBox;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.export.ModelPlayback;
import org.onlydense.workflow.export.Playback;
import org.onlydense.workflow.export.TimeSteps;
import org.onlydense.workflow.model.ParticleMatch;

/**
 * The errors of a model in one frame of a simulation that is open in a viewer.
 *
 * @param places where each of the frame's particles is among the model's
 * @param fixed whether its points stay put, with the motion in an array
 */
public record FrameErrors(ModelPlayback playback, Frame frame, int[] places, boolean fixed) {

  /**
   * The length of each particle's error in each field that the simulation has, and whether the
   * model predicted it.
   */
  public record Found(List<DataArray> lengths, boolean predicted) {}

  /**
   * Compares with the model at a time or, with {@code project}, with the nearest that its basis
   * comes.
   */
  public Found at(double time, boolean project) {
    List<Field> fields = playback.fields();
    List<Optional<float[]>> truth = fields.stream().map(this::truth).toList();
    if (truth.get(0).isEmpty()) {
      throw new DataException(
          "the simulation has no point array '" + fields.get(0).name() + "' to compare with");
    }

    OptionalInt motion = Fields.of(fields).displacement();
    boolean wraps = motion.isPresent() && playback.particles().normalization().box().isPeriodic();
    Playback.State state =
        project && !wraps ? null : playback.at(TimeSteps.checked(playback, time), 0);
    if (wraps && state != null) {
      int f = motion.getAsInt();
      unwrap(truth.get(f).orElseThrow(), Vectors.select(state.values().get(f), 3, places));
    }
    List<float[]> model =
        project || state == null ? playback.project(placed(truth)) : state.values();
    List<DataArray> lengths = new ArrayList<>();
    for (int f = 0; f < fields.size(); f++) {
      if (truth.get(f).isPresent()) {
        int width = fields.get(f).components();
        float[] gap =
            Vectors.plus(Vectors.select(model.get(f), width, places), -1, truth.get(f).get());
        String name = f == 0 ? "error" : fields.get(f).name() + "_error";
        lengths.add(DataArray.of(name, 1, Vectors.lengths(gap, width)));
      }
    }
    return new Found(lengths, !project && state != null && state.predicted());
  }

  private Optional<float[]> truth(Field field) {
    if (field.role() != Field.Role.DISPLACEMENT) {
      return frame.pointArray(field.name()).map(array -> withoutOffset(field, array));
    }
    double[] points = frame.points().toDoubles();
    double[] reference = playback.particles().body().positions();
    // Some solvers write fixed points, and the motion as an array.
    Optional<DataArray> motion =
        Optional.ofNullable(playback.particles().displacementName())
            .filter(name -> fixed)
            .flatMap(frame::pointArray);
    float[] displacement = new float[points.length];
    for (int i = 0; i < points.length; i++) {
      double moved = motion.isPresent() ? motion.get().getDouble(i) : 0;
      displacement[i] = (float) (points[i] - reference[3 * places[i / 3] + i % 3] + moved);
    }
    return Optional.of(displacement);
  }

  private float[] withoutOffset(Field field, DataArray array) {
    double[] offset =
        playback.particles().normalization().offsets().getOrDefault(field.name(), new double[1]);
    float[] values = new float[array.length()];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (array.getDouble(i) - offset[i % offset.length]);
    }
    return values;
  }

  /** Moves each particle to its periodic image nearest the model's, whose path does not wrap. */
  private void unwrap(float[] truth, float[] model) {
    PeriodicBox box = playback.particles().normalization().box();
    for (int i = 0; i < truth.length; i += 3) {
      // In a sheared box, a period along one axis also shifts the axes before it.
      for (int axis = 2; axis >= 0; axis--) {
        double periods =
            Math.rint(
                box.span(
                    axis,
                    model[i] - truth[i],
                    model[i + 1] - truth[i + 1],
                    model[i + 2] - truth[i + 2]));
        for (int c = 0; c <= axis; c++) {
          truth[i + c] += (float) (periods * box.edge(axis, c));
        }
      }
    }
  }

  /** Returns the simulation's values in the model's order, with zeros for the fields it lacks. */
  private Snapshot placed(List<Optional<float[]>> truth) {
    List<Field> fields = playback.fields();
    List<float[]> values = new ArrayList<>();
    for (int f = 0; f < fields.size(); f++) {
      int length = places.length * fields.get(f).components();
      values.add(truth.get(f).orElseGet(() -> new float[length]));
    }
    return new ParticleMatch(places, playback.particles().body().size())
        .reorder(new Snapshot(values, new BitSet()), fields);
  }
}
