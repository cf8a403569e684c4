package org.onlydense.workflow.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.NotGiven;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.model.InputRoles;
import org.onlydense.workflow.model.ModelAtPoints;
import org.onlydense.workflow.model.Observation;

/**
 * A run projected onto a basis. At its own particles and frames, each particle's error comes with
 * it.
 */
public final class ProjectionPlayback extends Playback {
  private final Observation observed;
  private final ModelAtPoints view;
  private final BiFunction<Integer, Snapshot, double[][]> coefficients;
  private final boolean atFrames;
  private @Nullable History history;

  /**
   * Plays a run at some times.
   *
   * @param view the points to write: the run's own, or others
   * @param coefficients encodes a frame, given its index and its values
   */
  public ProjectionPlayback(
      Observation observed,
      ModelAtPoints view,
      double[] times,
      BiFunction<Integer, Snapshot, double[][]> coefficients) {
    this(
        observed,
        view,
        times,
        coefficients,
        Absence.of(
            observed.view().particles().body(), view.particles().body(), observed.run(), times));
  }

  /**
   * Plays a model's first run. The model knows its absences, which spares a pass over the files.
   */
  public static ProjectionPlayback ofFitted(ModelAtPoints view, Run truth, double[] times) {
    History fitted = view.model().runs().get(0).history();
    return new ProjectionPlayback(
        new Observation(view, truth),
        view,
        times,
        (j, frame) -> fitted.coefficients()[j],
        Absence.of(view, 0));
  }

  private ProjectionPlayback(
      Observation observed,
      ModelAtPoints view,
      double[] times,
      BiFunction<Integer, Snapshot, double[][]> coefficients,
      Absence absence) {
    super(view.particles(), view.model().fields(), times, absence);
    this.observed = observed;
    this.view = view;
    this.coefficients = coefficients;
    atFrames =
        Arrays.stream(times)
            .allMatch(time -> Arrays.binarySearch(observed.run().times(), time) >= 0);
  }

  @Override
  public State at(double time) {
    Run run = observed.run();
    int frame = Vectors.floorIndex(run.times(), time);
    Snapshot truth = run.frames().apply(frame);
    boolean own = view.equals(observed.view());
    boolean exact = run.times()[frame] == time;
    double[][] found = exact ? coefficients.apply(frame, truth) : history().at(time);
    List<float[]> values =
        own && exact ? view.decode(time, truth, found) : view.decoder().decode(found);
    List<DataArray> errors = new ArrayList<>();
    for (int f = 0; f < values.size() && atFrames && own; f++) {
      Field field = fields().get(f);
      float[] miss = Vectors.plus(values.get(f), -1, truth.values().get(f));
      float[] lengths = Vectors.clear(Vectors.lengths(miss, field.components()), 1, truth.absent());
      errors.add(DataArray.of(f == 0 ? "error" : field.name() + "_error", 1, lengths));
    }
    return state(time, values, truth.absent(), false, errors);
  }

  private History history() {
    Run run = observed.run();
    if (history == null) {
      double[][][] found =
          IntStream.range(0, run.times().length)
              .mapToObj(j -> coefficients.apply(j, run.frames().apply(j)))
              .toArray(double[][][]::new);
      history = new History(run.times(), found, run.parameters());
    }
    return history;
  }

  @Override
  Playback strainSource() {
    return view.isFitted()
        ? this
        : new ProjectionPlayback(observed, ModelAtPoints.of(view.model()), times(), coefficients);
  }

  @Override
  Set<NotGiven> notGiven() {
    return InputRoles.of(view.model()).notGiven();
  }
}
