package org.onlydense.workflow.export;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.onlydense.io.NotGiven;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.quantity.Side;
import org.onlydense.workflow.model.InputRoles;
import org.onlydense.workflow.model.Particles;

/** A playback that needs only a model: a fitted run, a forecast or a design. */
public abstract class ModelPlayback extends Playback {
  private final Model model;

  protected ModelPlayback(Model model, Particles particles, double[] times, Absence absence) {
    super(particles, model.fields(), times, absence);
    this.model = model;
  }

  public final Model model() {
    return model;
  }

  @Override
  public final State at(double time) {
    return at(time, 0);
  }

  /**
   * Returns a frame from the leading modes or, for 0, from all. The uncertainty holds only for all,
   * so it is left out of the others.
   */
  public abstract State at(double time, int modes);

  /** Returns the coefficients at a time, by field and mode. */
  public abstract double[][] coefficients(double time);

  /** Returns the nearest that the basis comes to a frame. */
  public abstract List<float[]> project(Snapshot frame);

  public abstract boolean isPredicted(double time);

  /** Tells whether predicted frames have the array {@code uncertainty}. */
  public abstract boolean hasUncertainty();

  /** Returns the reasons not to trust the frames up to a time. */
  public abstract List<String> warnings(double until);

  /** Returns the usual time between frames. */
  public double interval() {
    return model.runs().get(0).history().interval();
  }

  /** Returns the last time to offer if the user names none. */
  public double defaultEnd() {
    return end();
  }

  /** Returns the side of its limits that a design shows, if its study has runs on both. */
  public Optional<Side> side() {
    return Optional.empty();
  }

  /** Returns a forecast's drift up to a time, if the model has a velocity. */
  public Optional<Drift> drift(double until) {
    return Optional.empty();
  }

  @Override
  final Set<NotGiven> notGiven() {
    return InputRoles.of(model).notGiven();
  }

  /** Returns when a forecast up to a time first strikes a body that nothing has touched. */
  public OptionalDouble firstImpact(double until) {
    return OptionalDouble.empty();
  }
}
