package org.onlydense.workflow.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.onlydense.io.DataArray;
import org.onlydense.rom.Design;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.quantity.Side;
import org.onlydense.workflow.export.Absence;
import org.onlydense.workflow.export.FrameBuilder;
import org.onlydense.workflow.export.ModelPlayback;
import org.onlydense.workflow.model.Failures;
import org.onlydense.workflow.model.Particles;

/** The frames of one design of a study: a prediction with its uncertainty, or a fitted run. */
public final class DesignPlayback extends ModelPlayback {
  private final Design design;

  /** A warning for each body of its particles that its parameters do not describe. */
  private final List<String> misfits;

  DesignPlayback(
      Model model, Design design, List<String> misfits, Particles particles, double[] times) {
    super(
        model,
        particles,
        times,
        new Absence(particles.body(), particles.body(), design::losesParticles));
    this.design = design;
    this.misfits = misfits;
  }

  @Override
  public Optional<Side> side() {
    return design.side();
  }

  @Override
  public FrameBuilder frame(State state) {
    FrameBuilder frame = super.frame(state);
    Side side = side().orElse(null);
    if (side != null) {
      side.chances()
          .forEach(
              (wall, chance) ->
                  frame
                      .note(wall + "_perforated", chance >= 0.5 ? 1 : 0)
                      .note(wall + "_perforation_chance", chance));
      frame.note("Outcome", side.sentences());
    }
    return frame;
  }

  public Design design() {
    return design;
  }

  /** Returns the same design at other times, none before its first. */
  public DesignPlayback withTimes(double[] others) {
    return new DesignPlayback(model(), design, misfits, particles(), others);
  }

  /** Returns this prediction, corrected to go on from a run's last frame. */
  DesignPlayback after(Run run) {
    Design continued = design.after(run);
    return new DesignPlayback(model(), continued, misfits, particles(), continued.times());
  }

  @Override
  public State at(double time, int modes) {
    Snapshot frame = design.at(covered(time), modes);
    Optional<float[]> radii = modes == 0 ? design.uncertainty(time) : Optional.empty();
    return state(
        time,
        frame.values(),
        frame.absent(),
        design.isPredicted(),
        radii.map(values -> DataArray.of("uncertainty", 1, values)).stream().toList());
  }

  private double covered(double time) {
    if (time > defaultEnd() && !design.isPredicted()) {
      throw new DataException(
          "this run of the study ends at " + defaultEnd() + "; give its parameters to go further");
    }
    return time;
  }

  /** Returns the coefficients on the common shape. */
  @Override
  public double[][] coefficients(double time) {
    return design.coefficients(covered(time));
  }

  @Override
  public List<float[]> project(Snapshot truth) {
    return design.project(truth);
  }

  @Override
  public boolean isPredicted(double time) {
    return design.isPredicted();
  }

  @Override
  public boolean hasUncertainty() {
    return design.isPredicted();
  }

  @Override
  public List<String> warnings(double until) {
    List<String> warnings = new ArrayList<>(model().decoder().rangeWarnings(design.parameters()));
    warnings.addAll(misfits);
    if (design.isPredicted() && design.extrapolates(until)) {
      warnings.add(
          "the last frames are later than most of the study's runs reach; from their end on the motion is ballistic, and untested");
    }
    if (design.isPredicted()) {
      warnings.addAll(Failures.of(model()).warnings(design.parameters()));
    }
    side().ifPresent(known -> warnings.addAll(known.warnings()));
    return warnings;
  }

  @Override
  public double interval() {
    return (defaultEnd() - design.times()[0]) / (design.times().length - 1);
  }

  @Override
  public double defaultEnd() {
    return design.times()[design.times().length - 1];
  }
}
