package org.onlydense.workflow.export;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.FittedRun;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.model.FieldArrays;
import org.onlydense.workflow.model.Gaps;
import org.onlydense.workflow.model.ModelAtPoints;

/** One of a model's own runs, counted from 0. Past its end it goes on with its forecast. */
public final class RunPlayback extends ModelPlayback {
  private final ModelAtPoints view;
  private final int run;
  private final FittedRun fitted;
  private final Gaps gaps;
  private @Nullable ForecastPlayback forecast;

  /**
   * Arrays of whole frames have no values in between, and every frame must have the same arrays.
   */
  private final boolean atFrames;

  public RunPlayback(ModelAtPoints view, int run, double[] times) {
    super(view.model(), view.particles(), times, Absence.of(view, run));
    this.view = view;
    this.run = run;
    fitted = view.model().runs().get(run);
    gaps = view.gaps(run);
    atFrames = Arrays.stream(times).allMatch(time -> fitted.frameAt(time).isPresent());
  }

  /** Returns the run at the times of its frames. */
  public static RunPlayback of(ModelAtPoints view, int run) {
    return new RunPlayback(view, run, view.model().runs().get(run).history().times());
  }

  private ForecastPlayback forecast() {
    if (forecast == null) {
      forecast = ForecastPlayback.of(view, run, new double[0]);
    }
    return forecast;
  }

  @Override
  public State at(double time, int modes) {
    if (isPredicted(time)) {
      return forecast().at(time, modes);
    }
    OptionalInt frame = fitted.frameAt(time);
    double exact = frame.isPresent() ? fitted.history().times()[frame.getAsInt()] : time;
    List<float[]> values =
        modes == 0 ? view.decoder().at(run, exact) : view.decode(coefficients(exact), modes);
    int before = Vectors.floorIndex(fitted.history().times(), exact);
    for (int f = 0; f < values.size(); f++) {
      gaps.restore(before, fields().get(f), values.get(f));
      if (frame.isEmpty()) {
        gaps.restore(before + 1, fields().get(f), values.get(f));
      }
    }
    return state(time, values, fitted.absent(exact), false, List.of());
  }

  @Override
  public FrameBuilder frame(State state) {
    FrameBuilder frame = super.frame(state);
    if (atFrames) {
      fitted.frameAt(state.time()).ifPresent(j -> FieldArrays.of(model(), j).forEach(frame::note));
    }
    return frame;
  }

  @Override
  public double[][] coefficients(double time) {
    return isPredicted(time) ? forecast().coefficients(time) : fitted.history().at(time);
  }

  @Override
  public List<float[]> project(Snapshot frame) {
    return view.project(frame);
  }

  @Override
  public boolean isPredicted(double time) {
    return time > fitted.history().end() && fitted.frameAt(time).isEmpty();
  }

  @Override
  public boolean hasUncertainty() {
    return forecast().hasUncertainty();
  }

  @Override
  public List<String> warnings(double until) {
    return isPredicted(until) ? forecast().warnings(until) : List.of();
  }

  @Override
  public double interval() {
    return fitted.history().interval();
  }

  @Override
  public double defaultEnd() {
    return ForecastTimes.defaultEnd(fitted.history(), fitted.history());
  }

  @Override
  Playback strainSource() {
    return view.isFitted() ? this : new RunPlayback(ModelAtPoints.of(model()), run, times());
  }

  @Override
  public OptionalDouble firstImpact(double until) {
    return isPredicted(until) ? forecast().firstImpact(until) : OptionalDouble.empty();
  }
}
