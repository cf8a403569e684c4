package org.onlydense.workflow.study;

import java.util.Locale;
import org.onlydense.io.ParticleRun;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.workflow.model.ModelAtPoints;
import org.onlydense.workflow.model.Observation;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.model.Particles;
import org.onlydense.workflow.model.RunAdapter;

/**
 * A simulation, whole or just begun, taken as a design of a study.
 *
 * @param prediction what the study predicts for it from its parameters, at its particles
 * @param run its frames at those particles
 */
public record ObservedDesign(DesignPlayback prediction, Run run) {
  /** With no parameters given, they are estimated from the run's shape and frames. */
  public static ObservedDesign of(
      Model model, Study study, ParticleRun source, DesignPoint given, Progress progress) {
    Particles particles;
    Run run;
    if (study.isMorphed()) {
      particles = Particles.of(source);
      run =
          new Run(
              source.source(),
              source.times(),
              given.coordinates(),
              RunAdapter.frames(source, model));
    } else {
      Observation observation = Observation.of(model, source, given);
      particles = observation.view().particles();
      run = observation.run();
    }
    DesignPoint design = given;
    if (given.isEmpty()) {
      Parameters parameters = Parameters.of(model);
      design =
          parameters.design(
              parameters.values(
                  study.estimate(
                      Designs.label(model, study, particles, source.source(), given), run)));
      noteEstimate(model, design.coordinates(), progress);
    }
    DesignPlayback prediction =
        Designs.predict(model, study, design, particles, source.source(), progress);
    return new ObservedDesign(prediction, run);
  }

  /**
   * Lines a run up with any model. If that is a study of different shapes, the run is morphed onto
   * the common one.
   */
  public static Observation observe(Model model, ParticleRun source, Progress progress) {
    Study study = Study.of(model).filter(Study::isMorphed).orElse(null);
    if (study == null) {
      return Observation.of(model, source, DesignPoint.NONE);
    }
    ObservedDesign observed = of(model, study, source, DesignPoint.NONE, progress);
    progress.note("the run is morphed onto the study's common shape");
    return new Observation(
        ModelAtPoints.of(model), observed.prediction.design().toCommon(observed.run));
  }

  /** Returns the time of the last frame. */
  public double end() {
    return run.times()[run.times().length - 1];
  }

  /** Returns the prediction, corrected to go on from the last frame. */
  public DesignPlayback continued() {
    return prediction.after(run);
  }

  /** Tells the user which design a run was taken for. */
  public static void noteEstimate(Model model, double[] design, Progress progress) {
    for (Parameters.Parameter each : Parameters.of(model).all()) {
      progress.note(
          "the frames suggest %s=%s"
              .formatted(
                  each.name(),
                  each.text(design, value -> String.format(Locale.ROOT, "%.6g", value))));
    }
  }
}
